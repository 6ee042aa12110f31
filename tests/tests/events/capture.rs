//! Scoped capture, for closures and for futures.

use std::future::pending;
use std::panic::catch_unwind;
use std::pin::pin;
use std::sync::Barrier;
use std::task::{Context, Poll, Waker};
use std::thread;

use logid::{ErrorLogId, capture, capture_async, global_map, set_event};
use tokio::task::yield_now;

use crate::{Db, entries_of, messages};

/// A variant for each test that reads the built-in map, which all tests share.
#[derive(ErrorLogId)]
enum Private {
    Scoped,
    Spawned,
}

fn poll<F: Future>(future: std::pin::Pin<&mut F>) -> Poll<F::Output> {
    future.poll(&mut Context::from_waker(Waker::noop()))
}

#[test]
fn captured_entries_stay_out_of_the_built_in_map() {
    set_event!(Private::Scoped, "before");
    let (result, entries) = capture(|| set_event!(Private::Scoped, "inside").finalize());
    set_event!(Private::Scoped, "after");

    assert_eq!(
        (result, messages(&entries)),
        (Private::SCOPED_ID, vec!["inside"])
    );
    assert_eq!(
        messages(&global_map().drain_entries(Private::Scoped)),
        ["before", "after"]
    );
}

#[test]
fn the_innermost_scope_gets_the_entry() {
    let outer = entries_of(|| {
        set_event!(Db::Timeout, "first");
        assert_eq!(
            messages(&entries_of(|| set_event!(Db::Timeout, "inner"))),
            ["inner"]
        );
        set_event!(Db::Refused, "last");
    });
    assert_eq!(messages(&outer), ["first", "last"]);
}

#[test]
fn scopes_on_parallel_threads_see_only_their_own() {
    let all_inside = &Barrier::new(4);
    thread::scope(|scope| {
        for name in ["a", "b", "c", "d"] {
            scope.spawn(move || {
                let entries = entries_of(|| {
                    all_inside.wait();
                    set_event!(Db::Timeout, name);
                    all_inside.wait();
                });
                assert_eq!(messages(&entries), [name]);
            });
        }
    });
}

#[test]
fn a_thread_spawned_in_a_scope_is_outside_it() {
    let entries = entries_of(|| thread::spawn(|| set_event!(Private::Spawned).finalize()).join());
    assert!(entries.is_empty());
    assert_eq!(global_map().drain_entries(Private::Spawned).len(), 1);
}

#[test]
fn a_handle_that_ends_on_another_thread_returns_to_its_scope() {
    let entries = entries_of(|| {
        let handle = set_event!(Db::Timeout, "travelled");
        thread::spawn(|| handle.finalize()).join()
    });
    assert_eq!(messages(&entries), ["travelled"]);
}

#[test]
fn a_handle_that_outlives_its_scope_goes_to_the_enclosing_one() {
    let outer = entries_of(|| {
        let (handle, inner) = capture(|| set_event!(Db::Timeout, "escaped"));
        assert!(inner.is_empty());
        handle
    });
    assert_eq!(messages(&outer), ["escaped"]);
}

#[test]
fn a_scope_that_panics_passes_its_entries_on() {
    let outer = entries_of(|| {
        let panicked = catch_unwind(|| {
            capture(|| {
                set_event!(Db::Timeout, "ended");
                let _open = set_event!(Db::Timeout, "open");
                panic!("on purpose");
            })
        });
        assert!(panicked.is_err());
        set_event!(Db::Timeout, "after");
    });
    assert_eq!(messages(&outer), ["ended", "open", "after"]);
}

#[test]
fn a_scope_follows_its_future_to_another_thread() {
    let mut future = pin!(capture_async(async {
        set_event!(Db::Timeout, "here");
        yield_now().await;
        set_event!(Db::Timeout, "there");
    }));
    let between_polls = entries_of(|| {
        assert!(poll(future.as_mut()).is_pending());
        set_event!(Db::Timeout, "between");
    });
    let Poll::Ready(((), entries)) = thread::scope(|it| it.spawn(|| poll(future)).join().unwrap())
    else {
        panic!("the future yields only once");
    };
    assert_eq!(messages(&entries), ["here", "there"]);
    assert_eq!(messages(&between_polls), ["between"]);
}

#[test]
fn a_cancelled_future_passes_its_entries_on() {
    let outer = entries_of(|| {
        let future = pin!(capture_async(async {
            set_event!(Db::Timeout, "ended");
            let _open = set_event!(Db::Timeout, "open");
            pending::<()>().await;
        }));
        assert!(poll(future).is_pending());
    });
    assert_eq!(messages(&outer), ["ended", "open"]);
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn interleaved_tasks_see_only_their_own() {
    let spawn = |task: u32| {
        tokio::spawn(capture_async(async move {
            for _ in 0..5 {
                set_event!(Db::Timeout, "{task}");
                yield_now().await;
            }
            task.to_string()
        }))
    };
    for task in Vec::from_iter((0..32).map(spawn)) {
        let (name, entries) = task.await.unwrap();
        assert_eq!(messages(&entries), [&name; 5]);
    }
}
