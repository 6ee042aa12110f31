//! Packages with several targets, and workspaces with several packages.

use std::fs;
use std::process::{Command, Stdio};

use crate::scratch::{ACCEPT, CI, Scratch, assert_passed, db, ids, manifest, said};

#[test]
fn a_library_and_its_binary_each_miss_only_what_they_saw() {
    let scratch = Scratch::new("both");
    let binary = |variants| format!("use both as _; {}", ids("Usage", "CLI", variants));
    scratch.lib(&db("Refused"));
    scratch.source("src/main.rs", &binary("NoFile, BadFlag"));
    scratch.passes(&[]);
    scratch.passes(&[CI]);

    scratch.source("src/main.rs", &binary("NoFile"));
    scratch.fails(&[], &["`Usage::BadFlag` (CLI-E0002) is gone"]);
    scratch.passes(&[ACCEPT]);
    scratch.passes(&[CI]);
}

#[test]
fn binaries_may_share_a_source_file_but_not_an_id() {
    let scratch = Scratch::new("binaries");
    let shared = "#[path = \"../db.rs\"] pub mod db;";
    scratch.write("src/db.rs", &db("Refused"));
    scratch.source(
        "src/bin/import.rs",
        &format!("{shared} {}", ids("Import", "JOB", "Failed")),
    );
    scratch.source("src/bin/export.rs", shared);
    scratch.passes(&[]);
    assert!(
        scratch
            .lock()
            .contains("crate::db\n  targets: bin:export bin:import\n")
    );

    scratch.source(
        "src/bin/export.rs",
        &format!("{shared} {}", ids("Export", "JOB", "Failed")),
    );
    let clash = "`Export::Failed` takes JOB-E0001, which belongs to `Import::Failed` of bin:import";
    scratch.fails(&[ACCEPT], &[clash]);
}

#[test]
fn tests_that_run_at_once_lose_no_entry() {
    let scratch = Scratch::new("parallel");
    for name in ["a", "b", "c", "d"] {
        scratch.source(
            &format!("src/bin/{name}.rs"),
            &ids("Job", &name.to_uppercase(), "Failed"),
        );
    }
    let built = scratch.cargo_test(&[], &["--no-run", "--message-format=json"]);
    let messages =
        serde_json::Deserializer::from_slice(&built.stdout).into_iter::<serde_json::Value>();
    let tests: Vec<_> = messages
        .filter_map(|it| Some(it.ok()?["executable"].as_str()?.to_owned()))
        .collect();
    assert_eq!(tests.len(), 4, "{}", said(&built));

    for _ in 0..10 {
        let start = |test| {
            Command::new(test)
                .env_remove("CI")
                .stdout(Stdio::piped())
                .spawn()
                .unwrap()
        };
        for child in tests.iter().map(start).collect::<Vec<_>>() {
            assert_passed(&child.wait_with_output().unwrap());
        }
        assert_eq!(scratch.lock().matches("Job::Failed").count(), 4);
        fs::remove_file(scratch.root.join("logid.lock")).unwrap();
    }
}

#[test]
fn an_integration_test_must_link_the_library() {
    let scratch = Scratch::new("outside");
    scratch.write("src/lib.rs", &format!("#![no_std] {}", db("Refused")));
    scratch.source("tests/ids.rs", "");
    scratch.fails(&[], &["links no id of its package", "`use outside as _;`"]);
    scratch.source("tests/ids.rs", "use outside as _;");
    scratch.passes(&[]);
    assert!(scratch.lock().contains("targets: test:ids\n"));
}

#[test]
fn each_package_has_its_own_lock_and_may_not_collide_with_a_dependency() {
    let scratch = Scratch::new("app");
    scratch.write(
        "Cargo.toml",
        &manifest(
            "app",
            "store.path = \"store\"\n[workspace]\nexclude = [\"store\"]",
        ),
    );
    scratch.write("store/Cargo.toml", &manifest("store", ""));
    scratch.source("store/src/lib.rs", &db("Refused"));
    scratch.lib(&format!(
        "use store as _; {}",
        ids("AppError", "DB", "Closed")
    ));
    scratch.fails(
        &[],
        &[
            "`app::AppError::Closed` (package app)",
            "`store::DbError::Refused` (package store)",
        ],
    );

    scratch.lib(&format!(
        "use store as _; {}",
        ids("AppError", "APP", "Closed")
    ));
    assert_passed(&scratch.cargo_test(&[], &["-p", "app", "-p", "store"]));
    assert!(!scratch.lock().contains("DbError"));
    assert_eq!(
        scratch.logid(&["list"]),
        "APP-E0001  AppError::Closed\nDB-E0001   DbError::Refused\n"
    );
}
