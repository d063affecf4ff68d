//! One file of a pair, judged and written as the firmware does.

use alloc::vec::Vec;

use savespec::checksum::Checksum;

use savespec::storage::{Geometry, Medium};
use savespec::{Error, ErrorKind, Format, Layout, Padding, Result, Text};

use super::layout::{FIRST_BLOCK, Hash997, SaveFile};
use crate::torn::read_unless_torn;

/// A first block with the right magic and two equal copies.
#[derive(Clone, Debug)]
pub(super) struct Header {
    pub checksum: u32,
    pub iteration: u32,
    pub length: u32,
    /// The install time and all after it, since a build may have a longer one.
    pub stamp: Vec<u8>,
}

pub(super) fn magic() -> &'static [u8] {
    SaveFile::MAGIC
}

pub(super) fn time_len() -> usize {
    const { SaveFile::FIELDS.install_time.size().unwrap() }
}

/// The bytes of one copy of the doubled header.
pub(super) fn copy_len() -> usize {
    const { SaveFile::FIELDS.copy.size().unwrap() }
}

/// Iterations are compared as signed numbers, with no thought of wrapping.
pub(super) fn outranks(a: u32, b: u32) -> bool {
    a.cast_signed() > b.cast_signed()
}

impl Header {
    pub fn of(file: &[u8]) -> Option<Self> {
        let block = &file[..file.len().min(FIRST_BLOCK)];
        let fields = SaveFile::FIELDS;
        let (first, rest) = block.split_at_checked(fields.copy.offset()?)?;
        let stamp = rest.strip_prefix(first).filter(|_| first.starts_with(magic()))?.into();
        Some(Self {
            checksum: fields.checksum.get(first).ok()?,
            iteration: fields.iteration.get(first).ok()?,
            length: fields.length.get(first).ok()?,
            stamp,
        })
    }

    /// The copies of the header that confirm the payload, whatever the other copy and the magic are.
    pub fn confirming(file: &[u8]) -> impl Iterator<Item = Self> {
        let (copies, rest) = file.split_at_checked(2 * copy_len()).unwrap_or_default();
        let candidates = copies.chunks(copy_len()).filter_map(move |copy| {
            let copy = [magic(), &copy[magic().len()..]].concat();
            Self::of(&[&copy, &copy, &rest[..rest.len().min(FIRST_BLOCK)]].concat())
        });
        // Zeros hash to 0, so in a wiped or re-encoded block that checksum proves nothing.
        candidates.filter(move |header| header.checksum != 0 && header.covers(file))
    }

    /// The bytes that the firmware hashes: none if the length is negative as a signed number.
    pub fn hashed_len(&self) -> usize {
        self.length.cast_signed().try_into().unwrap_or(0)
    }

    pub fn covers(&self, file: &[u8]) -> bool {
        let payload = file.get(FIRST_BLOCK..).unwrap_or_default().get(..self.hashed_len());
        payload.is_some_and(|payload| Hash997::compute(payload) == self.checksum)
    }

    pub fn install_time(&self) -> &[u8] {
        &self.stamp[..self.stamp.len().min(time_len())]
    }
}

/// The first block and the payload of a save.
pub(super) fn encode(iteration: u32, install_time: &[u8], payload: &[u8]) -> Result<Vec<u8>> {
    let mut stamp = install_time.to_vec();
    stamp.resize(stamp.len().max(time_len()), 0);
    let unused = Padding::new(&stamp.split_off(time_len()));
    SaveFile {
        iteration,
        install_time: Text(stamp),
        unused,
        payload: Text(payload.into()),
        leftovers: Vec::new(),
    }
    .to_bytes()
}

/// Writes the start of a file: the payload, and once that is safe the first block.
pub(super) fn write(medium: &mut impl Medium, bytes: &[u8]) -> Result<()> {
    let geometry = medium.geometry();
    let mut bytes = bytes.to_vec();
    bytes.resize(bytes.len().next_multiple_of(geometry.write_unit), 0);
    if bytes.len() > geometry.size {
        let message = format_args!(
            "the save needs {} bytes, and its place has {}",
            bytes.len(),
            geometry.size
        );
        return Err(Error::new(ErrorKind::NoSpace, message));
    }
    let (first, rest) = bytes.split_at(first_write_len(geometry));
    if let Some(unit) = geometry.erase_unit {
        medium.erase(0, bytes.len().next_multiple_of(unit))?;
    } else {
        let mut former = [0; FIRST_BLOCK];
        let is_torn = !read_unless_torn(medium, 0, &mut former)?;
        if is_torn {
            // A whole header may hide behind the torn unit, so its magic goes before that does.
            write_checked(medium, 0, &alloc::vec![0; geometry.write_unit])?;
        }
        if is_torn || could_revive(&former, &bytes) {
            write_checked(medium, 0, &alloc::vec![0; first.len()])?;
        }
    }
    if !rest.is_empty() {
        write_checked(medium, first.len(), rest)?;
    }
    write_checked(medium, 0, first)
}

/// The bytes that are written with the first block. In large write units some payload is among them.
pub(super) fn first_write_len(geometry: Geometry) -> usize {
    FIRST_BLOCK.next_multiple_of(geometry.write_unit)
}

/// Whether a write that is cut short could make the former first block win.
fn could_revive(former: &[u8], new: &[u8]) -> bool {
    let copies = &former[..2 * copy_len()];
    match Header::of(former).zip(Header::of(new)) {
        // The new payload may mend the old one on the way.
        Some((former, new)) => !outranks(new.iteration.wrapping_sub(1), former.iteration),
        // The first bytes of the new header may mend that of a write that failed.
        None => copies.iter().any(|&byte| byte != copies[0]),
    }
}

fn write_checked(medium: &mut impl Medium, offset: usize, bytes: &[u8]) -> Result<()> {
    medium.write(offset, bytes)?;
    medium.sync()?;
    let mut stored = alloc::vec![0; bytes.len()];
    medium.read(offset, &mut stored)?;
    if stored == bytes {
        return Ok(());
    }
    Err(Error::new(ErrorKind::Io, "the save does not read back as it was written")
        .at(offset as u64))
}
