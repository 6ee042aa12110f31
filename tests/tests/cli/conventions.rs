//! What every subcommand has in common.

use std::io;

use crate::command::{LOCK, Run, assert_says, event, file_of, logid, shop};

#[test]
fn colour_follows_the_option_and_then_the_environment() {
    let has_colour = |args, env: &[(&str, &str)]| {
        let out = shop(args).envs(env.iter().copied()).run().clean();
        out.contains('\u{1b}')
    };
    let (force, forbid) = (("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1"));
    assert!(!has_colour("list", &[]));
    assert!(has_colour("list", &[force]));
    assert!(!has_colour("list", &[force, forbid]));
    assert!(has_colour("list --color always", &[forbid]));
    assert!(!has_colour("list --color always --json", &[]));
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_verdict() {
    let long_log = file_of(event(1, "refused").repeat(20_000));
    let broken_lock = file_of(LOCK.replace("DB-E0001", "DB-E0009"));
    for (args, file, code) in [
        ("list", None, 0),
        ("doc --format html", None, 0),
        ("completions bash", None, 0),
        ("stats", Some(&long_log), 0),
        ("view", Some(&long_log), 0),
        ("view --follow", Some(&long_log), 0),
        ("diff format-1.lock", Some(&broken_lock), 1),
    ] {
        let (_, closed) = io::pipe().unwrap();
        let ran = shop(args)
            .args(file.map(|it| it.path()))
            .stdout(closed)
            .run();
        assert_eq!((ran.code, &ran.err[..]), (code, ""), "{args}");
    }
}

#[test]
fn a_wrong_argument_exits_with_2_and_says_what_is_right() {
    for (args, advice) in [
        ("list --level loud", "the levels are error"),
        ("list --prefix TOOLONGAPREFIX", "at most 7 characters"),
        ("view --id DB-X1", "level letter"),
        ("stats --since 01/02/2026", "a time looks like"),
        ("doc --format pdf", "html, markdown, json, journal"),
    ] {
        let ran = shop(args).run();
        assert_eq!(ran.code, 2, "{args}");
        assert_says(&ran.err, advice);
    }
}

#[test]
fn completions_know_the_subcommands() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert_says(&logid("completions").arg(shell).run().clean(), "explain");
    }
}

#[test]
fn the_text_of_a_lock_cannot_drive_the_terminal() {
    let formats = ["html", "markdown", "json", "journal"].map(|it| format!("doc --format {it}"));
    for args in formats
        .iter()
        .map(String::as_str)
        .chain(["list", "explain EVIL-E1"])
    {
        let out = logid("--lock hostile.lock")
            .args(args.split(' '))
            .run()
            .clean();
        assert!(
            !out.contains(['\u{1b}', '\u{9b}', '\u{202e}', '\r']),
            "{args}"
        );
        assert_says(&out, "2J");
    }
}
