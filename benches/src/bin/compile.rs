//! The time to build a crate that holds one enum of 1,000 variants, dependencies already built.

use std::fs;
use std::path::Path;
use std::process::Command;

use logid_benches::Target::AtLeast;
use logid_benches::{Cost, print_header, print_rows, race, time};

const VARIANTS: usize = 1000;

fn main() -> std::io::Result<()> {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let project = here.join("target/build-time");
    fs::create_dir_all(&project)?;
    let manifest = format!(
        r#"
        package = {{ name = "build-time", edition = "2024" }}
        workspace = {{}}
        example = [
            {{ name = "with_logid", path = "with_logid.rs", crate-type = ["lib"] }},
            {{ name = "with_thiserror", path = "with_thiserror.rs", crate-type = ["lib"] }},
        ]

        [dependencies]
        logid = {{ path = {:?}, default-features = false, features = ["std"] }}
        thiserror = "2"
        "#,
        here.join("../logid")
    );
    fs::write(project.join("Cargo.toml"), manifest)?;

    let logid = source("logid::ErrorLogId", |text| format!("/// {text}"));
    let thiserror = source("thiserror::Error", |text| format!("#[error({text:?})]"));
    fs::write(project.join("with_thiserror.rs"), &thiserror)?;

    print_header();
    for profile in ["dev", "release"] {
        let [ours, theirs] = race(
            7,
            [&|| build(&project, "with_logid", &logid, profile), &|| {
                build(&project, "with_thiserror", &thiserror, profile)
            }],
        );
        let work = format!("build an enum of 1,000 variants, {profile}");
        print_rows(&work, ours, &[("thiserror", theirs, AtLeast(1.0))]);
    }
    Ok(())
}

fn source(derive: &str, describe: impl Fn(String) -> String) -> String {
    let variants: String = (0..VARIANTS)
        .map(|n| format!("{}\nKind{n},\n", describe(format!("Failure {n} happened."))))
        .collect();
    format!("#[derive(Debug, {derive})]\npub enum Failure {{\n{variants}}}\n")
}

fn build(project: &Path, name: &str, source: &str, profile: &str) -> Cost {
    fs::write(project.join(name).with_extension("rs"), source).expect("the project is writable");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--example", name, "--profile", profile]);
    cargo.current_dir(project).env("CARGO_INCREMENTAL", "0");
    time(1, || assert!(cargo.status().is_ok_and(|it| it.success())))
}
