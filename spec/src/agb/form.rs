//! Finding the block size and the word order of a medium, neither of which is stored.

use alloc::vec;
use alloc::vec::Vec;

use savespec::codec::Codec;

use super::bad_dump::{BadDump, stuck_bit};
use super::fields::{self, COVERED_FROM, CRC, KIND, SLOTS};
use super::layout::{BEFORE_BODY, Kind, SMALL_BLOCK, SwappedWords};
use super::repair::global;
use super::{Chip, Identity};

/// The blocks at the start in which slot headers are looked for.
const LOOKED_AT: usize = 6;
/// In how many of its 80 constant bits a block may differ from a global header, and still be one.
const MOST_WRONG_BITS: u32 = 4;

/// How a file's blocks are stored.
#[derive(Clone, Copy, Debug)]
pub(super) struct BlockForm {
    pub block_size: usize,
    pub is_swapped: bool,
    /// Whether block 0 is a good global header.
    pub is_certain: bool,
}

/// What speaks for a form, from the strongest sign to the weakest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Evidence {
    has_good_global: bool,
    good_headers: usize,
    starts_as_global: bool,
    /// Blocks that start as a slot header does, whatever their CRC is.
    apparent_headers: usize,
    /// Whether block 0 has its CRC once its constant bytes are put right.
    has_global_crc: bool,
    has_good_data: bool,
}

impl Evidence {
    fn of(medium: &[u8], block_size: usize, readable_bits: u8) -> Self {
        let mut blocks = medium.chunks_exact(block_size);
        let first = blocks.next().unwrap_or_default();
        let headers = blocks.clone().take(LOOKED_AT - 1);
        let is = |block: &[u8], kind| fields::kind(block) == Some(kind);
        let [global, slot] = constant_starts();
        let wrong_bits = |block: &[u8], start: &[u8]| {
            let pairs = block.get(..start.len())?.iter().zip(start).skip(COVERED_FROM);
            Some(
                pairs.map(|(is, should)| ((is ^ should) & readable_bits).count_ones()).sum::<u32>(),
            )
        };
        // If the one set bit of a header's kind is stuck, blank memory starts as a header too.
        // There the CRC equals the kind.
        let is_filled = |block: &[u8]| block[CRC.range()] == block[KIND.range()];
        Self {
            has_good_global: fields::is_global(first),
            good_headers: headers.clone().filter(|block| is(block, Kind::Slot)).count(),
            starts_as_global: fields::has_magic(medium)
                || wrong_bits(medium, &global).is_some_and(|bits| bits <= MOST_WRONG_BITS),
            apparent_headers: headers
                .filter(|block| wrong_bits(block, &slot) == Some(0) && !is_filled(block))
                .count(),
            has_global_crc: global::shown_identity(first)
                .is_some_and(|shown| global::confirms(first, &shown)),
            has_good_data: blocks.any(|block| is(block, Kind::Data)),
        }
    }

    fn shows_a_medium(&self) -> bool {
        self.good_headers > 0 || self.starts_as_global
    }
}

/// How every global header starts, and every slot header. The CRC in front is of no account.
fn constant_starts() -> [Vec<u8>; 2] {
    let mut global = vec![0; SMALL_BLOCK];
    fields::put_global(&mut global, &Identity::new([0; 32], 0));
    global.truncate(SLOTS.range().start);
    let mut slot = vec![0; BEFORE_BODY];
    KIND.set(&mut slot, &Kind::Slot).expect("the kind comes before the body");
    [global, slot]
}

/// The form of blocks under which the medium makes most sense, if it makes any.
pub(super) fn block_form(body: &[u8], chip: Option<Chip>) -> Option<BlockForm> {
    let body = &body[..body.len().min(Chip::Flash128k.size())];
    // What follows a smaller medium may come from elsewhere than the faulty reader.
    let readable_bits = match stuck_bit(&body[..body.len().min(Chip::Eeprom8k.size())]) {
        Some(BadDump::StuckBit { bit, .. }) => !(1 << bit),
        _ => u8::MAX,
    };
    // Of equals the last is taken, so the commonest form comes last.
    let sizes =
        chip.map_or([Chip::Flash64k, Chip::Sram32k], |chip| [chip; 2]).map(Chip::block_size);
    let swapped = SwappedWords::encode(body);
    let forms =
        [(true, &swapped[..]), (false, body)].into_iter().flat_map(|(is_swapped, medium)| {
            sizes.map(|block_size| {
                let evidence = Evidence::of(medium, block_size, readable_bits);
                (
                    evidence,
                    BlockForm { block_size, is_swapped, is_certain: evidence.has_good_global },
                )
            })
        });
    let likely = forms.filter(|(evidence, _)| evidence.shows_a_medium());
    likely.max_by_key(|(evidence, _)| *evidence).map(|(_, form)| form)
}
