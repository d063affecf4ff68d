//! The tutorial's code runs as a doc test; its program must declare the same.

#[test]
fn the_example_is_the_tutorial() {
    let example = include_str!("../../examples/png.rs");
    let declaration =
        &example[example.find("use savespec").unwrap()..example.find("fn main").unwrap()];
    assert!(include_str!("../../docs/tutorial.md").contains(declaration));
}
