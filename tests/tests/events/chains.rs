//! Foreign errors and their `source` chains, through `add_error` and `log_err`.

use std::error::Error;
use std::io;

use anyhow::anyhow;
use logid::{ResultExt, set_event};
use logid_tests::endless::Endless;
use logid_tests::recorder::record;

use crate::{Db, entries_of, entry_of};

fn chain_of(length: usize) -> anyhow::Error {
    (1..length).fold(anyhow!("0"), anyhow::Error::context)
}

#[test]
fn log_err_sets_one_event_that_carries_the_chain() {
    let fail = || Err::<(), _>(chain_of(3)).log_err(Db::Refused, "cannot connect");
    let [event] = record(|| drop(fail())).try_into().unwrap();
    assert_eq!(event.message(), "cannot connect");
    assert_eq!(event.field("logid.causes"), Some("2: 1: 0"));
    assert_eq!(entry_of(fail).causes(), ["2", "1", "0"]);
}

#[test]
fn log_err_leaves_ok_alone() {
    let succeed = || assert_eq!("7".parse::<u8>().log_err(Db::Refused, "").unwrap(), 7);
    assert!(record(succeed).is_empty());
    assert!(entries_of(succeed).is_empty());
}

#[test]
fn log_err_takes_errors_boxes_and_strings() {
    let error = || io::Error::other("why");
    let entries = entries_of(|| {
        macro_rules! log_each {
            ($($error:expr),*) => { $(drop(Err::<(), _>($error).log_err(Db::Refused, ""));)* };
        }
        log_each!(
            error(),
            &error(),
            anyhow!("why"),
            "why",
            String::from("why")
        );
        log_each!(Box::new(error()), Box::new(error()) as Box<dyn Error>);
        log_each!(Box::new(error()) as Box<dyn Error + Send>);
        log_each!(Box::new(error()) as Box<dyn Error + Send + Sync>);
    });
    assert_eq!(
        entries
            .iter()
            .flat_map(|it| it.causes())
            .collect::<Vec<_>>(),
        ["why"; 9]
    );
}

#[test]
fn add_error_emits_only_its_own_chain() {
    let events = record(|| {
        set_event!(Db::Refused)
            .add_cause("earlier")
            .add_error(chain_of(2).as_ref());
    });
    assert_eq!(events[2].field("logid.causes"), Some("1: 0"));
}

#[test]
fn a_chain_is_cut_and_marked_after_32_causes() {
    for (length, kept, last) in [(32, 32, "0"), (33, 33, "cut at 32"), (500, 33, "cut at 32")] {
        let entry = entry_of(|| set_event!(Db::Refused).add_error(chain_of(length).as_ref()));
        let causes = entry.causes();
        assert_eq!(causes.len(), kept);
        assert!(causes[kept - 1].contains(last), "{causes:?}");
    }
}

#[test]
fn subscribers_get_an_end_to_an_endless_chain() {
    let events = record(|| {
        drop(
            Err::<(), _>(Endless)
                .log_err(Db::Refused, "")
                .unwrap_err()
                .add_error(&Endless),
        );
    });
    assert_eq!(events.len(), 2);
    for event in events {
        let chain = event.field("logid.causes").unwrap();
        assert_eq!(chain.matches("again").count(), 32);
        assert!(chain.contains("cut at 32"));
    }
}
