//! Finds the locks of the current workspace and of its dependencies, by asking Cargo.
//!
//! Cargo is told to download nothing and to change no file.

use std::env;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde::Deserialize;

use crate::lock::file::FILE_NAME;

pub(super) struct Found {
    pub(super) locks: Vec<PathBuf>,
    /// Why the search did not reach every package.
    pub(super) gap: Option<String>,
}

#[derive(Deserialize)]
struct Metadata {
    packages: Vec<Package>,
}

#[derive(Deserialize)]
struct Package {
    manifest_path: PathBuf,
}

pub(super) fn locks() -> Found {
    let (mut locks, gap) = match with_dependencies() {
        Ok(locks) => (locks, None),
        Err(cause) => {
            let members = beside_manifests(&["--no-deps"]);
            let locks = members.unwrap_or_else(|_| vec![FILE_NAME.into()]);
            (locks, Some(cause))
        }
    };
    locks.retain(|lock| lock.exists());
    Found { locks, gap }
}

/// A build downloads only what this platform needs, so asking for more would fail.
fn with_dependencies() -> Result<Vec<PathBuf>, String> {
    let version = cargo(&["-vV"])?;
    let host = version.lines().find_map(|line| line.strip_prefix("host: "));
    beside_manifests(&["--filter-platform", host.ok_or("cargo names no host")?])
}

fn beside_manifests(options: &[&str]) -> Result<Vec<PathBuf>, String> {
    let json = cargo(&[&["metadata", "--format-version=1", "--frozen"], options].concat())?;
    let Metadata { packages } = serde_json::from_str(&json).map_err(|error| error.to_string())?;
    let lock = |package: &Package| package.manifest_path.with_file_name(FILE_NAME);
    Ok(packages.iter().map(lock).collect())
}

/// Its output, or else the line that says why it failed.
fn cargo(args: &[&str]) -> Result<String, String> {
    let output = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
        .args(args)
        .env("CARGO_TERM_COLOR", "never")
        .env("RUSTUP_AUTO_INSTALL", "0")
        .stdin(Stdio::null())
        .output()
        .map_err(|error| format!("cannot run cargo: {error}"))?;
    if output.status.success() {
        return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
    }
    let stderr = String::from_utf8_lossy(&output.stderr);
    let cause = stderr.lines().find_map(|line| line.strip_prefix("error: "));
    Err(format!("cargo: {}", cause.unwrap_or(stderr.trim())))
}
