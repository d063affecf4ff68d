//! What a repair needs to know of a read, beyond its spans and its faults.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Debug;
use core::ops::Range;

use crate::Error;
use crate::schema::{Algorithm, Coverage, Member, Record, Role, in_hex};

/// One thing that a reader came across. All ranges are bytes of the file.
#[derive(Clone)]
pub(crate) enum Clue {
    Check(Check),
    /// A failed checksum of a `try_each` variant that was not chosen, but may be the true one.
    OtherVariant(Check),
    /// Several variants of the `try_each` enum at this path fit equally badly.
    Tie(String),
    /// A `mirror` and its original, which differ.
    Mirror(Located, Located),
    /// A `same_as` number, and the other number that it should have repeated.
    Repeat(Located, i128),
    /// A damaged one of some `Copies`, and the one that counts.
    DamagedCopy {
        damaged: Located,
        sound: Located,
        is_generation: bool,
    },
    /// An item that was left out of its list, with its first fault.
    Dropped(Located, Error),
}

/// A field and its bytes.
#[derive(Clone)]
pub(crate) struct Located {
    pub path: String,
    pub bytes: Range<usize>,
}

/// A checksum that was read.
#[derive(Clone)]
pub(crate) struct Check {
    pub algorithm: &'static Algorithm,
    /// It has no bytes if they are encoded, shared with other fields, or stored elsewhere.
    pub field: Located,
    /// Whether its bytes are all zeros or all ones, as in storage that was cleared or erased.
    pub is_blank: bool,
    /// What it covers, in order.
    pub parts: Vec<Part>,
    /// The paths of the lengths and counts that measure nothing but what it covers.
    pub lengths: Vec<String>,
    pub verdict: Verdict,
}

/// A stretch of what a checksum covers.
#[derive(Clone)]
pub(crate) struct Part {
    /// The bytes that it comes from. There are none if that is not known.
    pub bytes: Range<usize>,
    /// Its length, if it is not those very bytes.
    pub decoded_len: Option<usize>,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Verdict {
    Passed,
    /// Both values are spelt in hex.
    Failed {
        stored: String,
        computed: String,
    },
    /// A fault has hidden what it covers.
    Hidden,
}

impl Verdict {
    pub fn of<T: PartialEq + Debug>(stored: &T, computed: &T) -> Self {
        match stored == computed {
            true => Self::Passed,
            false => Self::Failed { stored: in_hex(stored), computed: in_hex(computed) },
        }
    }
}

impl Clue {
    /// Makes a clue from decoded bytes refer to `layer`, the bytes that they were decoded from.
    pub fn leaving_layer(mut self, layer: &Range<usize>) -> Option<Self> {
        match &mut self {
            Self::Check(check) | Self::OtherVariant(check) => {
                check.field.bytes = layer.start..layer.start;
                check.parts = [Part { bytes: layer.clone(), decoded_len: Some(0) }].into();
                check.lengths.clear();
            }
            Self::Dropped(item, _) => item.bytes = layer.clone(),
            Self::Tie(_) => {}
            Self::Mirror(..) | Self::Repeat(..) | Self::DamagedCopy { .. } => return None,
        }
        Some(self)
    }
}

/// The indices of the fields of `record` that the checksum `member` covers in full.
pub(crate) fn covered_fields(record: &Record, member: &Member) -> Vec<usize> {
    let is_in = |part: &Coverage, index| match *part {
        Coverage::Run(over) => over.contains(index),
        Coverage::Decoded(decoded) => decoded == index,
        Coverage::Nested(..) | Coverage::Value(_) => false,
    };
    let is_covered = |&index: &usize| match member.role {
        Role::Checksum(_, over) => over.contains(index),
        Role::ChecksumOf(_, parts) => parts.iter().any(|part| is_in(part, index)),
        _ => false,
    };
    (0..record.members.len()).filter(is_covered).collect()
}
