//! Misuse of a macro is an error at the offending token that says what to do instead.

#[test]
#[rustversion::attr(
    not(stable(1.95)),
    ignore = "the expected messages are worded as Rust 1.95 words them"
)]
fn mistakes() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
