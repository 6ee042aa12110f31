//! `logid::init` in whole programs.

use std::io::{self, Write};
use std::process::Stdio;
use std::sync::Mutex;
use std::{fmt, fs, thread};

use logid::output::{Destination, InitError, Json, Text};
use logid::{set_event, set_silent_event};
use logid_tests::subprocess::{stderr_of, subprocess};

use crate::Db;
use crate::memory_output::Memory;

fn one_error() {
    match logid::init() {
        Ok(_guard) => drop(set_event!(Db::Timeout, "no answer").add_debug("pool of 4")),
        Err(error) => eprintln!("init failed: {error}"),
    }
}

#[test]
fn the_environment_chooses_the_filter_and_the_outputs() {
    let program = subprocess(one_error);
    let with = |name, value| stderr_of(program().env(name, value));
    let by_default = with("RUST_LOG", "");
    assert!(by_default.contains(" ERROR DB-E0003 no answer"));
    assert!(!by_default.contains("pool") && !by_default.contains('\u{1b}'));
    assert!(with("RUST_LOG", "outputs").contains("debug: pool of 4"));
    assert_eq!(with("RUST_LOG", "db-e3=off"), "");
    assert_eq!(with("LOGID_OUTPUT", " Json, text,json").lines().count(), 2);

    let misspelled = with("RUST_LOG", "inof");
    assert!(misspelled.contains("did you mean `info`") && misspelled.contains("no answer"));
}

#[test]
fn a_wrong_setting_fails_with_its_name_and_value() {
    let program = subprocess(one_error);
    let directory = tempfile::tempdir().unwrap();
    let cases = [
        ("LOGID_FILE_SIZE", "ten", "`10MB`"),
        ("LOGID_FILE_SIZE", "0", "above zero"),
        ("LOGID_FILE_SIZE", "-5MB", "above zero"),
        ("LOGID_FILE_PERIOD", "weekly", "`daily`"),
        ("LOGID_FILE_KEEP", "-1", "count"),
        ("LOGID_OUTPUT", "text,yaml", "`yaml` is no output"),
        ("LOGID_OUTPUT", "file", "LOGID_FILE"),
        (
            "LOGID_FILE",
            directory.path().to_str().unwrap(),
            "cannot open",
        ),
        ("RUST_LOG_STYLE", "pretty", "`always`"),
    ];
    for (name, value, hint) in cases {
        let stderr = stderr_of(program().env(name, value));
        assert!(
            stderr.starts_with(&format!("init failed: {name}={value}: ")),
            "{stderr}"
        );
        assert!(stderr.contains(hint), "{stderr}");
    }
}

#[test]
fn colour_on_stderr_never_reaches_the_file() {
    let program = subprocess(one_error);
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("app.log");
    let stderr = stderr_of(
        program()
            .env("RUST_LOG_STYLE", "always")
            .env("LOGID_FILE", &path),
    );
    assert!(stderr.contains("\u{1b}[31mERROR"));
    let file = fs::read_to_string(path).unwrap();
    assert!(file.contains("no answer") && !file.contains('\u{1b}') && !file.contains("u001b"));
}

#[test]
fn a_second_init_is_a_typed_error_and_doubles_nothing() {
    let program = subprocess(|| {
        let _guard = logid::init().unwrap();
        assert!(matches!(
            logid::init(),
            Err(InitError::SubscriberAlreadySet)
        ));
        tracing::info!("from tracing");
        log::info!("from log");
    });
    assert_eq!(stderr_of(&mut program()).lines().count(), 2);
}

#[test]
fn a_log_logger_is_a_typed_error_that_installs_nothing() {
    let program = subprocess(|| {
        env_logger::builder()
            .filter_level(log::LevelFilter::Info)
            .init();
        assert!(matches!(logid::init(), Err(InitError::LoggerAlreadySet)));
        let _guard = logid::builder().bridge_log(false).init().unwrap();
        set_event!(Db::Timeout, "from logid");
        log::info!("from log");
    });
    assert_eq!(stderr_of(&mut program()).lines().count(), 2);
}

#[test]
fn a_scoped_subscriber_does_not_stand_in_the_way() {
    let program = subprocess(|| {
        let early = tracing_subscriber::registry();
        let _guard = tracing::subscriber::with_default(early, logid::init).unwrap();
        tracing::info!("ready");
    });
    assert!(stderr_of(&mut program()).contains("ready"));
}

