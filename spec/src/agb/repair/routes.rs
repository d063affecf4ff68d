//! Finding the blocks of a damaged chain. Nothing is accepted that its CRC-32 does not confirm.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use savespec::checksum::{Checksum, Crc32};
use savespec::repair::Reach;
use savespec::storage::Memory;

use super::errors::{BadLink, Corrector};
use super::search::{BlockSearch, flipped};
use crate::agb::blocks::Blocks;
use crate::agb::chain::{Part, is_end};
use crate::agb::fields::{self, NEXT};
use crate::agb::layout::{BEFORE_BODY, Kind, SlotHeader};
use crate::agb::parse::is_blank;

/// A part as it was written.
#[derive(Clone, Default)]
pub(super) struct Recovered {
    pub bytes: Vec<u8>,
    pub blocks: Vec<u16>,
    /// What was wrong, apart from bad blocks.
    pub corrections: Vec<String>,
}

/// A block that is or may have been a data block.
struct Link<'a> {
    bytes: &'a [u8],
    is_bad: bool,
    /// The successor that it names, and those that one flipped bit would explain.
    successors: Vec<u16>,
}

impl<'a> Link<'a> {
    fn of(bytes: &'a [u8], search: &BlockSearch) -> Option<Self> {
        let kind = fields::kind(bytes);
        if is_blank(bytes) || kind.is_some_and(|kind| kind != Kind::Data) {
            return None;
        }
        let mut successors = vec![NEXT.get(bytes)?];
        if kind.is_none() {
            let in_pointer = |offset| NEXT.range().contains(&offset);
            let errors = search.errors(bytes, Reach::Bit, in_pointer);
            successors.extend(errors.iter().filter_map(|flips| NEXT.get(&flipped(bytes, flips))));
            successors.dedup();
        }
        Some(Self { bytes, is_bad: kind.is_none(), successors })
    }
}

/// The blocks of a medium that chains can lead through.
pub(super) struct Pool<'a> {
    blocks: &'a Blocks<Memory>,
    search: &'a BlockSearch,
    links: Vec<Option<Link<'a>>>,
}

impl<'a> Pool<'a> {
    pub fn new(blocks: &'a Blocks<Memory>, search: &'a BlockSearch, first: u16) -> Self {
        let all = blocks.medium.bytes().chunks_exact(blocks.size).zip(0..);
        let link = |(bytes, index): (_, u16)| Link::of(bytes, search).filter(|_| index >= first);
        Self { blocks, search, links: all.map(link).collect() }
    }

    /// The part of a header, allowing for bad blocks and for one wrong pointer, length or bit.
    pub fn recover(&self, header: &SlotHeader, part: Part) -> Option<Recovered> {
        let (first, len, crc) = part.claim(header);
        let start = Recovered { bytes: self.blocks.start_of(header, part), ..Recovered::default() };
        let corrector = Corrector::new(self.search, crc);
        let mut search = Search { pool: self, len, crc, corrector, budget: 0 };
        GUESSES.into_iter().find_map(|(relink, mend)| {
            search.budget = MOST_BYTES;
            search.extend(&mut start.clone(), first, relink, mend)
        })
    }
}

/// Where a search may assume one pointer to be wrong.
#[derive(Clone, Copy, PartialEq)]
enum Relink {
    Nowhere,
    Anywhere,
    InBadBlock,
}

/// What a search may assume to be wrong with the bytes that it has put together.
#[derive(Clone, Copy, PartialEq)]
enum Mend {
    Nothing,
    BadBlocks,
    Length,
    Bit,
}

/// The likeliest first.
const GUESSES: [(Relink, Mend); 6] = [
    (Relink::Nowhere, Mend::Nothing),
    (Relink::Nowhere, Mend::BadBlocks),
    (Relink::Nowhere, Mend::Length),
    (Relink::Anywhere, Mend::Nothing),
    (Relink::Nowhere, Mend::Bit),
    (Relink::InBadBlock, Mend::BadBlocks),
];

/// Bounds the time of a search, and the chance that a wrong route passes to under 1 in 10,000.
const MOST_BYTES: usize = 32 << 20;

struct Search<'a> {
    pool: &'a Pool<'a>,
    len: usize,
    crc: u32,
    corrector: Corrector<'a>,
    budget: usize,
}

