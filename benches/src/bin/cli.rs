//! `logid stats` against `jq`, and how the lock check and `logid explain` grow with the ids.
//!
//! The argument is the size of the log in megabytes, 1000 by default.

use std::error::Error;
use std::fmt::Write as _;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::{env, hint};

use logid::catalogue::{Origin, Record};
use logid::{EventLevel, LogId};
use logid_benches::{Cost, Target, print_header, print_rows, race, time};

/// With this set, the benchmark is the `logid` command.
const AS_COMMAND: &str = "LOGID_BENCH_AS_COMMAND";

/// Only counts, which is less than `stats` does.
const JQ_PIPELINE: &str = r#"jq -r 'select(.logid and (has("logid.addon") | not)) | .logid' "$0" | sort | uniq -c | sort -rn"#;

fn main() -> Result<ExitCode, Box<dyn Error>> {
    if env::var_os(AS_COMMAND).is_some() {
        let exit = logid::__cli_main();
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
        eprint!("{}", peak.unwrap_or("unknown").trim());
        return Ok(exit);
    }
    let megabytes = env::args().nth(1).map_or(Ok(1000), |size| size.parse())?;
    let directory = tempfile::tempdir()?;
    logs(directory.path(), megabytes)?;
    growth(directory.path())?;
    Ok(ExitCode::SUCCESS)
}

fn logs(directory: &Path, megabytes: usize) -> Result<(), Box<dyn Error>> {
    let events = write_log(&directory.join("app.log"), megabytes * 1_000_000)?;
    let stats = || {
        let (table, peak) = run(logid(directory).args(["stats", "app.log"]));
        assert!(table.contains(&format!("\n{events} events of ")), "{table}");
        peak
    };
    let jq = || {
        let (counts, errors) = run(Command::new("sh")
            .args(["-c", JQ_PIPELINE, "app.log"])
            .current_dir(directory));
        let count = |line: &str| line.split_whitespace().next()?.parse::<u64>().ok();
        assert_eq!(
            counts.lines().filter_map(count).sum::<u64>(),
            events,
            "{errors}"
        );
    };
    let [ours, theirs] = race(3, [&|| time(1, || drop(stats())), &|| time(1, jq)]);
    print_header();
    let work = format!("`logid stats`, {megabytes} MB");
    print_rows(
        &work,
        ours,
        &[("`jq`, `sort`, `uniq -c`", theirs, Target::AtLeast(10.0))],
    );

    let mut view_peak = String::new();
    let view = time(1, || {
        (_, view_peak) = run(logid(directory)
            .args(["view", "app.log"])
            .stdout(Stdio::null()));
    });
    println!("\n| command, on {megabytes} MB | time | peak memory |\n|---|--:|--:|");
    println!("| `logid stats` | {} | {} |", ours.median, stats());
    println!("| `logid view` | {view} | {view_peak} |");
    Ok(())
}

fn growth(directory: &Path) -> Result<(), Box<dyn Error>> {
    let [check_few, explain_few] = lock_costs(directory, 1_000)?;
    let [check_many, explain_many] = lock_costs(directory, 10_000)?;
    println!("\n| work | 1,000 ids | 10,000 ids | growth |\n|---|--:|--:|--:|");
    for (work, few, many) in [
        ("lock check", check_few, check_many),
        ("`logid explain`", explain_few, explain_many),
    ] {
        println!("| {work} | {few} | {many} | {:.1}x |", many.0 / few.0);
    }
    Ok(())
}

/// The lock check, and `explain` as a whole process.
fn lock_costs(directory: &Path, ids: u16) -> Result<[Cost; 2], Box<dyn Error>> {
    let records: &[Record] = (1..=ids).map(record).collect::<Vec<_>>().leak();
    let mut lock = String::from("format 1\npackage shop\n");
    for record in records {
        let (id, name, summary) = (record.id(), record.name(), record.summary());
        writeln!(
            lock,
            "\n{id} {name}\n  module: crate\n  targets: lib\n  summary: {summary}"
        )?;
    }
    fs::write(directory.join("logid.lock"), lock + "\nend\n")?;

    let test = logid::__LockTest {
        package: "shop",
        manifest_dir: directory
            .to_str()
            .ok_or("the temporary directory has an odd name")?,
        crate_name: "shop",
        bin_name: None,
        is_integration_test: false,
    };
    let check = || time(1, || test.run(hint::black_box(records).iter()));
    let explain = || {
        let args = ["explain", "--lock=logid.lock", "DB-E0999"];
        time(1, || drop(run(logid(directory).args(args))))
    };
    Ok(race(15, [&check, &explain]).map(|timing| timing.median))
}

fn record(number: u16) -> Record {
    Record {
        __bits: id(number).as_u64(),
        __name: format!("DbError::Variant{number}").leak(),
        __doc: format!("Step {number} of the query did not finish in time.").leak(),
        __help: "",
        __conditional: false,
        __origin: &Origin {
            package: "shop",
            module: "shop",
        },
    }
}

fn id(number: u16) -> LogId {
    LogId::from_parts("DB".parse().unwrap(), EventLevel::Error, number).unwrap()
}

/// Of every four lines, two are events, one is an add-on and one has no id. Returns the events.
fn write_log(path: &Path, bytes: usize) -> Result<u64, Box<dyn Error>> {
    let mut file = BufWriter::new(File::create(path)?);
    let (mut written, mut events) = (0, 0);
    for line in 0u64.. {
        let (second, micros) = (line / 100 % 86_400, line % 100 * 10_000);
        let clock = format!(
            "{:02}:{:02}:{:02}",
            second / 3600,
            second / 60 % 60,
            second % 60
        );
        let is_event = matches!(line % 4, 0 | 2);
        events += u64::from(is_event);
        let number = 1 + (events * events % 97) as u16;
        let ours = format!(
            r#""logid":"{}","logid.occurrence":"{events:016x}","logid.name":"DbError::Variant{number}""#,
            id(number)
        );
        let rest = match line % 4 {
            _ if is_event => format!(r#"{ours},"span":"request:query","waited_ms":{number}"#),
            1 => format!(r#"{ours},"logid.addon":"cause","causes":["connection reset"]"#),
            _ => r#""span":"request","status":503"#.to_owned(),
        };
        let record = format!(
            r#"{{"time":"2026-03-01T{clock}.{micros:06}Z","level":"ERROR","message":"no answer from db{number}","target":"shop::db","file":"src/db.rs","line":42,{rest}}}"#
        );
        writeln!(file, "{record}")?;
        written += record.len() + 1;
        if written >= bytes {
            break;
        }
    }
    file.flush()?;
    Ok(events)
}

fn logid(directory: &Path) -> Command {
    let mut command = Command::new(env::current_exe().unwrap());
    command.env(AS_COMMAND, "1").current_dir(directory);
    command
}

/// Standard output and standard error of a command that must succeed.
fn run(command: &mut Command) -> (String, String) {
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    assert!(output.status.success(), "{err}");
    (out, err)
}
