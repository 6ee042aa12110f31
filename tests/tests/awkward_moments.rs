//! Events set inside other logging, while unwinding and at exit, under a global subscriber.

use std::cell::Cell;
use std::panic::catch_unwind;
use std::sync::Once;
use std::{fmt, thread};

use logid::{ErrorLogId, MappedLogId, capture, global_map, set_event};
use logid_tests::recorder::Recorder;
use logid_tests::subprocess::{stderr_of, subprocess};
use tracing::{Event, Level, Subscriber};
use tracing_subscriber::layer::{Context, Layer};
use tracing_subscriber::prelude::*;

#[derive(ErrorLogId)]
enum Moment {
    Formatting,
    #[logid(warn)]
    Echoed,
    Echo,
    Unwinding,
    ThreadExit,
    ProcessExit,
}

/// Answers each warning with an event of its own, and reads the store meanwhile.
struct Echo;

impl<S: Subscriber> Layer<S> for Echo {
    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        if *event.metadata().level() == Level::WARN {
            let earlier = global_map().get_entries(Moment::Echo).len();
            set_event!(Moment::Echo, "{earlier}");
        }
    }
}

fn install_subscriber() {
    static ONCE: Once = Once::new();
    let subscriber = || {
        tracing_subscriber::registry()
            .with(Recorder::default())
            .with(Echo)
    };
    ONCE.call_once(|| tracing::subscriber::set_global_default(subscriber()).unwrap());
}

fn drain_messages(variant: Moment) -> Vec<String> {
    let entries = global_map().drain_entries(variant);
    entries.iter().map(|it| it.message().to_owned()).collect()
}

struct OnDrop(fn());

impl Drop for OnDrop {
    fn drop(&mut self) {
        self.0();
    }
}

#[test]
fn inside_the_formatting_of_another_event() {
    /// Sets an event at the same call site as the one that formats it.
    struct Nested(u32);

    impl fmt::Display for Nested {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            if let Some(depth) = self.0.checked_sub(1) {
                let inner = Nested(depth);
                set_event!(Moment::Formatting, %inner, "{inner}").add_cause(&inner);
            }
            f.write_str("nested")
        }
    }

    install_subscriber();
    tracing::info!("{}", Nested(2));
    assert_eq!(drain_messages(Moment::Formatting), ["nested"; 4]);
}

#[test]
fn inside_a_subscriber() {
    install_subscriber();
    set_event!(Moment::Echoed).add_cause("also a warning");
    assert_eq!(drain_messages(Moment::Echo), ["0", "1"]);
}

#[test]
fn while_unwinding_from_a_display_that_panicked() {
    struct Panics;

    impl fmt::Display for Panics {
        fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
            panic!("on purpose")
        }
    }

    install_subscriber();
    let outcome = catch_unwind(|| {
        let _guard = OnDrop(|| drop(set_event!(Moment::Unwinding, "in a destructor")));
        set_event!(Moment::Unwinding, "open")
            .add_cause(Panics)
            .finalize()
    });
    assert!(outcome.is_err());
    assert_eq!(
        drain_messages(Moment::Unwinding),
        ["open", "in a destructor"]
    );
}

#[test]
fn at_thread_exit() {
    fn log() {
        set_event!(Moment::ThreadExit, n = 1, "late").add_info("addon");
        capture(|| set_event!(Moment::ThreadExit, "scoped").finalize());
    }
    thread_local! {
        static BEFORE_OURS: OnDrop = const { OnDrop(log) };
        static AFTER_OURS: OnDrop = const { OnDrop(log) };
        static HANDLE: Cell<Option<MappedLogId>> = const { Cell::new(None) };
    }

    install_subscriber();
    let thread = thread::spawn(|| {
        BEFORE_OURS.with(|_| {});
        HANDLE.set(None);
        HANDLE.set(Some(set_event!(Moment::ThreadExit, "held")));
        set_event!(Moment::ThreadExit, "plain");
        AFTER_OURS.with(|_| {});
    });
    thread.join().unwrap();

    let mut messages = drain_messages(Moment::ThreadExit);
    messages.retain(|message| message != "scoped");
    messages.sort();
    assert_eq!(messages, ["held", "late", "late", "plain"]);
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))] // Elsewhere `exit` may run no destructor.
fn at_process_exit() {
    thread_local!(static LAST: OnDrop = const { OnDrop(|| {
        set_event!(Moment::ProcessExit, "last words");
        eprint!("{:?}", drain_messages(Moment::ProcessExit));
    }) });

    let program = subprocess(|| {
        LAST.with(|_| {});
        install_subscriber();
        set_event!(Moment::ProcessExit, "first words");
    });
    assert_eq!(
        stderr_of(&mut program()),
        r#"["first words", "last words"]"#
    );
}

#[test]
fn a_restarted_process_repeats_no_occurrence() {
    let program = subprocess(|| {
        let handle = set_event!(Moment::ProcessExit);
        eprint!("{}", handle.entry().unwrap().occurrence());
    });
    assert_ne!(stderr_of(&mut program()), stderr_of(&mut program()));
}