#[test]
fn a_panic_is_logged_in_its_span_even_under_a_filter_by_target() {
    let program = subprocess(|| {
        let _guard = logid::init().unwrap();
        let work = || tracing::info_span!("job", id = 7).in_scope(|| panic!("out of {}", "cheese"));
        assert!(thread::spawn(work).join().is_err());
    });
    let stderr = stderr_of(program().env("RUST_LOG", "outputs"));
    let record = stderr.lines().next().unwrap();
    assert!(
        record.contains("ERROR panicked: out of cheese id=7"),
        "{stderr}"
    );
    assert!(
        record.contains(file!()) && record.contains("in job"),
        "{stderr}"
    );
}

#[test]
fn an_id_that_is_off_evaluates_no_argument() {
    let program = subprocess(|| {
        let _guard = logid::builder().filter("DB-E0003=off").init().unwrap();
        let mut evaluated = Vec::new();
        for id in [Db::Timeout, Db::Refused] {
            set_silent_event!(id, "{:?}", evaluated.push(logid::logid!(id)));
        }
        assert_eq!(evaluated, [Db::REFUSED_ID]);
    });
    assert!(stderr_of(&mut program()).contains("DB-E0001"));
}

#[test]
fn logging_from_a_value_a_writer_or_an_exiting_thread_is_safe_and_counted() {
    struct Endless;

    impl fmt::Debug for Endless {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            tracing::info!(again = ?Self, "from a value");
            f.write_str("endless")
        }
    }

    struct Chatty(Memory);

    impl Write for Chatty {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            tracing::info!("from the writer");
            self.0.write(bytes)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    struct Farewell;

    impl Drop for Farewell {
        fn drop(&mut self) {
            set_event!(Db::Timeout, "at thread exit");
        }
    }

    let program = subprocess(|| {
        let memory = Memory::default();
        let destination = Destination::writer(Mutex::new(Chatty(memory.clone())));
        let guard = logid::builder()
            .output(Json::new().to(destination))
            .init()
            .unwrap();
        tracing::info!(value = ?Endless, "outermost");
        thread_local!(static LAST: Farewell = const { Farewell });
        let thread = thread::spawn(|| LAST.with(|_| tracing::info!("in the thread")));
        thread.join().unwrap();
        let stats = guard.stats();
        eprint!(
            "{}{} written, {} dropped",
            memory.text(),
            stats.written,
            stats.dropped
        );
    });
    let stderr = stderr_of(&mut program());
    assert!(stderr.contains(r#""value":"endless""#) && stderr.contains("at thread exit"));
    assert!(stderr.ends_with("6 written, 7 dropped"), "{stderr}");
}

#[test]
fn a_closed_pipe_is_counted_and_reported_once() {
    let program = subprocess(|| {
        let output = Text::new().to(Destination::stdout());
        let guard = logid::builder().output(output).init().unwrap();
        while guard.stats().dropped < 100 {
            tracing::info!("into the void");
        }
    });
    let mut command = program();
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let stdout = io::BufReader::new(child.stdout.take().unwrap());
    assert!(io::BufRead::lines(stdout).any(|line| line.unwrap().contains("into the void")));
    let output = child.wait_with_output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{stderr}");
    assert_eq!(
        stderr.matches("cannot write to stdout").count(),
        1,
        "{stderr}"
    );
}

#[test]
fn the_test_mode_writes_where_the_harness_captures() {
    let program = subprocess(|| {
        (0..2).for_each(|_| logid::init_for_tests());
        tracing::debug!("from a test");
    });
    let shown = program().output().unwrap();
    assert_eq!(
        String::from_utf8_lossy(&shown.stdout)
            .matches("from a test")
            .count(),
        1
    );

    let with_capture = program();
    let mut captured = std::process::Command::new(with_capture.get_program());
    captured.args(with_capture.get_args().filter(|it| *it != "--nocapture"));
    captured.envs(
        with_capture
            .get_envs()
            .filter_map(|(name, value)| Some((name, value?))),
    );
    let hidden = captured.output().unwrap();
    assert!(
        !String::from_utf8_lossy(&[hidden.stdout, hidden.stderr].concat()).contains("from a test")
    );
}
