//! The parts of an id, and the integer that holds them.

use logid::{EventLevel, LogId, MappedLogId, Prefix, get_log_id};
use logid_tests::property::seeded;
use proptest::prelude::*;

fn any_level() -> impl Strategy<Value = EventLevel> {
    prop::sample::select(&EventLevel::ALL)
}

pub(crate) fn any_id() -> impl Strategy<Value = LogId> {
    ("[A-Z0-9]{0,7}", any_level(), 0..=16_383_u16)
        .prop_filter_map("all zero", |(prefix, level, number)| {
            LogId::from_parts(prefix.parse().unwrap(), level, number).ok()
        })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn parts_come_back_as_they_were_packed(
        prefix in "[A-Z0-9]{0,7}",
        level in any_level(),
        number in 1..=16_383_u16,
    ) {
        let id = LogId::from_parts(prefix.parse()?, level, number)?;
        prop_assert_eq!((id.prefix().to_string(), id.level(), id.number()), (prefix, level, number));
    }

    #[test]
    fn hand_numbered_parts_lie_at_the_documented_bits(
        main in 0..16_u8,
        sub in 0..16_u8,
        level in any_level(),
        local in 1..64_u8,
    ) {
        let id = get_log_id(main, sub, level, local);
        prop_assert_eq!((id.main_group(), id.sub_group(), id.local_number()), (main, sub, local));

        let [main, sub, local] = [main, sub, local].map(u64::from);
        prop_assert_eq!(id.as_u64(), main << 12 | sub << 8 | (level as u64) << 6 | local);
        prop_assert_eq!(u64::from(id.number()), main << 10 | sub << 6 | local);
    }

    #[test]
    fn the_integer_survives_a_javascript_number(id in any_id()) {
        prop_assert_eq!(LogId::try_from(id.as_u64() as f64 as u64), Ok(id));
    }

    #[test]
    fn an_integer_is_refused_or_has_a_text_of_its_own(bits: u64, shift in 0..64) {
        if let Ok(id) = LogId::try_from(bits >> shift) {
            prop_assert_eq!(id.to_string().parse::<LogId>()?.as_u64(), bits >> shift);
        }
    }
}

#[test]
fn integers_that_spell_no_id_are_refused() {
    let gap_in_prefix = 37 << 16 | 1;
    let eight_characters = 37_u64.pow(7) << 16 | 1;
    for bits in [0, gap_in_prefix, eight_characters, 1 << 53, u64::MAX] {
        assert!(LogId::try_from(bits).is_err(), "{bits}");
    }
}

#[test]
fn parts_out_of_range_are_refused() {
    assert!(LogId::from_parts(Prefix::NONE, EventLevel::Error, 16_384).is_err());
    assert!(LogId::from_parts(Prefix::NONE, EventLevel::Debug, 0).is_err());
}

#[test]
fn an_id_is_one_word_and_a_handle_two() {
    assert_eq!(size_of::<LogId>(), 8);
    assert_eq!(size_of::<Option<LogId>>(), 8);
    assert_eq!(size_of::<Result<(), LogId>>(), 8);
    assert!(size_of::<MappedLogId>() <= 16);
    assert!(size_of::<Result<(), MappedLogId>>() <= 16);
}
