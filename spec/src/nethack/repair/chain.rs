//! A line of play: states that follow from each other, with the input between them.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use savespec::{Limits, Result};

use super::input::Input;
use crate::mdiff::{self, Patcher};
use crate::nethack::layout::StateHead;
use crate::nethack::origin::head_of;

/// A fork is noticed up to this many states, and this many bytes of lines, after it began.
const MOST_LINKS: usize = 1024;
const MOST_BYTES: usize = 8 << 20;

/// What a state line holds.
pub(super) enum Content {
    Backup(Vec<u8>),
    Diff(Vec<u8>),
}

impl Content {
    /// Whether it can come after `state`, which for a diff its checksum must confirm.
    pub fn can_follow(&self, state: &mut Patcher, limits: &Limits) -> bool {
        match self {
            Self::Backup(_) => true,
            Self::Diff(diff) => state.confirms(diff, limits, &mut 0),
        }
    }

    pub fn apply(&self, state: &mut Patcher, limits: &Limits) -> Result<()> {
        match self {
            Self::Backup(bytes) => state.reset(bytes),
            Self::Diff(diff) => drop(state.apply(diff, limits)?),
        }
        Ok(())
    }

    /// The time that it adds to a state with this head. A diff tells that even if it cannot be
    /// applied, since the clock comes before all that differs between two states.
    pub fn elapsed(&self, before: StateHead, limits: &Limits) -> Option<u64> {
        let after = match self {
            Self::Backup(bytes) => head_of(bytes),
            Self::Diff(diff) => {
                let mut head = savespec::Format::to_bytes(&before).ok()?;
                let mut written = Vec::new();
                let _runs_off_the_head = mdiff::apply_into(&head, diff, &mut written, limits);
                head.iter_mut().zip(&written).for_each(|(old, new)| *old = *new);
                head_of(&head).filter(|_| !written.is_empty())
            }
        };
        after.map(|after| after.clock.wrapping_sub(before.clock))
    }
}

/// A state line with the input that led to it.
pub(super) struct Link {
    pub input: Input,
    pub line: Vec<u8>,
    pub content: Content,
    /// The number of the line in the damaged log.
    pub number: u64,
}

impl Link {
    fn size(&self) -> usize {
        let (Content::Backup(content) | Content::Diff(content)) = &self.content;
        self.input.bytes().len() + self.line.len() + content.len()
    }
}

/// The latest links of a line of play. They are held back while another line may outgrow them.
#[derive(Default)]
pub(super) struct Chain {
    /// The states before the first link and after the last.
    first: Patcher,
    pub last: Patcher,
    links: VecDeque<Link>,
    size: usize,
}

impl Chain {
    pub fn starting_at(state: Patcher) -> Self {
        Self { first: state.clone(), last: state, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.links.len()
    }

    pub fn head(&self) -> Option<StateHead> {
        head_of(self.last.bytes())
    }

    pub fn push(&mut self, link: Link, limits: &Limits) -> Result<()> {
        link.content.apply(&mut self.last, limits)?;
        self.size += link.size();
        self.links.push_back(link);
        Ok(())
    }

    pub fn is_overfull(&self) -> bool {
        self.len() > MOST_LINKS || self.size > MOST_BYTES
    }

    pub fn pop_first(&mut self, limits: &Limits) -> Result<Option<Link>> {
        let Some(link) = self.links.pop_front() else { return Ok(None) };
        link.content.apply(&mut self.first, limits)?;
        self.size -= link.size();
        Ok(Some(link))
    }

    /// The latest state before the last one that passes `test`, with the number of links up to it.
    pub fn find_earlier(
        &self,
        limits: &Limits,
        mut test: impl FnMut(&mut Patcher) -> bool,
    ) -> Result<Option<(usize, Patcher)>> {
        let mut state = self.first.clone();
        let mut found = None;
        for (index, link) in self.links.iter().enumerate() {
            if test(&mut state) {
                found = Some((index, state.clone()));
            }
            link.content.apply(&mut state, limits)?;
        }
        Ok(found)
    }

    /// Exchanges the links from `at` on for those of `other`, which starts at that state.
    pub fn exchange(&mut self, at: usize, other: &mut Self) {
        let own = self.links.split_off(at);
        let own_size: usize = own.iter().map(Link::size).sum();
        self.links.append(&mut other.links);
        self.size = self.size - own_size + other.size;
        other.links = own;
        other.size = own_size;
        core::mem::swap(&mut self.last, &mut other.last);
    }
}
