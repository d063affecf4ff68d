//! A best guess at the sections of a state, which has no lengths. Their marks can be typed as text too.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use memchr::memmem;

/// The marks before the levels, and those after them.
const BEFORE: [(&[u8], &str); 2] =
    [(b"MON\0", "the player as a monster"), (b"DGN\0", "dungeon layout")];
const AFTER: [(&[u8], &str); 4] = [
    (b"STAT", "timers, inventory, monsters in transit, spells"),
    (b"FRCH", "fruit names"),
    (b"OCLL", "object classes, discoveries, random generator"),
    (b"HIST", "history"),
];
/// A level's map has a fixed size, so the mark of its rooms confirms it.
const ROOMS_AT: usize = 13_631;

/// The offset and name of each section, in order.
pub(super) fn sections(state: &[u8]) -> Vec<(usize, String)> {
    let mut found = Vec::from([(0, String::from("version, turn, options, the player"))]);
    let add = |found: &mut Vec<(usize, String)>, marks: &[(&[u8], &str)]| {
        for (mark, name) in marks {
            let from = found.last().map_or(0, |(at, _)| *at);
            found.extend(
                memmem::find(&state[from..], mark).map(|at| (from + at, String::from(*name))),
            );
        }
    };
    add(&mut found, &BEFORE);
    let first = found.last().map_or(0, |(at, _)| *at);
    let levels = memmem::find_iter(state, b"LEVL").filter(|at| {
        *at > first && state.get(at + ROOMS_AT..).is_some_and(|rest| rest.starts_with(b"RDBT"))
    });
    found.extend(
        levels
            .take(256)
            .map(|at| (at, format!("level {} of dungeon {}", state[at + 5], state[at + 4]))),
    );
    add(&mut found, &AFTER);
    found
}
