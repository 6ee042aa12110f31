//! Which id the derive gives each variant, and the conversions that it generates.

use logid::{AsLogId, DebugLogId, ErrorLogId, InfoLogId, LogId, WarnLogId, logid};

#[derive(Debug, Clone, Copy, PartialEq, ErrorLogId)]
#[logid(prefix = "DB")]
enum DbError {
    #[logid(error)]
    Refused,
    #[logid(warn)]
    SlowQuery,
    Timeout,
}

/// The ids of `variants`, separated by spaces.
pub(crate) fn ids<T: AsLogId>(variants: impl IntoIterator<Item = T>) -> String {
    let texts = variants.into_iter().map(|it| it.log_id().to_string());
    texts.collect::<Vec<_>>().join(" ")
}

#[test]
fn the_number_is_the_position_whatever_the_level() {
    use DbError::*;
    assert_eq!(
        ids([Refused, SlowQuery, Timeout]),
        "DB-E0001 DB-W0002 DB-E0003"
    );
}

#[test]
fn each_derive_has_its_own_default_level() {
    #[derive(WarnLogId)]
    #[logid(prefix = "LEVEL")]
    enum Warn {
        A,
    }
    #[derive(InfoLogId)]
    #[logid(prefix = "LEVEL")]
    enum Info {
        A,
    }
    #[derive(DebugLogId)]
    #[logid(prefix = "LEVEL")]
    enum Debug {
        A,
    }

    assert_eq!(
        ids([Warn::A.log_id(), Info::A.log_id(), Debug::A.log_id()]),
        "LEVEL-W0001 LEVEL-I0001 LEVEL-D0001"
    );
}

#[test]
fn a_variants_level_beats_the_enums_which_beats_the_derives() {
    #[derive(WarnLogId)]
    #[logid(prefix = "MIX")]
    #[logid(info)]
    enum Mixed {
        Plain,
        #[logid(debug)]
        Own,
    }
    assert_eq!(ids([Mixed::Plain, Mixed::Own]), "MIX-I0001 MIX-D0002");
}

#[test]
fn the_count_goes_on_from_a_pin() {
    #[derive(ErrorLogId)]
    #[logid(prefix = "PIN")]
    enum Pinned {
        A,
        #[logid(number = 40)]
        B,
        C,
        D = 0x10,
        E,
        #[logid(number = 0)]
        F = -5,
        #[logid(number = 16_383)]
        G,
    }
    use Pinned::*;
    assert_eq!(
        ids([A, B, C, D, E, F, G]),
        "PIN-E0001 PIN-E0040 PIN-E0041 PIN-E0016 PIN-E0017 PIN-E0000 PIN-E16383"
    );
}

#[test]
fn the_count_spills_into_the_groups_and_spares_the_level() {
    #[derive(InfoLogId)]
    #[logid(prefix = "")]
    enum Wide {
        A = 63,
        B,
        C = 1023,
        D,
    }
    let bits = [Wide::A, Wide::B, Wide::C, Wide::D].map(|it| it.log_id().as_u64());
    assert_eq!(bits, [0x007f, 0x0140, 0x0f7f, 0x1040]);
}

#[test]
fn a_cfg_variant_moves_no_other_id() {
    #[derive(ErrorLogId)]
    #[logid(prefix = "CFG")]
    enum Gated {
        First,
        #[cfg(test)]
        #[logid(number = 50)]
        On,
        #[cfg(not(test))]
        #[logid(number = 60)]
        Off,
        Last,
    }
    assert_eq!(
        ids([Gated::First, Gated::On, Gated::Last]),
        "CFG-E0001 CFG-E0050 CFG-E0002"
    );
}

#[test]
fn a_variant_converts_by_value_and_by_reference() {
    assert_eq!(LogId::from(DbError::Timeout), DbError::TIMEOUT_ID);
    assert_eq!(LogId::from(&DbError::Timeout), DbError::TIMEOUT_ID);
    assert!(DbError::TIMEOUT_ID.is(DbError::Timeout));
    assert!(!DbError::TIMEOUT_ID.is(DbError::Refused));
}

#[test]
fn constants_work_as_patterns() {
    let is_worth_a_retry = |result: Result<(), LogId>| {
        matches!(result, Err(DbError::TIMEOUT_ID | DbError::SLOW_QUERY_ID))
    };
    assert!(is_worth_a_retry(Err(DbError::Timeout.into())));
    assert!(!is_worth_a_retry(Err(DbError::Refused.into())));
}

#[test]
fn an_id_converts_back_to_its_unit_variant() {
    assert_eq!(
        DbError::try_from(DbError::SLOW_QUERY_ID),
        Ok(DbError::SlowQuery)
    );

    let wrong_level: LogId = "DB-E0002".parse().unwrap();
    let error = DbError::try_from(wrong_level).unwrap_err();
    assert_eq!(error.id(), wrong_level);
    assert_eq!(error.to_string(), "DB-E0002 is not a variant of `DbError`");
}

#[test]
fn the_logid_macro_gives_the_derived_id_and_not_the_discriminant() {
    assert_eq!(logid!(DbError::Timeout), DbError::TIMEOUT_ID);
    assert_eq!(logid!(&DbError::Timeout), DbError::TIMEOUT_ID);
    assert_eq!(logid!(DbError::TIMEOUT_ID), DbError::TIMEOUT_ID);
}
