//! The error index as one page, with its style and its search inside.

use std::io::{self, Write};

use pulldown_cmark::html::push_html;
use pulldown_cmark::{Event, HeadingLevel, Tag, TagEnd};

use super::prose;
use crate::EventLevel;
use crate::cli::catalogue::Item;
use crate::cli::terminal::Multiline;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

pub(super) fn write(title: &str, items: &[Item], out: &mut impl Write) -> io::Result<()> {
    let title = text(title);
    let levels = EventLevel::ALL.into_iter().rev();
    let options: String = levels
        .filter(|&level| items.iter().any(|item| item.entry.id.level() == level))
        .map(|level| format!("<option>{level}</option>"))
        .collect();
    write!(
        out,
        r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{title}</title>
<style>
{STYLE}</style>
<header>
<h1>{title}</h1>
<search hidden>
<input type="search" aria-label="Search" placeholder="Search by code, name or text (press /)">
<select aria-label="Level"><option value="">all levels</option>{options}</select>
<output aria-live="polite"></output>
</search>
</header>
<main>
"#
    )?;
    for twins in items.chunk_by(|one, other| one.entry.id == other.entry.id) {
        for (place, item) in (1..).zip(twins) {
            let anchor = match place {
                1 => item.entry.id.to_string(),
                _ => format!("{}-{place}", item.entry.id),
            };
            article(&anchor, item, out)?;
        }
    }
    writeln!(out, r#"<p class="nothing" hidden>No id matches.</p>"#)?;
    writeln!(out, "</main>\n<script>\n{SCRIPT}</script>\n</html>")
}

fn article(anchor: &str, item: &Item, out: &mut impl Write) -> io::Result<()> {
    let (id, docs) = (item.entry.id, &item.entry.docs);
    let (level, status) = (id.level(), item.entry.status.as_str());
    let name = text(&item.entry.name);
    let badge = if item.is_retired() {
        status
    } else {
        level.as_str()
    };
    write!(
        out,
        r##"<article id="{anchor}" data-level="{level}" data-status="{status}">
<h2><a href="#{anchor}">{id}</a> <span class="name">{name}</span> <span class="badge">{badge}</span></h2>
"##
    )?;
    let parts = [
        ("summary", &docs.summary),
        ("explanation", &docs.explanation),
        ("help", &docs.help),
    ];
    for (class, markdown) in parts.into_iter().filter(|(_, it)| !it.is_empty()) {
        writeln!(out, r#"<div class="{class}">{}</div>"#, render(markdown))?;
    }
    writeln!(
        out,
        "<footer><span>{}</span> <span>integer {}</span> <span>MESSAGE_ID {}</span></footer>\n</article>",
        text(&item.remarks()),
        id.as_u64(),
        item.message_id()
    )
}

fn render(markdown: &str) -> String {
    let markdown = Multiline(markdown).to_string();
    // The page and the entry have the first two levels.
    let level = HeadingLevel::H3;
    html(prose::events(&markdown).map(|event| match event {
        Event::Start(Tag::Heading { .. }) => Event::Start(Tag::Heading {
            level,
            id: None,
            classes: Vec::new(),
            attrs: Vec::new(),
        }),
        Event::End(TagEnd::Heading(_)) => Event::End(TagEnd::Heading(level)),
        // An entity such as `&#x202e;` has just been decoded.
        Event::Text(text) if !text.contains('\n') => {
            Event::Text(Multiline(&text).to_string().into())
        }
        other => other,
    }))
}

/// For the content of an element. No text of a lock goes into an attribute.
fn text(text: &str) -> String {
    html([Event::Text(Multiline(text).to_string().into())].into_iter())
}

fn html<'a>(events: impl Iterator<Item = Event<'a>>) -> String {
    let mut html = String::new();
    push_html(&mut html, events);
    html
}
