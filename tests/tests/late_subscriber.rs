//! Call sites that are hit before the global subscriber is installed, and while it is.

use std::sync::Barrier;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use logid::{ErrorLogId, LogIdTracing, set_event, set_silent_event};
use logid_tests::recorder::{Recorder, record};
use tracing_subscriber::prelude::*;

#[derive(ErrorLogId)]
enum Boot {
    Early,
}

const METHOD_SITES: u32 = 2000;

fn hit_macro_sites() {
    set_event!(Boot::Early).add_info("addon");
    set_silent_event!(Boot::Early);
}

/// Each line is a call site of its own, so some are first hit during the installation.
fn hit_method_sites() {
    for line in 0..METHOD_SITES {
        Boot::Early.set_silent_event("", file!(), line);
    }
}

#[test]
fn later_events_arrive() {
    hit_macro_sites();

    // Tracing caches what it learns from this thread, which has no subscriber, for all threads.
    let scoped = record(|| {
        thread::spawn(hit_macro_sites).join().unwrap();
        hit_macro_sites();
    });
    assert_eq!(scoped.len(), 3);

    let recorder = Recorder::default();
    let (start, is_installed) = (Barrier::new(3), AtomicBool::new(false));
    thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| {
                start.wait();
                while !is_installed.load(Ordering::Acquire) {
                    hit_method_sites();
                }
            });
        }
        start.wait();
        let subscriber = tracing_subscriber::registry().with(recorder.clone());
        let outcome = tracing::subscriber::set_global_default(subscriber);
        is_installed.store(true, Ordering::Release);
        outcome.unwrap();
    });
    recorder.take();

    hit_macro_sites();
    hit_method_sites();
    assert_eq!(recorder.take().len(), 3 + METHOD_SITES as usize);
}
