//! Seeded faults of every kind in the cases. No repair may hold what the original game lacks.

use std::ops::Range;

use fastrand::Rng;
use savespec::{Finding, Limits};

use crate::*;

const FAULTS: u64 = 1000;

/// A kind of fault. It gets the lines of the log, and those of another game.
type Fault = fn(&mut Vec<Vec<u8>>, &[Vec<u8>], &mut Rng);

const KINDS: &[(&str, Fault)] = &[
    ("a ruined diff", |log, _, random| {
        let diffs =
            (0..log.len()).filter(|&index| log[index].starts_with(b"~") && log[index].len() < 100);
        let index = random.choice(diffs.collect::<Vec<_>>()).unwrap();
        let line = &mut log[index];
        let at = random.usize(1..line.len() - 6);
        line[at..at + 5].fill_with(|| random.alphanumeric() as u8);
    }),
    ("zeros", |log, _, random| {
        let mut bytes = log.concat();
        let zeros = run(0..bytes.len(), 600, random);
        bytes[zeros].fill(0);
        *log = vec![bytes];
    }),
    ("repeated lines", |log, _, random| {
        let repeated = run(3..log.len(), 40, random);
        let at = if random.bool() { repeated.end } else { random.usize(repeated.end..=log.len()) };
        log.splice(at..at, log[repeated].to_vec());
    }),
    ("missing lines", |log, _, random| drop(log.drain(run(4..log.len() - 6, 12, random)))),
    ("another game put in", |log, other, random| {
        let at = random.usize(3..=log.len());
        log.splice(at..at, other[3..random.usize(4..other.len())].to_vec());
    }),
    ("another game written over the end", |log, other, random| {
        log.truncate(random.usize(4..log.len()));
        log.extend_from_slice(&other[3..random.usize(4..other.len())]);
    }),
    ("two games", |log, other, random| {
        log.truncate(random.usize(4..=log.len()));
        log.extend_from_slice(other);
    }),
    ("a changed header", |log, _, random| {
        let line = &mut log[random.usize(..3)];
        let at = random.usize(..line.len());
        line[at] = random.u8(..);
    }),
    ("wrapping", |log, _, random| {
        let width = random.usize(64..1000);
        for line in log {
            line.pop();
            *line = line.chunks(width).flat_map(|piece| [piece, b"\n"].concat()).collect();
        }
    }),
    ("blanks", |log, _, random| {
        for line in log {
            let at = [0, line.len() - 1][random.usize(..2)];
            line.splice(at..at, b"  "[random.usize(..=2)..].iter().copied());
        }
    }),
];

fn run(within: Range<usize>, longest: usize, random: &mut Rng) -> Range<usize> {
    let start = random.usize(within.clone());
    start..within.end.min(start + random.usize(1..=longest))
}

/// Each state with the input that follows it.
fn groups(log: &[u8]) -> Vec<(u32, Vec<u8>)> {
    let mut inputs: Vec<Vec<u8>> = Vec::new();
    for line in lines(log).skip(3) {
        match is_state(line) {
            true => inputs.push(Vec::new()),
            false => inputs.last_mut().unwrap().extend(line),
        }
    }
    let states = states(log);
    assert_eq!(states.len(), inputs.len());
    states.into_iter().zip(inputs).collect()
}

/// Fails unless each state is the original's, in its order, and the input after it is what was
/// played next. Returns how many bytes of the original's input lie before the end of the repair.
fn reach(repaired: &[u8], original: &[(u32, Vec<u8>)]) -> Result<usize, &'static str> {
    let mut rest = original;
    let mut reached = 0;
    for (state, input) in groups(repaired) {
        let index = rest.iter().position(|(own, _)| *own == state).ok_or("a state was invented")?;
        let mut played = rest[index..].iter().flat_map(|(_, input)| input);
        if !input.iter().all(|byte| played.next() == Some(byte)) {
            return Err("input was invented");
        }
        let before = &original[..original.len() - rest.len() + index];
        reached = before.iter().map(|(_, input)| input.len()).sum::<usize>() + input.len();
        rest = &rest[index + 1..];
    }
    Ok(reached)
}

#[test]
fn no_repair_holds_a_state_or_an_input_that_the_game_lacks() {
    let split = |log: &[u8]| lines(log).map(Vec::from).collect::<Vec<_>>();
    let logs = [case("base"), case("base2")];
    let originals = logs.each_ref().map(|log| groups(log));
    // The search for one wrong character has tests of its own, and would take minutes here.
    let mut limits = Limits::DEFAULT;
    limits.max_payload = 64 << 10;
    let ends = [0, 1].map(|which| reach(&logs[which], &originals[which]).unwrap());
    let mut wrong = Vec::new();
    let mut whole = vec![0; KINDS.len()];
    for seed in 0..FAULTS {
        let mut random = Rng::with_seed(seed);
        let which = usize::from(random.u8(..4) == 0);
        let kind = seed as usize % KINDS.len();
        let mut damaged = split(&logs[which]);
        KINDS[kind].1(&mut damaged, &split(&logs[1 - which]), &mut random);
        let mut out = std::io::Cursor::new(Vec::new());
        let outcome =
            match savespec_formats::nethack::repair(&damaged.concat()[..], &mut out, &limits) {
                // Zeros may take the only backup.
                Err(_) if KINDS[kind].0 == "zeros" => continue,
                Err(_) => Err("it was refused"),
                Ok(_) if findings(out.get_ref()).iter().any(Finding::is_error) => {
                    Err("it is damaged")
                }
                Ok(_) => reach(out.get_ref(), &originals[which]),
            };
        match outcome {
            Ok(reached) => whole[kind] += usize::from(reached == ends[which]),
            Err(cause) => wrong.push(format!("seed {seed}, {}: {cause}", KINDS[kind].0)),
        }
    }
    for ((kind, _), whole) in KINDS.iter().zip(&whole) {
        println!("{kind}: {whole} of {} reach the end of the game", FAULTS as usize / KINDS.len());
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
