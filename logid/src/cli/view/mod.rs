//! `logid view`: JSON logs as reports.

mod group;
mod live;
mod report;

use std::io;

use super::catalogue::Catalogue;
use super::error::{Error, Exit};
use super::filter::RecordFilter;
use super::input::{self, Input, Inputs, Progress};
use super::terminal::Output;
use group::{Groups, Line};
use report::Printer;

#[derive(clap::Args)]
pub(super) struct View {
    #[command(flatten)]
    inputs: Inputs,

    /// Wait for more at the end of each file, also across rotation
    #[arg(short, long)]
    follow: bool,

    #[command(flatten)]
    filter: RecordFilter,
}

impl View {
    pub(super) fn run(&self, catalogue: &Catalogue, out: &mut Output) -> Result<Exit, Error> {
        let inputs = self.inputs.resolve()?;
        let known = catalogue.by_id();
        let mut printer = Printer { known, out };
        let mut groups = Groups::default();
        let exit = if self.follow || inputs.iter().any(|input| input.size().is_none()) {
            let lines = live::spawn(inputs, self.filter.clone(), self.follow);
            live::show(&lines, &mut groups, &mut printer)
        } else {
            self.show(&inputs, &mut groups, &mut printer)
        }?;
        while let Some(group) = groups.pop() {
            printer.print(&group)?;
        }
        Ok(exit)
    }

    fn show(
        &self,
        inputs: &[Input],
        groups: &mut Groups,
        printer: &mut Printer<'_>,
    ) -> io::Result<Exit> {
        // On a terminal or in a pager, the bar would get in among the reports.
        let stdout = same_file::Handle::stdout().and_then(|it| it.as_file().metadata());
        let progress = match stdout {
            Ok(stdout) if stdout.is_file() => Progress::over(inputs),
            _ => Progress::NONE,
        };
        let mut printed = Ok(());
        let outcome = input::read(inputs, &progress, |record| {
            if let Some(line) = Line::select(&record, &self.filter) {
                groups.push(line);
                printed = printer.print_due(groups);
            }
            printed.is_ok()
        });
        printed.map(|()| outcome.exit)
    }
}
