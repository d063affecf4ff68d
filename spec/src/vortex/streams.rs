//! The streams of a document, whatever their payloads hold.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use savespec::checksum::Checksum;
use savespec::codec::{Codec, Lz4Block};
use savespec::{Error, ErrorKind, Layout, Result};

use super::Document;
use super::layout::{Djb2, Mode, Stream};
use super::plan::part;
use super::salvage::Frame;
use crate::Account;

impl Document {
    /// The slots of an image, or else the whole file.
    fn places(&self) -> Vec<Range<usize>> {
        let whole = 0..self.bytes.len();
        self.image().map_or_else(|| vec![whole], |image| image.plan.slots())
    }

    /// The decompressed payload of a slot, which need not be named if there is only one.
    pub(super) fn payload(&self, slot: Option<usize>) -> Result<Vec<u8>> {
        let places = self.places();
        let index = slot.or((places.len() == 1).then_some(0)).ok_or_else(|| {
            let message = "say which slot with --slot: 0 is the header, and 1 the first mode";
            Error::new(ErrorKind::Usage, message)
        })?;
        let place = places.get(index).ok_or_else(|| {
            Error::new(ErrorKind::Absent, format_args!("the last slot is {}", places.len() - 1))
        })?;
        let frame = Frame::of(part(&self.bytes, place.clone())).filter(Frame::verifies);
        let frame = frame.ok_or_else(|| {
            let message = "the stream is blank, cut off or has a wrong hash";
            Error::new(ErrorKind::Checksum, message).at(place.start as u64)
        })?;
        match frame.flags.compressed() {
            true => Lz4Block::decode(frame.stored, None, self.limits.max_payload),
            false => Ok(frame.stored.into()),
        }
    }

    /// Gives each stream that is in use the hash of the payload that it has.
    pub(super) fn reseal(&mut self) -> Result<Account> {
        let mut account = Account::default();
        let places = self.places();
        for (index, place) in places.iter().enumerate() {
            // The header has its new hash by now, so its count can be trusted.
            let counted = self.image().and_then(|image| image.header()).map(|it| it.mode_count);
            if index > counted.unwrap_or(0).into() {
                break;
            }
            let frame = Frame::of(part(&self.bytes, place.clone()));
            let whole = frame.filter(|frame| frame.size > 0 && !frame.is_cut());
            let Some(frame) = whole.filter(|frame| !frame.verifies()) else { continue };
            let hash = Djb2::compute(frame.stored);
            Stream::<Mode>::FIELDS.hash.set(&mut self.bytes[place.start..], &hash)?;
            match places.len() {
                1 => account.did("computed the hash anew"),
                _ => account.did(format_args!("computed the hash of slot {index} anew")),
            }
        }
        *self = self.with_bytes(&self.bytes)?;
        Ok(account)
    }
}
