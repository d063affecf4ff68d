//! The bytes of a checksum that covers more than one run of fields.

use alloc::vec::Vec;

use binrw::Endian;

use crate::field::{Field, Reader, Site, Writer};
use crate::read::Place;
use crate::schema::Over;
use crate::{Accessor, Layout, Result};

/// One part of what a checksum covers.
#[derive(Clone, Copy)]
pub enum Covered<'a> {
    /// Fields of its record.
    Run(Over),
    /// Other bytes, unless a fault has hidden them.
    Bytes(Option<&'a [u8]>),
}

/// All that the checksum in `field` covers, unless a fault has hidden a part.
pub(crate) fn gather(bytes: &[u8], field: Place<'_>, parts: &[Covered<'_>]) -> Option<Vec<u8>> {
    let mut gathered = Vec::new();
    for part in parts {
        let over = match *part {
            Covered::Run(over) => over,
            Covered::Bytes(other) => {
                gathered.extend_from_slice(other?);
                continue;
            }
        };
        let run = field.bytes_of(over);
        let own = field.value_bytes();
        let start = gathered.len();
        gathered.extend_from_slice(&bytes[run.clone()]);
        if let Some(filler) = field.member().itself.filter(|_| over.contains(field.index)) {
            gathered[start + own.start - run.start..][..own.len()].fill(filler);
        }
    }
    Some(gathered)
}

/// The bytes of a value that a checksum covers although the record does not store it.
pub fn bytes_of<T: Field>(value: &T, endian: Option<Endian>) -> Result<Vec<u8>> {
    Writer::encode(value, Site { endian, ..Site::root::<T>() })
}

/// The fields of a field, so that the compiler can check the names on a path.
pub fn fields_of<Holder, T: Layout>(_: Accessor<'_, Holder, T>) -> T::Fields {
    T::FIELDS
}

impl Writer {
    /// The bytes of the field at `path` in the member that was written from `start` on.
    pub fn bytes_within<T: Field>(
        &self,
        start: usize,
        site: Site<'_>,
        path: &str,
    ) -> Result<Vec<u8>> {
        let bytes = self.since(start);
        let mut reader = Reader::new(bytes, self.limits, None);
        reader.take(bytes.len())?;
        reader.bytes_within::<T>(0, site, path)
    }
}
