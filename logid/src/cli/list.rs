//! `logid list`: the catalogue, an id to a line.

use std::io::Write;

use super::catalogue::{Catalogue, Item};
use super::error::{Error, Exit};
use super::filter::IdFilter;
use super::terminal::{Output, style_of, width_of};
use crate::__private::Escaped;

#[derive(clap::Args)]
pub(super) struct List {
    /// Only ids whose code, name, package or docs have all of these words
    #[arg(value_name = "TEXT")]
    words: Vec<String>,

    #[command(flatten)]
    filter: IdFilter,
}

impl List {
    pub(super) fn run(&self, catalogue: &Catalogue, out: &mut Output) -> Result<Exit, Error> {
        let items: Vec<_> = (catalogue.items().iter())
            .filter(|item| self.filter.selects(item.entry.id) && self.is_mentioned_in(item))
            .collect();
        if out.is_json {
            out.json(&items)?;
            return Ok(Exit::Success);
        }
        let id_width = width_of(items.iter().map(|item| item.entry.id));
        let name_width = width_of(items.iter().map(|item| &item.entry.name));
        for item in items {
            let (id, name) = (item.entry.id, &item.entry.name);
            let id = out.paint(style_of(id.level()), format!("{id:id_width$}"));
            let retired = if item.is_retired() { "(retired) " } else { "" };
            let summary = Escaped(&item.entry.docs.summary);
            let line = format!("{id}  {name:name_width$}  {retired}{summary}");
            writeln!(out, "{}", line.trim_end())?;
        }
        Ok(Exit::Success)
    }

    fn is_mentioned_in(&self, item: &Item) -> bool {
        let (entry, docs) = (&item.entry, &item.entry.docs);
        let (id, remarks) = (entry.id.to_string(), item.remarks());
        let parts = [
            &id,
            &entry.name,
            &remarks,
            &docs.summary,
            &docs.explanation,
            &docs.help,
        ];
        let text = parts.map(|part| part.to_lowercase()).join("\n");
        (self.words.iter()).all(|word| text.contains(&word.to_lowercase()))
    }
}
