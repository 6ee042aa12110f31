//! The error index as Markdown.

use std::io::{self, Write};

use pulldown_cmark::{Event, Parser};

use super::prose;
use crate::__private::Escaped;
use crate::cli::catalogue::Item;
use crate::cli::terminal::Multiline;

pub(super) fn write(title: &str, items: &[Item], out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "# {}\n", line(title))?;
    for Item { entry, .. } in items {
        let (id, name) = (entry.id, code(&entry.name));
        writeln!(out, "- [{id}](#{}) {name}", id.to_string().to_lowercase())?;
    }
    for item in items {
        let (id, docs) = (item.entry.id, &item.entry.docs);
        let (name, remarks) = (code(&item.entry.name), line(&item.remarks()));
        writeln!(out, "\n## {id}\n\n{name}: {}, {remarks}", id.level())?;
        if !docs.summary.is_empty() {
            writeln!(out, "\n{}", line(&docs.summary))?;
        }
        if !docs.explanation.is_empty() {
            writeln!(out, "\n{}", block(&docs.explanation))?;
        }
        if !docs.help.is_empty() {
            writeln!(out, "\n**Help:** {}", line(&docs.help))?;
        }
    }
    Ok(())
}

fn code(name: &str) -> String {
    line(&format!("`{name}`"))
}

/// Keeps code spans, and makes the rest literal.
fn line(text: &str) -> String {
    let text = Escaped(text.trim().replace('\n', " ")).to_string();
    let (mut line, mut written) = (String::new(), 0);
    let literal = |line: &mut String, text: &str| {
        for character in text.chars() {
            let starts_block = line.is_empty() && "+-=".contains(character);
            if starts_block || "\\`*_[]<>&#~".contains(character) {
                line.push('\\');
            }
            line.push(character);
        }
    };
    for (event, range) in Parser::new(&text).into_offset_iter() {
        if let Event::Code(_) = event {
            literal(&mut line, &text[written..range.start]);
            written = range.end;
            line.push_str(&text[range]);
        }
    }
    literal(&mut line, &text[written..]);
    line
}

/// A quotation, which keeps headings and unclosed fences in. With HTML inside, it is code instead.
fn block(text: &str) -> String {
    let text = Multiline(text).to_string();
    let lines = text
        .lines()
        .map(|line| format!("> {line}").trim_end().to_owned());
    let quoted = lines.collect::<Vec<_>>().join("\n");
    if prose::is_plain(&quoted) {
        return quoted;
    }
    let longest_run = text.split(|it| it != '`').map(str::len).max();
    let fence = "`".repeat(longest_run.unwrap_or(0).max(2) + 1);
    format!("{fence}text\n{text}\n{fence}")
}
