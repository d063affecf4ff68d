//! Both round trips of every format's declarations.

use savespec::roundtrip::seeded;
use savespec_formats::nethack;

#[test]
fn nethack() {
    seeded::<nethack::layout::Header>(1, 300);
    seeded::<nethack::layout::Line>(2, 2000);
    seeded::<nethack::layout::Log>(3, 200);
}

#[test]
fn agb() {
    seeded::<savespec_formats::agb::layout::SmallBlocks>(4, 300);
}

#[test]
fn proffie() {
    seeded::<savespec_formats::proffie::layout::SaveFile>(5, 300);
}
