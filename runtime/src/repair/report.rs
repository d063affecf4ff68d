//! What a repair did, and what it could not save.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display};

use crate::{Error, Format, Keep, Options, Result};

/// A file without a fault, and how it came about. All offsets are those of the damaged file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repaired {
    /// The new file.
    pub bytes: Vec<u8>,
    /// What was done, in order. It is empty if the file was sound.
    pub steps: Vec<Step>,
    /// What the new file lacks.
    pub losses: Vec<Loss>,
}

/// One change to a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// A damaged copy was overwritten with a sound one.
    #[non_exhaustive]
    Copied {
        /// The damaged field.
        path: String,
        /// Where it starts.
        offset: u64,
        /// The sound field.
        from: String,
        /// The bytes that were overwritten.
        old: Vec<u8>,
        /// The bytes that took their place.
        new: Vec<u8>,
    },
    /// A byte was corrected. Two wrong bits in different bytes make two such steps.
    #[non_exhaustive]
    Corrected {
        /// The field that the byte belongs to.
        path: String,
        /// Where the byte is.
        offset: u64,
        /// Its wrong value.
        old: u8,
        /// Its right value.
        new: u8,
        /// The path of the checksum that confirms this.
        checksum: String,
    },
    /// A checksum was computed anew, for content that nothing confirms.
    #[non_exhaustive]
    Resealed {
        /// The checksum.
        path: String,
        /// Where it is, or where the encoded field starts that holds it.
        offset: u64,
        /// Its former value, in hex.
        old: String,
        /// Its new value, in hex.
        new: String,
    },
    /// A length, a copy or another computed field was made to agree with the content.
    #[non_exhaustive]
    Recomputed {
        /// What was wrong with it.
        fault: Error,
    },
    /// A search reached the end of its budget, so what is lost next may have been correctable. A
    /// higher [payload limit](crate::Limits::max_payload) lets it go further.
    SearchStopped,
    /// The file was written anew without the lost items, so its lengths and offsets may differ.
    Rewritten,
    /// There were more changes than the first 1,000, which are listed.
    #[non_exhaustive]
    More {
        /// How many more.
        count: usize,
    },
}

/// Something that a repair gave up.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Loss {
    /// A damaged item of a list. Its bytes may have held further items, none of them sound.
    #[non_exhaustive]
    Item {
        /// The item.
        path: String,
        /// Where it starts, or where the encoded field starts that holds it.
        offset: u64,
        /// The length of the item, or of that field.
        len: u64,
        /// Its first fault.
        cause: Error,
    },
    /// A damaged generation. Its counter cannot be trusted, so it may have been the newest.
    #[non_exhaustive]
    Generation {
        /// The damaged generation.
        path: String,
        /// Where it starts.
        offset: u64,
        /// The newest sound generation, which took its place.
        kept: String,
    },
    /// More items were lost than the first 1,000, which are listed.
    #[non_exhaustive]
    MoreItems {
        /// How many more.
        count: usize,
    },
}

impl Repaired {
    pub(super) fn unchanged(bytes: &[u8]) -> Self {
        Self { bytes: bytes.into(), steps: Vec::new(), losses: Vec::new() }
    }

    /// Gives itself if both ways of reading find no fault in its bytes.
    pub(super) fn read_back<T: Format>(self, options: &Options<'_>) -> Result<Self> {
        let strict = T::from_bytes_with(&self.bytes, options).err();
        let fault = strict
            .or_else(|| T::examine_with(&self.bytes, &options.keep(Keep::Verdict)).errors.pop());
        fault.map_or(Ok(self), |fault| Err(fault.with_note("this fault would remain")))
    }
}

impl Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Copied { path, offset, from, .. } => {
                write!(f, "{path} at offset {offset}: replaced with its sound copy `{from}`")
            }
            Self::Corrected { path, offset, old, new, checksum } => write!(
                f,
                "{path} at offset {offset}: corrected {old:02x} to {new:02x}, as the checksum \
                 `{checksum}` confirms"
            ),
            Self::Resealed { path, offset, old, new } => {
                write!(f, "{path} at offset {offset}: changed the checksum from {old} to {new}")
            }
            Self::Recomputed { fault } => write!(f, "{fault}; computed it anew"),
            Self::More { count } => write!(f, "made {count} more such changes"),
            Self::SearchStopped => f.write_str("stopped searching at the end of the budget"),
            Self::Rewritten => f.write_str("wrote the file anew with the items that are sound"),
        }
    }
}

impl Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Item { path, offset, len, cause } => {
                write!(f, "{path}, in the {len} bytes at offset {offset}, is lost: {cause}")
            }
            Self::MoreItems { count } => write!(f, "{count} more items are lost"),
            Self::Generation { path, offset, kept } => write!(
                f,
                "the generation {path} at offset {offset} is lost; `{kept}` is kept, and may be \
                 older"
            ),
        }
    }
}
