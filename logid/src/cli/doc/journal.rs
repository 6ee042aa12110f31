//! The error index as a systemd message catalogue.

use std::io::{self, Write};

use crate::__private::Escaped;
use crate::cli::catalogue::Item;

pub(super) fn write(items: &[Item], out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "# Written by `logid doc --format journal`.")?;
    for item in items {
        let (entry, docs) = (&item.entry, &item.entry.docs);
        let subject = match docs.summary.as_str() {
            "" => entry.name.clone(),
            summary => summary.replace('\n', " "),
        };
        writeln!(out, "\n-- {}", item.message_id())?;
        line(&format!("Subject: {}: {subject}", entry.id), out)?;
        line(&format!("Defined-By: {}", item.package), out)?;

        let mut body = vec![format!("{} ({})", entry.name, item.remarks())];
        body.extend((!docs.explanation.is_empty()).then(|| docs.explanation.clone()));
        body.extend((!docs.help.is_empty()).then(|| format!("Help: {}", docs.help)));
        writeln!(out)?;
        (body.join("\n\n").lines()).try_for_each(|text| line(text, out))?;
    }
    Ok(())
}

/// The format has no escapes. A line that would be a comment or start an entry is indented, and
/// `@NAME@`, which would be replaced by a field of the record, gets a full-width first sign.
fn line(text: &str, out: &mut impl Write) -> io::Result<()> {
    if text.starts_with(['#', ';']) || text.starts_with("--") {
        write!(out, " ")?;
    }
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('@') {
        let is_in_name = |it: char| it.is_ascii_uppercase() || it.is_ascii_digit() || it == '_';
        let is_field = (after.split_once('@'))
            .is_some_and(|(name, _)| !name.is_empty() && name.chars().all(is_in_name));
        let sign = if is_field { '\u{ff20}' } else { '@' };
        write!(out, "{}{sign}", Escaped(before))?;
        rest = after;
    }
    writeln!(out, "{}", Escaped(rest))
}
