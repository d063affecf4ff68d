//! The sizes and offsets that a schema tells.

use super::{Choice, Extent, Member, Record, Shape, Wrapper};

/// A type that contains itself in a box has no fixed size, and would be measured for ever.
const DEEPEST: usize = 64;

impl Shape {
    /// The encoded length, if every value has the same.
    pub fn fixed_size(&self) -> Option<usize> {
        self.size_at(0)
    }

    fn size_at(&self, depth: usize) -> Option<usize> {
        match *self {
            _ if depth == DEEPEST => None,
            Self::List(item, len) => len?.checked_mul(item.size_at(depth + 1)?),
            Self::Wrapped(wrapper, inner) => wrapper.size(inner.size_at(depth + 1)),
            Self::Struct(record) => record.size_at(depth + 1),
            Self::Enum(choice) => choice.size_at(depth + 1),
            _ => crate::plan::Facts::of_shape(self).size,
        }
    }
}

impl Member {
    /// The encoded length with magic and suffix, if it is always the same. Of the fields that share
    /// some bytes as bits, the last has them all.
    pub fn fixed_size(&self) -> Option<usize> {
        self.size_at(0)
    }

    fn size_at(&self, depth: usize) -> Option<usize> {
        if self.optional {
            return None;
        }
        let value = match (self.extent, (self.shape)(), self.count) {
            _ if self.is_stored_elsewhere() => 0,
            _ if let Some(bits) = self.bits => bits.bytes_completed(),
            (Extent::Size(size), ..) => size.constant()?,
            _ if !self.end.is_empty() => return None,
            (
                Extent::Natural,
                Shape::List(item, None) | Shape::Wrapped(Wrapper::Chains(_), item),
                Some(count),
            ) if self.delimiter.is_empty() => {
                count.constant()?.checked_mul(item.size_at(depth)?)?
            }
            (Extent::Natural, shape, _) => shape.size_at(depth)?,
            _ => return None,
        };
        value.checked_add(self.magic.len() + self.suffix.len())
    }
}

impl Record {
    /// The encoded length, if every value has the same.
    pub fn fixed_size(&self) -> Option<usize> {
        self.size_at(0)
    }

    fn size_at(&self, depth: usize) -> Option<usize> {
        let end = self.offsets_at(depth).last()??;
        end.checked_add(usize::from(self.terminator.is_some()))
    }

    /// Where each field starts, as far as that is fixed, and then where the last one ends. A field
    /// that an offset places counts as empty.
    pub fn offsets(&self) -> impl Iterator<Item = Option<usize>> {
        self.offsets_at(0)
    }

    fn offsets_at(&self, depth: usize) -> impl Iterator<Item = Option<usize>> {
        let first = Some(self.magic.len());
        let ends = self.members.iter().scan(first, move |offset, member| {
            *offset = match member.extent {
                _ if member.placed_by.is_some() => *offset,
                Extent::PadTo(end) if !member.optional => {
                    end.constant().and_then(|end| end.checked_add(member.suffix.len()))
                }
                _ => offset.and_then(|start| start.checked_add(member.size_at(depth)?)),
            };
            Some(*offset)
        });
        core::iter::once(first).chain(ends)
    }
}

impl Choice {
    fn size_at(&self, depth: usize) -> Option<usize> {
        let mut sizes = self.variants.iter().map(|variant| variant.size_at(depth));
        let size = match self.repr {
            Some(repr) => repr.size_at(depth)?,
            None => sizes.next()?.filter(|&first| sizes.all(|size| size == Some(first)))?,
        };
        size.checked_add(usize::from(self.terminator.is_some()))
    }
}
