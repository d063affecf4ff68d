//! Finding where in a file the medium starts.

use savespec::codec::Codec;
use savespec::{Format, Layout, Options, Result};

use super::container::LARGEST_CONTENT;
use super::form::block_form;
use super::layout::containers::VbaNext;
use super::layout::{BEFORE_BODY, CLOCK_SIZE, ConsoleHeader, GlobalHeader, Kind, SMALL_BLOCK};
use super::layout::{SaveFile, SwappedWords, Unparsed};
use super::{Chip, fields};

/// Where VBA-Next and the Retron 5 keep EEPROM.
pub(super) const VBA_NEXT_EEPROM: usize = VbaNext::FIELDS.eeprom.offset().unwrap();

/// The parameters of a [`SaveFile`] whose medium is [`Unparsed`].
pub(super) fn parameters(medium_size: usize, has_header: bool, has_clock: bool) -> [i128; 4] {
    [medium_size as i128, medium_size as i128, has_header.into(), has_clock.into()]
}

/// A file taken apart before the size of its medium is known, which is left in the filler. In
/// front of that is the number of bytes that come before the medium and are no header of a 3DS.
pub(super) fn locate(file: &[u8]) -> Result<(usize, SaveFile<Unparsed>)> {
    let whole = unwrap(file)?;
    let start = if whole.console_header.is_some() { None } else { later_start(file) };
    match start {
        Some(start) => Ok((start, unwrap(&file[start..])?)),
        None => Ok((0, whole)),
    }
}

fn unwrap(file: &[u8]) -> Result<SaveFile<Unparsed>> {
    let has_clock = file.len() % Chip::Eeprom512.size() == CLOCK_SIZE;
    let parameters = parameters(0, file.starts_with(ConsoleHeader::MAGIC), has_clock);
    SaveFile::from_bytes_with(file, &Options::DEFAULT.args(&parameters))
}

fn later_start(file: &[u8]) -> Option<usize> {
    match first_global_header(&file[..file.len().min(LARGEST_CONTENT)]) {
        Some(0) => None,
        // A medium whose own global header is ruined may be followed by a mirror image.
        Some(start) => block_form(&file[..start], None).is_none().then_some(start),
        None => {
            let eeprom =
                file.get(VBA_NEXT_EEPROM..).filter(|_| Some(file.len()) == VbaNext::SIZE)?;
            let is_there = block_form(file, None).is_none() && block_form(eeprom, None).is_some();
            is_there.then_some(VBA_NEXT_EEPROM)
        }
    }
}

/// Where a block with the magic of a global header starts, in either word order.
fn first_global_header(file: &[u8]) -> Option<usize> {
    let mut word = [0; 8];
    word[..GlobalHeader::MAGIC.len()].copy_from_slice(GlobalHeader::MAGIC);
    let swapped = SwappedWords::encode(&word);
    let (padding, swapped) = swapped.split_at(word.len() - GlobalHeader::MAGIC.len());
    let spellings = [(GlobalHeader::MAGIC, BEFORE_BODY), (swapped, BEFORE_BODY + padding.len())];
    let first = |(magic, offset): (&[u8], usize)| {
        let starts = memchr::memmem::find_iter(file, magic).filter_map(|at| at.checked_sub(offset));
        starts.into_iter().find(|&start| has_kind_of_global(&file[start..]))
    };
    spellings.into_iter().filter_map(first).min()
}

/// The magic alone is in the ROM of every game, too.
fn has_kind_of_global(rest: &[u8]) -> bool {
    let Some(block) = rest.get(..SMALL_BLOCK) else { return false };
    let is_global = |block: &[u8]| {
        fields::has_magic(block)
            && fields::KIND.get(block) == Some(Kind::Global)
            && fields::NEXT.get(block) == Some(0)
    };
    is_global(block) || is_global(&SwappedWords::encode(block))
}
