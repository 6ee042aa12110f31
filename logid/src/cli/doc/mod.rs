//! `logid doc`: the error index, in each of its formats.

mod html;
mod journal;
mod markdown;
mod prose;

use clap::ValueEnum;

use super::catalogue::Catalogue;
use super::error::{Error, Exit};
use super::terminal::Output;

#[derive(clap::Args)]
pub(super) struct Doc {
    /// What to print
    #[arg(long, value_enum, default_value_t = Format::Markdown, conflicts_with = "json")]
    format: Format,

    /// The heading of the page
    #[arg(long, default_value = "Error index")]
    title: String,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// One searchable page that needs no other file
    Html,
    /// A page for a repository or a wiki
    #[value(alias = "md")]
    Markdown,
    /// An array with an object for each id
    Json,
    /// A systemd message catalogue, for `journalctl -x`
    Journal,
}

impl Doc {
    pub(super) fn run(&self, catalogue: &Catalogue, out: &mut Output) -> Result<Exit, Error> {
        let items = catalogue.items();
        match if out.is_json {
            Format::Json
        } else {
            self.format
        } {
            Format::Html => html::write(&self.title, items, out),
            Format::Markdown => markdown::write(&self.title, items, out),
            Format::Json => out.json(&items),
            Format::Journal => journal::write(items, out),
        }?;
        Ok(Exit::Success)
    }
}
