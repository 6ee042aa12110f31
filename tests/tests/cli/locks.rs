//! Finding and reading locks, and `logid list`.

use std::fs;

use crate::command::{LOCK, Run, assert_says, logid, shop, windows_forms};

fn listed(args: &str) -> Vec<String> {
    let out = shop(&format!("list {args}")).run().clean();
    let id = |line: &str| line.split(' ').next().unwrap().to_owned();
    out.lines().map(id).collect()
}

#[test]
fn the_list_is_in_the_order_of_the_numbers() {
    assert_eq!(
        shop("list").run().clean(),
        "\
DB-E0001   DbError::Refused         The database refused the connection.
DB-W0002   DbError::SlowQuery       A query was slow.
DB-E0003   DbError::Timeout         The database did not answer in time.
DB-E0004   DbError::PoolEmpty       (retired) The pool had no free connection.
DB-E0040   DbError::BadCertificate  The server's certificate is not in C:\\certs.
PAY-I0001  Payment::Refunded        A payment was refunded.
"
    );
}

#[test]
fn the_list_is_filtered_by_level_prefix_and_text() {
    assert_eq!(listed("--prefix pay"), ["PAY-I0001"]);
    assert_eq!(listed("QUERY"), ["DB-W0002", "DB-E0003"]);
    assert_eq!(listed("query idempotent"), ["DB-E0003"]);
    assert_eq!(listed("--level error query"), ["DB-E0003"]);
    assert_eq!(listed("--level warn --prefix DB-*,PAY").len(), 5);
}

#[test]
fn several_locks_make_one_catalogue_without_repeats() {
    assert_eq!(
        listed("--lock hostile.lock --lock format-1.lock --lock hostile.lock").len(),
        8
    );
}

#[test]
fn a_lock_saved_on_windows_reads_the_same() {
    let expected = shop("list --json").run().clean();
    for form in windows_forms(LOCK) {
        assert_eq!(logid("list --json --lock").run_on(form).clean(), expected);
    }
}

#[test]
fn damage_is_named_with_its_line() {
    for (from, to, cause) in [
        ("format 1", "version = 4", "line 2: expected `format 1`"),
        ("package shop", "", "line 5: expected `package`"),
        ("DB-W0002 ", "DB-X0002 ", "line 11: `DB-X0002` is no id"),
        (
            "DB-W0002 ",
            "DB-E0001 ",
            "line 11: DB-E0001 has a second entry",
        ),
        (
            " DbError::SlowQuery",
            "",
            "line 11: expected an id and a name",
        ),
        ("  formerly", "  formally", "line 19: `formally` is no key"),
        (
            "  formerly",
            "  help",
            "line 28: the entry has a second `help`",
        ),
        (
            "  status: retired\n",
            "",
            "line 30: the entry has no `targets`",
        ),
        ("retired", "gone", "line 32: expected `active`"),
        ("\\u{5c}", "\\u{d800}", "line 40: an escape looks like"),
        (
            "\nend\n",
            "\nend\nmore\n",
            "line 48: expected nothing after",
        ),
        (
            "\nend\n",
            "\n=======\n",
            "line 47: this is a merge-conflict marker",
        ),
    ] {
        let ran = logid("list --lock").run_on(LOCK.replace(from, to));
        assert_eq!((ran.code, &ran.out[..]), (2, ""), "{cause}");
        assert_says(&ran.err, cause);
    }
    let latin_1 = logid("list --lock").run_on(b"format 1\npackage caf\xe9\nend\n");
    assert_says(&latin_1.err, "line 2: this is not UTF-8");
}

#[test]
fn a_lock_that_is_cut_at_any_line_is_refused() {
    for (cut, _) in LOCK.trim_end().match_indices('\n') {
        let ran = logid("list --lock").run_on(&LOCK[..cut]);
        assert_says(&ran.err, "stops before its `end` line");
    }
}

#[test]
fn without_cargo_the_lock_of_the_directory_is_used() {
    let directory = tempfile::tempdir().unwrap();
    let run = |args| {
        logid(args)
            .current_dir(&directory)
            .env("CARGO", directory.path().join("none"))
            .run()
    };
    let ran = run("list");
    assert_eq!(ran.code, 2);
    assert_says(&ran.err, "`--lock FILE`");
    assert_eq!(run("view").clean(), "");

    fs::write(directory.path().join("logid.lock"), LOCK).unwrap();
    assert_eq!(run("list").out, shop("list").run().out);
}
