//! Ids and handles in `?`, in other error types, under `#[instrument]` and in futures.

use std::error::Error;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::rc::Rc;

use logid::{LogId, LogIdEntry, LogIdMap, MappedLogId, capture};
use logid::{set_event, set_event_with, set_silent_event};
use logid_tests::recorder::record;

use crate::{Db, messages};

fn with_handle() -> Result<(), MappedLogId> {
    Err(set_event!(Db::Timeout, "no answer"))
}

fn with_id() -> Result<(), LogId> {
    Ok(with_handle()?)
}

#[test]
fn question_mark_finalizes_a_handle_into_its_id() {
    let (result, entries) = capture(with_id);
    assert_eq!(result, Err(Db::TIMEOUT_ID));
    assert_eq!(messages(&entries), ["no answer"]);
}

#[test]
fn question_mark_turns_a_variant_into_its_id_and_sets_no_event() {
    let (result, entries) = capture(|| -> Result<(), LogId> { Err(Db::Refused)? });
    assert_eq!((result, entries.len()), (Err(Db::REFUSED_ID), 0));
}

#[test]
fn an_id_can_be_found_again_in_anyhow_and_in_a_box() {
    fn in_anyhow() -> anyhow::Result<()> {
        Ok(with_id()?)
    }
    fn in_a_box() -> Result<(), Box<dyn Error + Send + Sync>> {
        Ok(with_id()?)
    }
    let error = in_anyhow().unwrap_err().context("outer");
    assert_eq!(error.downcast_ref(), Some(&Db::TIMEOUT_ID));
    assert_eq!(
        in_a_box().unwrap_err().downcast_ref(),
        Some(&Db::TIMEOUT_ID)
    );
}

#[test]
fn a_handle_in_anyhow_shows_its_message() {
    let error = anyhow::Error::from(with_handle().unwrap_err());
    assert_eq!(error.to_string(), "DB-E0003: no answer");
    assert_eq!(
        *error.downcast_ref::<MappedLogId>().unwrap(),
        Db::TIMEOUT_ID
    );
}

#[test]
fn instrument_err_prints_the_id() {
    #[tracing::instrument(err)]
    fn query() -> Result<(), LogId> {
        Ok(with_handle()?)
    }
    let events = record(|| assert!(query().is_err()));
    assert_eq!(events[1].field("error"), Some("DB-E0003"));
}

#[test]
fn public_types_cross_threads_and_unwinding() {
    fn check<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
    check::<(LogId, MappedLogId, LogIdEntry, LogIdMap)>();
}

#[tokio::test]
async fn macros_leave_a_future_send() {
    static MAP: LogIdMap = LogIdMap::new();

    async fn later(handle: MappedLogId) -> LogId {
        tokio::task::yield_now().await;
        handle.add_info("after a wait").finalize()
    }

    // Each macro shares a statement with an `await`, so a temporary that leaked would be held.
    let task = tokio::spawn(async {
        let n = 1;
        [
            later(set_event!(Db::Timeout, local = %Rc::new(n), "{n}")).await,
            later(set_event_with!(Db::Timeout, &MAP, ?n, "{}", Rc::new(n))).await,
            later(set_silent_event!(Db::Timeout, n, "{}", Rc::new(n))).await,
            set_event!(Db::Timeout, "done").finalize(),
        ]
    });
    assert_eq!(task.await.unwrap(), [Db::TIMEOUT_ID; 4]);
}
