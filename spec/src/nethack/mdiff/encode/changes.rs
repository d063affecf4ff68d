//! What is left to say once the strings are lined up.

use alloc::vec::Vec;
use core::ops::Range;

use super::align::Stretch;
use super::{common_prefix, opposite};

/// Something that a copy cannot do. All new bytes between two changes are copied.
pub(super) struct Change {
    /// The new bytes that it covers.
    pub bytes: Range<usize>,
    pub kind: Kind,
}

#[derive(Clone, Copy)]
pub(super) enum Kind {
    /// The bytes differ from those opposite them at this shift.
    Differ {
        shift: isize,
    },
    Seek {
        back: i64,
    },
    End,
}

/// The changes in order, the end included.
pub(super) fn list(old: &[u8], new: &[u8], stretches: &[Stretch]) -> Vec<Change> {
    let mut changes = Vec::new();
    for (index, &Stretch { start: mut position, shift }) in stretches.iter().enumerate() {
        let next = stretches.get(index + 1);
        let end = next.map_or(new.len(), |next| next.start);
        loop {
            position += common_prefix(opposite(old, position, shift), &new[position..end]);
            if position == end {
                break;
            }
            let start = position;
            while position < end && opposite(old, position, shift).first() != Some(&new[position]) {
                position += 1;
            }
            changes.push(Change { bytes: start..position, kind: Kind::Differ { shift } });
        }
        let kind = next.map_or(Kind::End, |next| Kind::Seek { back: (shift - next.shift) as i64 });
        changes.push(Change { bytes: end..end, kind });
    }
    changes
}
