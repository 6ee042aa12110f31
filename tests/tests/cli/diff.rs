//! `logid diff`.

use serde_json::json;

use crate::command::{Ran, Run, file_of, logid};

/// Each lock is given as entries such as `E1 A` and `E2 B status:retired`.
fn diff(options: &str, old: &[&str], new: &[&str]) -> Ran {
    let [old, new] = [old, new].map(|entries| {
        let entry = |entry: &&str| {
            let words: Vec<_> = entry.split(' ').collect();
            let (heading, keys) = (words[..2].join(" "), words[2..].join("\n  "));
            format!("{heading}\n  module: crate\n  targets: lib\n  {keys}\n")
        };
        let entries: String = entries.iter().map(entry).collect();
        file_of(format!("format 1\npackage shop\n{entries}end\n"))
    });
    logid(&format!("diff {options}"))
        .args([old.path(), new.path()])
        .run()
}

#[test]
fn additions_and_edits_are_no_break() {
    assert_eq!(diff("", &["E1 A"], &["E1 A"]).clean(), "no changes\n");
    let ran = diff(
        "",
        &["E1 A", "E2 B status:retired"],
        &["E1 A help:Retry.", "E2 B", "E3 C"],
    );
    assert_eq!(
        ran.clean(),
        "\
edited      E0001  A
restored    E0002  B
added       E0003  C
3 changes, 0 breaking
"
    );
}

#[test]
fn each_kind_of_break_exits_with_1() {
    for (old, new, line) in [
        (
            &["E1 A"][..],
            &["E1 A status:retired"][..],
            "retired     E0001  A",
        ),
        (&["E1 A"], &["E1 B formerly:A"], "renamed     E0001  A -> B"),
        (&["E1 A"], &["E1 B"], "reused      E0001  A -> B"),
        (
            &["E1 A status:retired"],
            &["E1 B"],
            "reused      E0001  A -> B",
        ),
        (&["E1 A status:retired"], &[], "dropped     E0001  A"),
        (
            &["E1 A"],
            &["E1 A status:retired", "E2 A"],
            "renumbered  E0001  A -> E0002",
        ),
        (
            &["E1 A", "E2 B"],
            &["E1 B", "E2 A"],
            "renumbered  E0001  A -> E0002",
        ),
    ] {
        let ran = diff("", old, new);
        assert_eq!((ran.code, ran.out.lines().next()), (1, Some(line)));
    }
}

#[test]
fn json_has_an_object_for_each_change() {
    assert_eq!(
        diff("--json", &["E1 A"], &["E2 A"]).json(),
        json!([
            {"id": "E0001", "name": "A", "change": "renumbered", "new_id": "E0002", "breaking": true},
            {"id": "E0002", "name": "A", "change": "added", "breaking": false},
        ])
    );
}
