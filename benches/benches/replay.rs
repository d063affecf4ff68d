//! Replaying and checking NetHack logs.

use std::hint::black_box;
use std::io::Cursor;

use savespec::checksum::{Checksum, Crc32};
use savespec::mru::{Decoder, Encoder};
use savespec::{Format, Limits};
use savespec_benches::{compare, peak_memory};
use savespec_formats::mdiff::layout::Beta3;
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

fn commands(diff: &[u8]) -> impl Iterator<Item = Beta3<'_>> {
    Decoder::<Beta3>::new(Dialect::from_prefix(diff).unwrap().1).map(|coded| coded.unwrap().command)
}

fn seeks(diff: &[u8]) -> bool {
    commands(diff).any(|command| matches!(command, Beta3::Seek { .. }))
}

/// A state, and diffs without seeks that lead back to it: the game's in a row, and one of ours.
fn cycle(log: &[u8]) -> (Vec<u8>, Vec<Vec<u8>>) {
    let mut reader = Reader::new(Cursor::new(log)).unwrap();
    let mut first = reader.seek_state(STATES / 2).unwrap().bytes.to_vec();
    let mut diffs = Vec::new();
    while let Some(line) = reader.next_line().unwrap() {
        let state = reader.state().unwrap().bytes;
        match line {
            Line::Diff { payload } if !seeks(&payload.content().bytes) => {
                diffs.push(payload.content().bytes.clone())
            }
            Line::Diff { .. } | Line::Backup { .. } => (first, diffs) = (state.into(), Vec::new()),
            _ => continue,
        }
        if diffs.len() == 50 {
            diffs.push(mdiff::encode(state, &first, Dialect::Beta3));
            if !seeks(&diffs[50]) {
                return (first, diffs);
            }
        }
    }
    panic!("the log has no such cycle")
}

/// The same commands for a state with `tail` after it.
fn lengthened(diff: &[u8], new: &[u8], tail: &[u8]) -> Vec<u8> {
    let mut encoder = Encoder::<Beta3>::new();
    for mut command in commands(diff) {
        if let Beta3::EofCrc32 { crc, copy } = &mut command {
            (*crc, *copy) = (Crc32::compute(&[new, tail].concat()), *copy + tail.len() as u64);
        }
        encoder.push(&command).unwrap();
    }
    [Dialect::Beta3.to_bytes().unwrap(), encoder.finish()].concat()
}

fn larger_states(log: &[u8]) {
    let (first, diffs) = cycle(log);
    let [mut small, mut large] = [0, 9].map(|copies| {
        let (tail, mut state) = (first.repeat(copies), first.clone());
        let diffs: Vec<_> = diffs
            .iter()
            .map(|diff| {
                state = mdiff::apply(&state, diff).unwrap();
                lengthened(diff, &state, &tail)
            })
            .collect();
        let mut state = Patcher::new([state, tail].concat());
        move || diffs.iter().for_each(|diff| assert!(state.apply(diff, &LIMITS).unwrap().confirmed))
    });
    compare(
        &format!("The same diffs on a state of {} bytes, and on one ten times larger", first.len()),
        diffs.len() as u64,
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
