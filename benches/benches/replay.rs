//! Replaying and checking NetHack logs.

use std::hint::black_box;
use std::io::Cursor;

use savespec::{Format, Limits};
use savespec_benches::{compare, peak_memory};
use savespec_formats::mdiff::{self, Dialect, Patcher};
use savespec_formats::nethack::layout::Line;
use savespec_formats::nethack::{Reader, check};
use savespec_snapshots::{dump, read};

const LIMITS: Limits = Limits::DEFAULT;
const STATES: u64 = 18_464;

fn state_lines(log: &[u8]) -> impl Iterator<Item = Line> {
    let lines =
        log.split_inclusive(|&byte| byte == b'\n').filter(|line| matches!(line[0], b'*' | b'~'));
    lines.map(|line| Line::from_bytes(line).unwrap())
}

/// Copies and hashes every state.
fn plain_replay(log: &[u8], mut visit: impl FnMut(&[u8])) {
    let (mut state, mut spare) = (Vec::new(), Vec::new());
    for line in state_lines(log) {
        match line {
            Line::Backup { payload, .. } => spare.clone_from(&payload.content().bytes),
            Line::Diff { payload } => drop(
                mdiff::apply_into(&state, &payload.content().bytes, &mut spare, &LIMITS).unwrap(),
            ),
            _ => {}
        }
        std::mem::swap(&mut state, &mut spare);
        visit(&state);
    }
}

fn replay(log: &[u8]) {
    let mut reader = Reader::new(log).unwrap();
    while black_box(reader.next_state().unwrap()).is_some() {}
}

/// The same changes to a state, and to one with nine times as much after it.
fn larger_states(log: &[u8]) {
    let (mut reader, mut states) = (Reader::new(Cursor::new(log)).unwrap(), Vec::<Vec<u8>>::new());
    reader.seek_state(STATES / 2).unwrap();
    while states.len() < 30 {
        let state = reader.next_state().unwrap().expect("30 states in a row of one length").bytes;
        states.retain(|earlier| earlier.len() == state.len());
        states.push(state.to_vec());
    }
    states.push(states[0].clone());
    let [mut small, mut large] = [0, 9].map(|copies| {
        let grown = |state: &[u8]| [state, &states[0].repeat(copies)].concat();
        let diffs: Vec<_> = states
            .windows(2)
            .map(|pair| mdiff::encode(&grown(&pair[0]), &grown(&pair[1]), Dialect::Beta3))
            .collect();
        let mut state = Patcher::new(grown(&states[0]));
        move || diffs.iter().for_each(|diff| assert!(state.apply(diff, &LIMITS).unwrap().confirmed))
    });
    let title = format!(
        "The same changes to a state of {} bytes, and to one ten times larger",
        states[0].len()
    );
    compare(
        &title,
        states.len() as u64 - 1,
        "diffs",
        &mut [("as it is", &mut small), ("ten times larger", &mut large)],
    );
}

fn main() {
    let log = read(dump("nethack/nh4-long.nhgame"));
    compare(
        "nh4-long, with every CRC checked",
        STATES,
        "states",
        &mut [
            ("Reader, one thread", &mut || replay(&log)),
            ("check of every line, all cores", &mut || {
                assert!(check(&log[..], &LIMITS).unwrap().is_sound())
            }),
            ("plain replayer, one thread", &mut || plain_replay(&log, |_| {})),
            ("extract of the last state", &mut || {
                drop(black_box(Reader::new(Cursor::new(&log)).unwrap().seek_last()))
            }),
        ],
    );

    println!("  peak memory: {}", peak_memory());
    larger_states(&log);
}
