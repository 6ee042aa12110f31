//! The derive on enums of every shape, with every kind of name, however they are produced.

#![expect(dead_code, reason = "the derive never reads a variant's fields")]

use std::fmt::Debug;

use logid::{ErrorLogId, LogId, catalogue};

use crate::derive::ids;

#[test]
fn it_sits_beside_thiserror_on_tuple_and_struct_variants() {
    #[derive(Debug, thiserror::Error, ErrorLogId)]
    #[logid(prefix = "LOAD")]
    enum LoadError {
        #[error("cannot read")]
        Io(#[from] std::io::Error),
        #[error("bad line {line}")]
        Syntax { line: u32 },
        #[error(transparent)]
        Inner(#[from] LogId),
    }

    let syntax = LoadError::Syntax { line: 7 };
    assert_eq!(syntax.to_string(), "bad line 7");
    assert_eq!(
        ids([
            std::io::Error::other("").into(),
            syntax,
            LoadError::IO_ID.into()
        ]),
        "LOAD-E0001 LOAD-E0002 LOAD-E0003"
    );
}

#[test]
fn an_empty_enum_has_no_ids() {
    #[derive(ErrorLogId)]
    enum Never {}

    assert!(Never::try_from("E1".parse::<LogId>().unwrap()).is_err());
}

#[test]
fn generics_of_every_kind_are_kept() {
    #[derive(ErrorLogId)]
    #[logid(prefix = "GEN")]
    enum Generic<'a, 'b: 'a, T: ?Sized = str, const N: usize = 2>
    where
        T: Debug,
    {
        Borrowed(&'a &'b T),
        Array([u8; N]),
    }

    let variants: [Generic; 2] = [Generic::Borrowed(&"text"), Generic::Array([0, 0])];
    assert_eq!(ids(variants), "GEN-E0001 GEN-E0002");
    assert_eq!(ids([<Generic>::ARRAY_ID]), "GEN-E0002");
}

#[test]
fn self_in_a_bound_still_means_the_enum() {
    trait Marked {}
    trait PartOf<Whole> {}

    #[derive(ErrorLogId)]
    #[logid(prefix = "SELF")]
    enum Bounded<T: PartOf<Self>>
    where
        Self: Marked,
        (Self,): Sized,
    {
        Part(T),
    }
    impl Marked for Bounded<u8> {}
    impl PartOf<Bounded<u8>> for u8 {}

    assert_eq!(LogId::from(Bounded::Part(1_u8)).to_string(), "SELF-E0001");
}

#[test]
fn variants_may_take_the_names_that_generated_code_uses() {
    #[derive(Debug, PartialEq, ErrorLogId)]
    #[logid(prefix = "NAME")]
    #[expect(non_camel_case_types)]
    enum r#enum {
        Error,
        Ok,
        Err,
        None,
        r#type,
        from,
        log_id,
    }
    use r#enum::*;

    assert_eq!(r#enum::try_from(r#enum::ERROR_ID).ok(), Some(Error));
    assert_eq!(
        ids([r#type, from, log_id]),
        "NAME-E0005 NAME-E0006 NAME-E0007"
    );
    assert_eq!(catalogue::lookup(r#type).unwrap().name(), "enum::type");
}

#[test]
fn a_macro_may_supply_any_part_of_the_enum() {
    macro_rules! declare {
        ($visibility:vis $name:ident, $prefix:expr, $level:meta, $number:expr, $doc:expr, $help:literal, $variant:ident) => {
            #[derive(ErrorLogId)]
            #[logid(prefix = $prefix)]
            $visibility enum $name {
                #[doc = $doc]
                #[logid($level, number = $number, help = $help)]
                $variant,
                Next,
            }
        };
    }
    declare!(pub(crate) Made, "MACRO", warn, 7, "A summary.", "A hint.", Given);

    let record = catalogue::lookup(Made::GIVEN_ID).unwrap();
    assert_eq!(ids([Made::Given, Made::Next]), "MACRO-W0007 MACRO-E0008");
    assert_eq!(
        (record.summary(), record.help()),
        ("A summary.", Some("A hint."))
    );
}

#[test]
fn a_macro_may_put_the_derive_on_its_callers_enum() {
    macro_rules! with_ids {
        ($item:item) => {
            #[cfg_attr(test, derive(ErrorLogId), logid(prefix = "WRAP"))]
            $item
        };
    }
    with_ids! {
        #[non_exhaustive]
        #[repr(u8)]
        enum Wrapped {
            Unit = 4_u8,
            Tuple(u8) = (9),
            Struct {},
        }
    }

    assert_eq!(
        ids([Wrapped::Unit, Wrapped::Tuple(0), Wrapped::Struct {}]),
        "WRAP-E0004 WRAP-E0009 WRAP-E0010"
    );
}
