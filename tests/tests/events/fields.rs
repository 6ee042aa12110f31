//! Fields in tracing's syntax, as the entry and a subscriber see them.

use std::cell::Cell;
use std::error::Error;
use std::fmt;

use logid::{FieldValue, set_event};
use logid_tests::recorder::record;

use crate::{Db, entry_of};

/// Sets an event and a plain tracing one with the same fields, and compares all that is recorded.
macro_rules! assert_same_as_tracing {
    ($($fields:tt)*) => {{
        let mut entry = None;
        let events = record(|| {
            entry = Some(entry_of(|| set_event!(Db::Timeout, $($fields)*, "text")));
            tracing::error!($($fields)*, "text");
        });
        let [mut ours, theirs] = events.try_into().unwrap();
        ours.fields.retain(|(name, _)| !name.starts_with("logid"));
        assert_eq!(ours.fields, theirs.fields);

        let entry = entry.unwrap();
        let kept: Vec<_> = entry.fields().map(|(name, value)| (name, value.to_string())).collect();
        assert_eq!(kept, theirs.fields[1..]);
    }};
}

struct Peer {
    port: u16,
    r#type: &'static str,
}

const PEER: Peer = Peer {
    port: 80,
    r#type: "tcp",
};

#[test]
fn values_and_sigils_mean_what_they_do_in_tracing() {
    let (host, tries) = ("db1", [1, 2]);
    assert_same_as_tracing!(n = 1 + 2, host = host, shown = %host, debugged = ?host, all = ?tries);
    assert_same_as_tracing!(
        owned = String::from("a"),
        big = u128::MAX,
        small = i128::MIN
    );
}

#[test]
fn shorthands_mean_what_they_do_in_tracing() {
    let (host, tries, count, peer) = ("db1", [1, 2], 3, PEER);
    assert_same_as_tracing!(count, %host, ?tries, peer.port);
    assert_same_as_tracing!(?peer.port, %count);
}

#[test]
fn names_mean_what_they_do_in_tracing() {
    const NAME: &str = "from.constant";
    let (peer, r#ref) = (PEER, 1);
    assert_same_as_tracing!(a.b.c = 1, "with space" = %2, { NAME } = ?3, type = 4);
    assert_same_as_tracing!(r#type = 1, r#ref, peer.r#type, r#in.r#fn = 2);
}

#[test]
fn a_field_without_a_value_is_left_out() {
    assert_same_as_tracing!(a = None::<u8>, b = tracing::field::Empty, c = ?1, d = Some(2));
}

#[test]
fn an_event_may_have_many_fields() {
    let n = 1;
    assert_same_as_tracing!(
        a = %n, b = %n, c = %n, d = %n, e = %n, f = %n, g = %n, h = %n, i = %n, j = %n, k = %n,
        l = ?n, m = ?n, n = ?n, o = ?n, p = ?n, q = ?n, r = ?n, s = ?n, t = ?n, u = ?n, v = ?n,
        w = n, x = n, y = n, z = n, aa = n, ab = n, ac = n, ad = n, ae = n, af = n
    );
}

#[test]
fn an_entry_keeps_the_type_of_each_value() {
    let error = std::io::Error::other("broken");
    let error = &error as &dyn Error;
    let entry =
        entry_of(|| set_event!(Db::Timeout, b = true, i = -1, u = 1_u8, f = 0.5, e = error,));
    assert_eq!(
        entry.fields().collect::<Vec<_>>(),
        [
            ("b", FieldValue::Bool(true)),
            ("i", FieldValue::I64(-1)),
            ("u", FieldValue::U64(1)),
            ("f", FieldValue::F64(0.5)),
            ("e", FieldValue::Str("broken")),
        ]
    );
    assert_eq!(entry.field("u"), Some(FieldValue::U64(1)));
    assert_eq!(entry.field("missing"), None);
}

#[test]
fn a_field_with_a_sigil_may_come_last() {
    let host = "db1";
    let entry = entry_of(|| set_event!(Db::Timeout, ?host));
    assert_eq!(entry.field("host"), Some(FieldValue::Str("\"db1\"")));
    assert_eq!(entry.message(), "Db::Timeout");
}

#[test]
fn each_value_is_formatted_once() {
    struct Counter(Cell<u32>);

    impl fmt::Display for Counter {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            self.0.set(self.0.get() + 1);
            f.write_str("counted")
        }
    }

    let counter = Counter(Cell::new(0));
    let events = record(|| drop(set_event!(Db::Timeout, %counter, "{counter}").add_info(&counter)));
    assert_eq!(events[0].field("counter"), Some("counted"));
    assert_eq!(counter.0.get(), 3);
}

#[test]
fn a_display_that_fails_leaves_what_it_wrote() {
    struct Failing;

    impl fmt::Display for Failing {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("half").and(Err(fmt::Error))
        }
    }

    let entry = entry_of(|| set_event!(Db::Timeout, n = %Failing, Failing).add_cause(Failing));
    assert_eq!((entry.message(), entry.causes()), ("half", vec!["half"]));
    assert_eq!(entry.field("n"), Some(FieldValue::Str("half")));
}
