//! Sorting states into the game's line of play and all that does not belong to it: repeats, the
//! other side of a fork, and other games.

use alloc::collections::BTreeSet;

use savespec::{Limits, Result};

use super::chain::{Chain, Content, Link};
use super::input::{Evidence, Input, Pending};
use super::queue::{BEFORE_PAYLOAD, Queued};
use crate::mdiff::Patcher;
use crate::nethack::Variant;
use crate::nethack::origin::head_of;

/// Looking for the start of a fork replays the whole chain, so a log gets only this many tries.
const MOST_FORK_SEARCHES: u32 = 256;

/// Where a state belongs.
pub(super) enum Strand {
    /// It continues the game, after this input if the clocks single one out.
    Main(Option<Input>),
    /// It has been seen before, or lies behind the game.
    Repeat,
    /// It continues the side chain.
    Side,
}

/// A second line of play in the same file.
struct Side {
    chain: Chain,
    is_foreign: bool,
    /// How many links of the main chain come before it, as long as it can take their place.
    fork: Option<usize>,
}

#[derive(Default)]
pub(super) struct Strands {
    pub main: Chain,
    pub pending: Pending,
    side: Option<Side>,
    seen: BTreeSet<[u32; 2]>,
    fork_searches: u32,
    limits: Limits,
}

/// A hash of 64 bits. The pointer of a backup is left out, since it changes.
fn fingerprint(line: &Queued) -> [u32; 2] {
    let start = if line.raw().is_backup() { BEFORE_PAYLOAD } else { 0 };
    let payload = line.bytes.get(start..).unwrap_or_default();
    let (front, back) = payload.split_at(payload.len() / 2);
    [crc32fast::hash(front), crc32fast::hash(back)]
}

impl Strands {
    pub fn new(limits: Limits) -> Self {
        Self { limits, ..Self::default() }
    }

    /// Whether two lines of play are so close that input without a state may be of either.
    pub fn is_forked(&self) -> bool {
        self.side.as_ref().is_some_and(|side| side.fork.is_some())
    }

    pub fn is_side_foreign(&self) -> bool {
        self.side.as_ref().is_some_and(|side| side.is_foreign)
    }

    /// Whether a diff is confirmed by the last state of either chain.
    pub fn confirms(&mut self, content: &Content) -> bool {
        content.can_follow(&mut self.main.last, &self.limits)
            || self
                .side
                .as_mut()
                .is_some_and(|side| content.can_follow(&mut side.chain.last, &self.limits))
    }

    /// The input that leads from the last state of the game to this one, if the clocks single it out.
    pub fn input_of(&self, content: &Content) -> Option<Input> {
        self.pending.leading_to(content.elapsed(self.main.head()?, &self.limits)?)
    }

    /// The input to keep if they do not.
    pub fn known_input_of(&self, content: &Content) -> Input {
        let head = self.main.head().filter(|head| Variant::of(head).is_some());
        self.pending.as_far_as_known(head.and_then(|head| content.elapsed(head, &self.limits)))
    }

    /// `None` for a diff that no known state confirms.
    ///
    /// A checksum alone cannot tell, since a diff may overwrite all in which two states differ.
    pub fn strand_of(&mut self, line: &Queued, content: &Content) -> Result<Option<Strand>> {
        let limits = self.limits;
        let input = self.input_of(content);
        if input.is_none() && self.seen.contains(&fingerprint(line)) {
            return Ok(Some(Strand::Repeat));
        }
        let follows_main = content.can_follow(&mut self.main.last, &limits);
        if follows_main && input.is_some() {
            return Ok(Some(Strand::Main(input)));
        }
        let is_backup = matches!(content, Content::Backup(_));
        if let Some(side) = self.side.as_mut().filter(|side| !(side.is_foreign && is_backup))
            && content.can_follow(&mut side.chain.last, &limits)
            && (!follows_main
                || start_of_input(&self.pending, content, &side.chain.last, &limits).is_some())
        {
            return Ok(Some(Strand::Side));
        }
        if self.start_fork(content)? {
            return Ok(Some(Strand::Side));
        }
        Ok(match content {
            Content::Backup(state) if self.is_behind(state) => Some(Strand::Repeat),
            _ => follows_main.then_some(Strand::Main(None)),
        })
    }

