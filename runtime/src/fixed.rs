//! A field at a fixed place, for programs that have no room for the general reader.

use core::marker::PhantomData;
use core::ops::Range;

use binrw::Endian;

use crate::field::Field;

/// The place and the byte order of one field, taken from its declaration at compile time.
///
/// A program that reads and writes through these alone contains no schema and no words of errors,
/// which matters on a microcontroller or in a cartridge. See [`Accessor::fixed`](crate::Accessor::fixed).
///
/// ```
/// use savespec::{FixedField, Layout};
///
/// #[savespec::format]
/// #[brw(big, magic = b"SV")]
/// struct Save {
///     gold: u16,
///     name: String,
/// }
///
/// const GOLD: FixedField<u16> = Save::FIELDS.gold.fixed();
///
/// let mut bytes = *b"SV\0\x07Ada";
/// assert_eq!(GOLD.get(&bytes), Some(7));
/// assert_eq!(GOLD.set(&mut bytes, &258), Some(()));
/// assert_eq!(&bytes[GOLD.range()], [1, 2]);
/// assert_eq!(GOLD.get(b"SV"), None);
/// ```
#[derive(Debug)]
pub struct FixedField<T> {
    start: usize,
    end: usize,
    endian: Endian,
    value: PhantomData<fn() -> T>,
}

impl<T: Field> FixedField<T> {
    pub(crate) const fn new(start: usize, len: usize, endian: Endian) -> Self {
        Self { start, end: start + len, endian, value: PhantomData }
    }

    /// The same field where its holder starts at `offset`.
    #[must_use]
    pub const fn shifted(self, offset: usize) -> Self {
        Self::new(self.start + offset, self.end - self.start, self.endian)
    }

    /// Where its value is.
    #[inline]
    pub const fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Its value, unless `bytes` end too soon or hold no `T` there. Rules such as `range` are not checked.
    #[inline(always)]
    pub fn get(&self, bytes: &[u8]) -> Option<T> {
        T::from_window(bytes.get(self.range())?, self.endian)
    }

    /// Overwrites its value and nothing else. `None` says that `bytes` end too soon, or that the
    /// value does not fit.
    #[inline(always)]
    #[must_use]
    pub fn set(&self, bytes: &mut [u8], value: &T) -> Option<()> {
        let own = bytes.get_mut(self.range())?;
        own.fill(0);
        value.to_window(own, self.endian)
    }
}