impl<'a> Search<'a> {
    fn link(&self, block: u16) -> Option<&'a Link<'a>> {
        self.pool.links.get(usize::from(block))?.as_ref()
    }

    fn extend(
        &mut self,
        so_far: &mut Recovered,
        next: u16,
        relink: Relink,
        mend: Mend,
    ) -> Option<Recovered> {
        self.budget = self.budget.checked_sub(so_far.bytes.len().max(self.pool.blocks.size))?;
        if mend == Mend::Length && is_end(next) {
            return self.with_other_length(so_far);
        }
        let is_after_bad =
            so_far.blocks.last().and_then(|&last| self.link(last)).is_some_and(|last| last.is_bad);
        if mend != Mend::Length && so_far.bytes.len() >= self.len {
            // Few wrong routes end in the right place, which keeps costly corrections off them.
            let is_worth_it = mend != Mend::BadBlocks || is_end(next) || is_after_bad;
            return if is_worth_it { self.confirm(so_far, mend) } else { None };
        }
        if let Some(found) = self.through(so_far, next, relink, mend) {
            return Some(found);
        }
        if relink == Relink::Nowhere || (relink == Relink::InBadBlock && !is_after_bad) {
            return None;
        }
        let mut others = (0..self.pool.links.len() as u16).rev().filter(|&other| other != next);
        others.find_map(|other| {
            let mut found = self.through(so_far, other, Relink::Nowhere, mend)?;
            if !is_after_bad {
                found.corrections.push(format!("linked block {other} into its chain again"));
            }
            Some(found)
        })
    }

    fn through(
        &mut self,
        so_far: &mut Recovered,
        block: u16,
        relink: Relink,
        mend: Mend,
    ) -> Option<Recovered> {
        let link = self.link(block).filter(|_| !so_far.blocks.contains(&block))?;
        let len = so_far.bytes.len();
        so_far.bytes.extend(&link.bytes[BEFORE_BODY..]);
        so_far.blocks.push(block);
        let found =
            link.successors.iter().find_map(|&next| self.extend(so_far, next, relink, mend));
        so_far.bytes.truncate(len);
        so_far.blocks.pop();
        found
    }

    fn confirm(&mut self, so_far: &Recovered, mend: Mend) -> Option<Recovered> {
        let bytes = &so_far.bytes[..self.len];
        let mut corrections = Vec::new();
        let bytes = match mend {
            Mend::BadBlocks => self.corrector.correct(bytes, &self.bad_links(so_far))?,
            Mend::Bit => {
                corrections.push("corrected a flipped bit that its CRC-32 points at".into());
                self.corrector.correct_a_bit(bytes)?
            }
            _ => (Crc32::compute(bytes) == self.crc).then(|| bytes.into())?,
        };
        Some(Recovered { bytes, blocks: so_far.blocks.clone(), corrections })
    }

    fn bad_links(&self, route: &Recovered) -> Vec<BadLink<'a>> {
        let Blocks { payload, none, .. } = *self.pool.blocks;
        let inline = route.bytes.len() - route.blocks.len() * payload;
        let bad_link = |(index, &block): (usize, &u16)| {
            let bytes = self.link(block).filter(|link| link.is_bad)?.bytes;
            let next = route.blocks.get(index + 1).copied().unwrap_or(none);
            let start = inline + index * payload;
            Some(BadLink { block, bytes, next, place: start..self.len.min(start + payload) })
        };
        route.blocks.iter().enumerate().filter_map(bad_link).collect()
    }

    /// The bytes end where nothing but padding follows.
    fn with_other_length(&self, so_far: &Recovered) -> Option<Recovered> {
        let padding = so_far.bytes.iter().rev().take_while(|&&byte| byte == 0).count();
        let shortest = so_far.bytes.len() - padding;
        let of_shortest = Crc32::compute(&so_far.bytes[..shortest]);
        let crcs = core::iter::successors(Some(of_shortest), |&crc| Some(Crc32::resume(crc, &[0])));
        let len = shortest + crcs.take(padding + 1).position(|crc| crc == self.crc)?;
        // A header that was zeroed would pass for that of no bytes.
        let corrections = [format!("corrected a length from {} to {len}", self.len)].into();
        (len > 0).then(|| Recovered {
            bytes: so_far.bytes[..len].into(),
            blocks: so_far.blocks.clone(),
            corrections,
        })
    }
}