    fn is_behind(&self, state: &[u8]) -> bool {
        let heads = head_of(state).zip(self.main.head());
        heads.is_some_and(|(own, last)| own.turn < last.turn && own.clock < last.clock)
    }

    fn start_fork(&mut self, content: &Content) -> Result<bool> {
        // After a loss the state in common may be among the lost, and is not worth looking for.
        if self.fork_searches == MOST_FORK_SEARCHES || self.pending.is_after_a_loss() {
            return Ok(false);
        }
        self.fork_searches += 1;
        let found = self.main.find_earlier(&self.limits, |state| {
            start_of_input(&self.pending, content, state, &self.limits).is_some()
                && content.can_follow(state, &self.limits)
        })?;
        let Some((links, state)) = found else { return Ok(false) };
        self.side =
            Some(Side { chain: Chain::starting_at(state), is_foreign: false, fork: Some(links) });
        Ok(true)
    }

    /// Makes the side chain that of another game, which the next backup starts.
    pub fn start_foreign(&mut self) {
        if !self.is_side_foreign() {
            self.side = Some(Side { chain: Chain::default(), is_foreign: true, fork: None });
        }
    }

    pub fn push_main(&mut self, line: Queued, content: Content, input: Input) -> Result<()> {
        self.pending = Pending::default();
        self.seen.insert(fingerprint(&line));
        self.main.push(Link { input, line: line.bytes, content, number: line.number }, &self.limits)
    }

    /// Adds to the side chain. Once that is the longer side of a fork, the two change places.
    pub fn push_side(&mut self, line: Queued, content: Content) -> Result<()> {
        let Some(side) = &mut self.side else { return Ok(()) };
        let start = start_of_input(&self.pending, &content, &side.chain.last, &self.limits);
        let input = start.map(|start| self.pending.split_off(start)).unwrap_or_default();
        self.pending.weigh(Evidence::Stray);
        self.seen.insert(fingerprint(&line));
        side.chain
            .push(Link { input, line: line.bytes, content, number: line.number }, &self.limits)?;
        if let Some(fork) = side.fork
            && side.chain.len() > self.main.len() - fork
        {
            self.main.exchange(fork, &mut side.chain);
            self.pending = Pending::default();
        }
        while side.chain.is_overfull() {
            side.fork = None;
            side.chain.pop_first(&self.limits)?;
        }
        Ok(())
    }

    /// Hands out the oldest link of the game, after which no fork can replace it.
    pub fn pop_first(&mut self) -> Result<Option<Link>> {
        if let Some(side) = &mut self.side {
            side.fork = side.fork.and_then(|links| links.checked_sub(1));
        }
        self.main.pop_first(&self.limits)
    }

    /// Weighs a state line that cannot be rebuilt by its clock, if it still tells that.
    pub fn weigh_lost(&mut self, content: Option<&Content>) {
        let (now, before) = self.pending.times();
        let elapsed = self.main.head().zip(content).and_then(|(mut head, content)| {
            head.clock = head.clock.wrapping_add(before);
            content.elapsed(head, &self.limits)
        });
        self.pending.weigh(match elapsed {
            None => Evidence::Unreadable,
            Some(elapsed) if elapsed == now.wrapping_sub(before) => Evidence::Agrees,
            Some(_) => Evidence::Disagrees,
        });
    }
}

/// Where the pending input starts that leads from `state` to `content`.
fn start_of_input(
    pending: &Pending,
    content: &Content,
    state: &Patcher,
    limits: &Limits,
) -> Option<usize> {
    pending.start_of_last(content.elapsed(head_of(state.bytes())?, limits)?)
}
