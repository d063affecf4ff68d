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

#[test]
fn vortex() {
    use savespec_formats::vortex::layout::{HeaderSlot, Mode, ModeFile, SaveFile, Stream};
    seeded::<Mode>(6, 500);
    seeded::<ModeFile>(7, 300);
    seeded::<SaveFile>(8, 200);
    seeded::<Stream<HeaderSlot>>(9, 200);
}
