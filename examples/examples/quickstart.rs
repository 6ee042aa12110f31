//! Checks TOML files in parallel, and gives each kind of failure an id of its own.
//!
//! `cargo run --example quickstart -- FILE..` checks your files. With none, it checks the samples.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs, thread};

use logid::{Diagnostic, ErrorLogId, LogId, ResultExt, set_event};

#[derive(Debug, Clone, Copy, ErrorLogId)]
#[logid(prefix = "CFG")]
enum ConfigError {
    /// The file does not exist.
    #[logid(help = "Check the path.")]
    Missing,
    /// The file could not be read.
    Unreadable,
    /// The file is not UTF-8.
    #[logid(help = "Save it as UTF-8.")]
    Encoding,
    /// The file is not valid TOML.
    Syntax,
    /// The file sets nothing.
    #[logid(warn)]
    Empty,
}

// A test that fails if one of these ids ever changes.
logid::lock_test!();

/// Returns how many keys the file sets at its top level.
#[tracing::instrument(skip_all)]
fn check(path: &Path) -> Result<usize, LogId> {
    let name = path.display();
    let bytes = match fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            return Err(set_event!(ConfigError::Missing, "there is no {name}").into());
        }
        read => read.log_err(ConfigError::Unreadable, format_args!("cannot read {name}"))?,
    };
    let text = String::from_utf8(bytes)
        .log_err(ConfigError::Encoding, format_args!("{name} is not UTF-8"))?;
    let table = text.parse::<toml::Table>().map_err(|error| {
        let place = error.span().unwrap_or_default();
        set_event!(ConfigError::Syntax, "{name} is not valid TOML")
            .add_diagnostic(Diagnostic::new(&name, &text).label(place, error.message()))
    })?;
    if table.is_empty() {
        set_event!(
            ConfigError::Empty,
            bytes = text.len(),
            "{name} sets nothing"
        );
    }
    Ok(table.len())
}

fn check_in_parallel(paths: &[PathBuf]) -> Vec<Result<usize, LogId>> {
    let threads = thread::available_parallelism().map_or(1, usize::from);
    thread::scope(|scope| {
        let workers: Vec<_> = paths
            .chunks(paths.len().div_ceil(threads))
            .map(|share| scope.spawn(|| share.iter().map(|path| check(path)).collect::<Vec<_>>()))
            .collect();
        let joined = workers.into_iter().map(|worker| worker.join());
        joined
            .flat_map(|results| results.expect("`check` does not panic"))
            .collect()
    })
}

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let _guard = logid::init()?;
    let mut paths: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    let uses_samples = paths.is_empty();
    if uses_samples {
        env::set_current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("samples"))?;
        let names = ["good", "empty", "missing", "latin1", "syntax"];
        paths.extend(names.map(|name| Path::new(name).with_extension("toml")));
    }

    let results = check_in_parallel(&paths);

    // The caller needs only the id.
    println!();
    for (path, result) in paths.iter().zip(&results) {
        match result {
            Ok(keys) => println!("ok       {path:?} has {keys} top-level keys"),
            Err(ConfigError::MISSING_ID) => println!("missing  {path:?}"),
            Err(id) => println!("failed   {path:?} with {id}"),
        }
    }

    // The details wait in the store.
    println!();
    for (id, entries) in logid::global_map().drain_map() {
        let summary = logid::catalogue::lookup(id).map_or("", |record| record.summary());
        println!("{} x {id}  {summary}", entries.len());
    }

    // The samples are meant to fail.
    let is_success = uses_samples || results.iter().all(Result::is_ok);
    Ok(ExitCode::from(u8::from(!is_success)))
}
