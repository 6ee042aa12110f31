//! Prints an event and its add-ons, in the form in which a `LogIdEntry` displays.

use std::collections::HashMap;
use std::fmt::Display;
use std::io::{self, Write};

use super::group::{Group, Groups};
use crate::__private::Escaped;
use crate::LogId;
use crate::cli::log::{Fields, Level};
use crate::cli::terminal::{BOLD, DIM, HELP, Output, style_of};
use crate::lock::file::Entry;

/// Keys that the heading stands for, or that only link records.
const IMPLIED: [&str; 5] = [
    "level",
    "logid",
    "logid.occurrence",
    "logid.name",
    "span_id",
];

pub(super) struct Printer<'a> {
    pub(super) known: HashMap<LogId, &'a Entry>,
    pub(super) out: &'a mut Output,
}

impl Printer<'_> {
    pub(super) fn print_due(&mut self, groups: &mut Groups) -> io::Result<()> {
        std::iter::from_fn(|| groups.pop_due()).try_for_each(|group| self.print(&group))
    }

    pub(super) fn print(&mut self, group: &Group) -> io::Result<()> {
        if self.out.is_json {
            let (event, addons) = (group.event.as_deref(), group.addons.join(","));
            let json = format!(
                r#"{{"event":{},"addons":[{addons}]}}"#,
                event.unwrap_or("null")
            );
            return self.out.json_text(&json);
        }
        match &group.event {
            Some(event) => self.event(group, Fields::of(event))?,
            None => self.missing_event(group)?,
        }
        for addon in &group.addons {
            self.addon(Fields::of(addon))?;
        }
        match group.id.and_then(|id| self.known.get(&id)) {
            Some(Entry { docs, .. }) if !docs.help.is_empty() => {
                let label = self.out.paint(HELP, "help");
                writeln!(self.out, "  {label}: {}", Escaped(&docs.help))
            }
            _ => Ok(()),
        }
    }

    fn event(&mut self, group: &Group, mut fields: Fields<'_>) -> io::Result<()> {
        let message = fields.take_text("message");
        self.heading(group, &mut fields, message.as_deref().unwrap_or_default())?;
        self.place(&mut fields)?;
        let causes: Vec<String> = fields.take("causes").unwrap_or_default();

        let mut rest = fields
            .rest()
            .filter(|(name, _)| !IMPLIED.contains(name))
            .peekable();
        if rest.peek().is_some() {
            let label = self.out.paint(DIM, "with");
            write!(self.out, "  {label}")?;
            for (name, json) in rest {
                write!(self.out, " {}=", Escaped(name))?;
                let escaped = json
                    .contains('\\')
                    .then(|| serde_json::from_str::<String>(json));
                match escaped {
                    Some(Ok(text)) => write!(self.out, "{text:?}"),
                    _ => write!(self.out, "{}", Escaped(json)),
                }?;
            }
            writeln!(self.out)?;
        }
        causes
            .iter()
            .try_for_each(|cause| self.note("cause", cause))
    }

    fn missing_event(&mut self, group: &Group) -> io::Result<()> {
        let mut fields = group
            .addons
            .first()
            .map(|it| Fields::of(it))
            .unwrap_or_default();
        self.heading(group, &mut fields, "(add-ons of an earlier event)")?;
        self.place(&mut fields)
    }

    fn heading(&mut self, group: &Group, fields: &mut Fields<'_>, message: &str) -> io::Result<()> {
        if let Some(time) = fields.take_text("time") {
            let time = self.out.paint(DIM, &*time);
            write!(self.out, "{time} ")?;
        }
        let style = match group.level {
            Level::Event(level) => style_of(level),
            Level::Trace => DIM,
        };
        let level = group.level.as_str();
        let label = group
            .id
            .map_or(level.to_owned(), |id| format!("{level}[{id}]"));
        let (label, message) = (self.out.paint(style, label), self.out.paint(BOLD, message));
        writeln!(self.out, "{label}: {message}")
    }

    fn place(&mut self, fields: &mut Fields<'_>) -> io::Result<()> {
        let (file, target) = (fields.take_text("file"), fields.take_text("target"));
        let line = file.as_ref().and_then(|_| fields.take::<u64>("line"));
        let at = file.or(target).map(|source| match line {
            Some(line) => format!("at {}:{line}", &*source),
            None => format!("at {}", &*source),
        });
        let span = fields
            .take_text("span")
            .map(|span| format!("in {}", &*span));
        let parts: Vec<_> = at.into_iter().chain(span).collect();
        if parts.is_empty() {
            return Ok(());
        }
        let place = self.out.paint(DIM, parts.join(" "));
        writeln!(self.out, "  {place}")
    }

    fn addon(&mut self, mut fields: Fields<'_>) -> io::Result<()> {
        if let Some(snippet) = fields.take_text("logid.snippet") {
            return (snippet.lines())
                .try_for_each(|line| writeln!(self.out, "  {}", Escaped(line)));
        }
        if let Some(causes @ [_, ..]) = fields.take::<Vec<String>>("causes").as_deref() {
            return causes
                .iter()
                .try_for_each(|cause| self.note("cause", cause));
        }
        let message = fields.take_text("message");
        let message = message.as_deref().unwrap_or_default();
        match fields.take_text("logid.addon").as_deref() {
            Some("diagnostic") => writeln!(self.out, "  --> {}", Escaped(message)),
            kind => self.note(kind.unwrap_or("note"), message),
        }
    }

    fn note(&mut self, kind: &str, text: impl Display) -> io::Result<()> {
        let kind = self.out.paint(BOLD, kind);
        writeln!(self.out, "  {kind}: {}", Escaped(text))
    }
}
