//! The same game without saves. What the other two add is measured from here.

#![no_std]
#![no_main]

use core::hint::black_box;

use savespec_gba_example::{SLOTS, announce, finish, world};

#[agb::entry]
fn main(_gba: agb::Gba) -> ! {
    announce("open");
    let level = black_box(1);
    for slot in 0..SLOTS.into() {
        black_box(&world(level, slot));
    }
    finish(level)
}
