//! Several processes that write one path.

use std::io::{self, Read};
use std::process::Stdio;
use std::{env, fs};

use logid::output::LogFile;
use logid_tests::subprocess::subprocess;

use crate::log_dir::{LogDir, RECORD_SIZE, log_lines, numbered, wait_until};

const PROCESSES: u32 = 3;
const EACH: u32 = 5_000;
const PER_FILE: usize = 100;

/// The numbers in the files after processes have raced to log a range each, oldest first.
fn numbers_after_a_race(configure: fn(LogFile) -> LogFile) -> (LogDir, Vec<u32>) {
    let program = subprocess(|| {
        let first: u32 = env::var("FIRST").unwrap().parse().unwrap();
        let file = LogFile::new("app.log").max_size(PER_FILE as u64 * RECORD_SIZE);
        let writer = configure(file).open().unwrap();
        fs::write(env::var_os("READY").unwrap(), "").unwrap();
        io::stdin().read_to_end(&mut Vec::new()).unwrap();
        for number in first..first + EACH {
            log_lines(&writer, &numbered(number..number + 1));
            if number % 7 == 0 {
                writer.flush();
            }
        }
    });
    let (dir, signals) = (LogDir::new(), LogDir::new());
    let start = |index: u32| {
        let mut command = dir.receive_from(program());
        command.env("FIRST", (index * EACH).to_string());
        command.env("READY", signals.join(&index.to_string()));
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::piped());
        command.spawn().unwrap()
    };
    let mut racers: Vec<_> = (0..PROCESSES).map(start).collect();
    wait_until(|| signals.other_names().len() == racers.len());
    racers.iter_mut().for_each(|racer| racer.stdin = None);
    for racer in racers {
        let output = racer.wait_with_output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "");
        assert!(output.status.success());
    }

    let texts = dir.texts();
    assert!(texts.iter().all(|text| text.lines().count() == PER_FILE));
    let numbers = texts
        .concat()
        .lines()
        .map(|line| line.parse().unwrap())
        .collect();
    (dir, numbers)
}

fn by_process(mut numbers: Vec<u32>) -> Vec<u32> {
    numbers.sort_by_key(|number| number / EACH);
    numbers
}

#[test]
fn processes_lose_nothing_while_they_rotate() {
    let (_, numbers) = numbers_after_a_race(|file| file);
    assert!(by_process(numbers).into_iter().eq(0..PROCESSES * EACH));
}

#[test]
fn processes_lose_nothing_while_they_compress() {
    let (dir, numbers) = numbers_after_a_race(|file| file.gzip(true));
    assert!(by_process(numbers).into_iter().eq(0..PROCESSES * EACH));
    assert!(dir.other_names().iter().all(|name| name.ends_with(".gz")));
}

#[test]
fn processes_prune_only_the_oldest_files() {
    let (_, numbers) = numbers_after_a_race(|file| file.gzip(true).keep(20));
    assert_eq!(numbers.len(), 21 * PER_FILE);
    for kept in by_process(numbers).chunk_by(|one, other| one / EACH == other / EACH) {
        let end = (kept[0] / EACH + 1) * EACH;
        assert!(kept.iter().copied().eq(kept[0]..end));
    }
}
