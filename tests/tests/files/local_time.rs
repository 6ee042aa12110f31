//! Periods and names in the time zone that `TZ` sets.

use std::time::Duration;
use std::{env, thread};

use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};
use logid::output::{LogFile, Period};
use logid_tests::subprocess::{stderr_of, subprocess};

use crate::log_dir::{LogDir, log_and_close, log_lines, long_ago};

fn daily() -> LogFile {
    LogFile::new("app.log").period(Period::Daily)
}

#[test]
fn a_name_is_in_local_time_only_if_asked() {
    let program = subprocess(|| {
        log_and_close(daily().local_time(env::var_os("IS_LOCAL").is_some()), "new");
    });
    for (variable, time) in [
        ("IS_LOCAL", "2001-09-08T20-46-40"),
        ("IS_UTC", "2001-09-09T01-46-40"),
    ] {
        let dir = LogDir::new();
        dir.write_at("old\n", long_ago());
        stderr_of(
            dir.receive_from(program())
                .env("TZ", "EST5")
                .env(variable, "1"),
        );
        assert_eq!(dir.other_names(), [format!("app.log.{time}.000001")]);
    }
}

#[test]
fn an_open_file_rotates_at_local_midnight() {
    let program = subprocess(|| {
        let midnight: Timestamp = env::var("MIDNIGHT").unwrap().parse().unwrap();
        let writer = daily().local_time(true).open().unwrap();
        for text in ["evening", "night"] {
            log_lines(&writer, text);
            writer.flush();
        }
        if Timestamp::now() >= midnight {
            return eprint!("too late");
        }
        while Timestamp::now() < midnight {
            thread::sleep(Duration::from_millis(10));
        }
        log_lines(&writer, "morning");
    });
    // A busy machine may need longer to start the program.
    for seconds_left in [2, 10, 60] {
        let midnight = Timestamp::now() + SignedDuration::from_secs(seconds_left);
        let behind_utc = Offset::UTC.to_datetime(midnight).strftime("ODD%H:%M:%S");
        let dir = LogDir::new();
        let mut command = dir.receive_from(program());
        command.env("TZ", behind_utc.to_string());
        command.env("MIDNIGHT", format!("{midnight:.0}"));
        if stderr_of(&mut command).is_empty() {
            return assert_eq!(dir.texts(), ["evening\nnight\n", "morning\n"]);
        }
    }
    panic!("the program never started before midnight");
}
