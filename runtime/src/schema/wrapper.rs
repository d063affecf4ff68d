//! What can stand around a value, beside a list or a layer.

use super::Shape;

/// How the inner value of a [`Shape::Wrapped`] is stored.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Wrapper {
    /// Behind the named compression, whose bytes mark their own end.
    Stream(&'static str),
    /// Under a cipher, which keeps its length.
    #[non_exhaustive]
    Cipher {
        /// The cipher's name.
        name: &'static str,
        /// Whether it takes a key.
        has_key: bool,
    },
    /// In a slot, which may also be blank or hold other bytes.
    Slot,
    /// So many times over, of which one sound copy is enough.
    Copies(usize),
    /// As each of a list of blocks, whose parts are joined into payloads of this layout.
    Chains(fn() -> Shape),
}

impl Wrapper {
    /// Whether the stored bytes are an encoding of the value's.
    pub(crate) const fn is_layer(self) -> bool {
        matches!(self, Self::Stream(_) | Self::Cipher { .. })
    }

    /// The stored length of a value whose own is `inner`, if that is fixed too.
    pub(crate) const fn size(self, inner: Option<usize>) -> Option<usize> {
        match self {
            Self::Stream(_) | Self::Chains(_) => None,
            Self::Cipher { .. } | Self::Slot => inner,
            Self::Copies(copies) if let Some(size) = inner => size.checked_mul(copies),
            Self::Copies(_) => None,
        }
    }

    #[cfg(feature = "json")]
    pub(super) fn is_same(self, other: Self) -> bool {
        match (self, other) {
            (Self::Chains(own), Self::Chains(other)) => own().is_same_type(&other()),
            _ => alloc::format!("{self:?}") == alloc::format!("{other:?}"),
        }
    }
}
