//! Each misuse is one clear compile error. `TRYBUILD=overwrite` records new messages.

#[test]
fn misuse_does_not_compile() {
    trybuild::TestCases::new().compile_fail("ui/*.rs");
}
