//! The store's access to the declared fields of a block.
//!
//! The general reader would bring the schema and the words of its errors into a game's ROM. Every
//! place here comes from the declarations, and a test compares the results with the general reader's.

use savespec::checksum::Checksum;
use savespec::{FixedField, Layout, Padding};

use super::Identity;
use super::layout::{BEFORE_BODY, Block, Crc16, GlobalHeader, Kind, SlotHeader, State};

pub(super) const CRC: FixedField<u16> = Block::FIELDS.crc.fixed();
pub(super) const KIND: FixedField<Kind> = Block::FIELDS.kind.fixed();
pub(super) const NEXT: FixedField<u16> = Block::FIELDS.next.fixed();
/// Where the bytes start that a block's CRC covers.
pub(super) const COVERED_FROM: usize = KIND.range().start;

pub(super) const SLOTS: FixedField<u16> = GlobalHeader::FIELDS.slots.fixed().shifted(BEFORE_BODY);
pub(super) const GAME_ID: core::ops::Range<usize> =
    GlobalHeader::FIELDS.game_id.fixed().shifted(BEFORE_BODY).range();

pub(super) const STATE: FixedField<State> = SlotHeader::FIELDS.state.fixed().shifted(BEFORE_BODY);
/// Where the metadata starts in the block of a slot header.
pub(super) const INLINE_FROM: usize = BEFORE_BODY + SlotHeader::FIELDS.metadata.offset().unwrap();

/// Reads and writes a slot header by the fields that have a fixed place. A field that is missing
/// here fails to compile.
macro_rules! slot_header_fields {
    ($($field:ident),*) => {
        /// The slot header in a block, whatever the block's CRC and kind are.
        pub(super) fn unchecked_header(block: &[u8]) -> Option<SlotHeader> {
            let (fixed, inline) = block.split_first_chunk::<INLINE_FROM>()?;
            let body = &fixed[BEFORE_BODY..];
            Some(SlotHeader {
                $($field: const { SlotHeader::FIELDS.$field.fixed() }.get(body)?,)*
                metadata: Padding::new(inline),
            })
        }

        /// Makes a sealed block of `header`. `None` says that its metadata does not fit.
        pub(super) fn put_header(block: &mut [u8], header: &SlotHeader) -> Option<()> {
            block.fill(0);
            let (fixed, inline) = block.split_first_chunk_mut::<INLINE_FROM>()?;
            let body = &mut fixed[BEFORE_BODY..];
            $(const { SlotHeader::FIELDS.$field.fixed() }.set(body, &header.$field)?;)*
            put_start(inline, header.metadata.bytes())?;
            seal(block, Kind::Slot)
        }
    };
}
slot_header_fields!(
    state,
    slot,
    data_block,
    metadata_block,
    reserved,
    generation,
    data_crc,
    data_len,
    metadata_len,
    metadata_crc
);

/// How a block's stored CRC differs from that of its bytes.
pub(super) fn crc_difference(block: &[u8]) -> Option<u16> {
    Some(CRC.get(block)? ^ Crc16::compute(block.get(COVERED_FROM..)?))
}

/// The kind of a good block.
pub(super) fn kind(block: &[u8]) -> Option<Kind> {
    KIND.get(block).filter(|_| crc_difference(block) == Some(0))
}

/// The slot header in a good block.
pub(super) fn header(block: &[u8]) -> Option<SlotHeader> {
    if kind(block)? == Kind::Slot { unchecked_header(block) } else { None }
}

/// Whether a block starts as a slot header, and does not have its CRC.
pub(super) fn is_bad_header(block: &[u8]) -> bool {
    KIND.get(block) == Some(Kind::Slot) && crc_difference(block) != Some(0)
}

/// Whether the body of a block starts as a global header, whatever is wrong with the rest.
pub(super) fn has_magic(block: &[u8]) -> bool {
    block.get(BEFORE_BODY..).is_some_and(|body| body.starts_with(GlobalHeader::MAGIC))
}

/// Whether it is a good global header.
pub(super) fn is_global(block: &[u8]) -> bool {
    has_magic(block) && kind(block) == Some(Kind::Global)
}

/// The identity that a block has if it is a global header. More than 255 slots give none.
pub(super) fn unchecked_identity(block: &[u8]) -> Option<Identity> {
    Some(Identity::new(block.get(GAME_ID)?.try_into().ok()?, SLOTS.get(block)?.try_into().ok()?))
}

/// Makes a sealed global header.
pub(super) fn put_global(block: &mut [u8], identity: &Identity) -> Option<()> {
    block.fill(0);
    put_start(block.get_mut(BEFORE_BODY..)?, GlobalHeader::MAGIC)?;
    SLOTS.set(block, &identity.slots.into())?;
    put_start(block.get_mut(GAME_ID)?, &identity.game_id)?;
    seal(block, Kind::Global)
}

/// Makes a sealed data block.
pub(super) fn put_data(block: &mut [u8], payload: &[u8], next: u16) -> Option<()> {
    block.fill(0);
    NEXT.set(block, &next)?;
    put_start(block.get_mut(BEFORE_BODY..)?, payload)?;
    seal(block, Kind::Data)
}

fn put_start(room: &mut [u8], bytes: &[u8]) -> Option<()> {
    room.get_mut(..bytes.len()).map(|start| start.copy_from_slice(bytes))
}

fn seal(block: &mut [u8], kind: Kind) -> Option<()> {
    KIND.set(block, &kind)?;
    CRC.set(block, &Crc16::compute(block.get(COVERED_FROM..)?))
}

#[cfg(test)]
mod tests {
    use alloc::vec;

    use super::super::layout::Body;
    use super::super::parse::parse;
    use super::*;

    #[test]
    fn agrees_with_the_general_reader_and_writer() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut headers = 0;
        for size in [128, 144, 4096].repeat(100) {
            let mut block = vec![0; size];
            random.fill(&mut block[BEFORE_BODY..random.clone().usize(BEFORE_BODY..=size)]);
            block[STATE.range().start] %= 4;
            seal(&mut block, Kind::Slot).unwrap();
            let read = header(&block);
            assert_eq!(read, parse(&block).and_then(Block::into_slot_header));
            if let Some(read) = read {
                let mut written = vec![1; size];
                put_header(&mut written, &read).unwrap();
                assert_eq!(written, block);
                headers += 1;
            }

            let identity = Identity::new(core::array::from_fn(|_| random.u8(..)), random.u8(..));
            put_global(&mut block, &identity).unwrap();
            assert_eq!(Identity::of(&parse(&block).unwrap()), Some(identity));
            assert_eq!(unchecked_identity(&block), Some(identity));

            let payload = vec![random.u8(..); size - BEFORE_BODY];
            put_data(&mut block, &payload, 258).unwrap();
            assert_eq!(parse(&block), Some(Block { next: 258, ..Block::new(Body::Data(payload)) }));
        }
        assert!(headers > 200);
    }
}
