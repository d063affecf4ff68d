//! Long lists in little memory.
//!
//! A span or a JSON value takes about 200 times the bytes of a small field, but hardly differs from
//! the one before it. So a long list is cut into runs, and each run is written out and compressed.
//! Whoever goes through the list expands one run at a time.

mod columns;
mod list;

use alloc::boxed::Box;
#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Counted;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Counted;
use alloc::vec::Vec;

pub(crate) use columns::{Compactor, Expander};
pub(crate) use list::CompactList;

/// Items are made into a run once they take this many bytes.
pub(crate) const RUN_WEIGHT: usize = 256 << 10;

/// What can be kept in a [`Run`].
pub(crate) trait Compact: Clone {
    /// What a run keeps as it is, such as the runs of a list inside an item.
    type Aside: Clone;

    /// About how many bytes of memory it takes, without the runs inside it.
    fn weight(&self) -> usize;

    /// Writes the item that has place `index` among its neighbours.
    fn compact(&self, index: usize, out: &mut Compactor<Self::Aside>);

    /// The inverse of `compact`.
    fn expand(index: usize, input: &mut Expander<'_, Self::Aside>) -> Self;
}

/// Some neighbouring items, compressed. A clone shares their memory.
#[derive(Clone)]
pub(crate) struct Run<T: Compact>(Counted<Contents<T::Aside>>);

struct Contents<A> {
    len: usize,
    layout: Box<[u8]>,
    values: Box<[u8]>,
    statics: Box<[&'static str]>,
    aside: Box<[A]>,
}

impl<T: Compact> Run<T> {
    pub fn of(items: &[T]) -> Self {
        let mut out = Compactor::new();
        for (index, item) in items.iter().enumerate() {
            item.compact(index, &mut out);
        }
        Self(Counted::new(out.finish(items.len())))
    }

    pub fn len(&self) -> usize {
        self.0.len
    }

    pub fn expand(&self) -> Vec<T> {
        let mut input = Expander::new(&self.0);
        (0..self.len()).map(|index| T::expand(index, &mut input)).collect()
    }
}

/// Eight bytes that stand for `parts` in a large set.
pub(crate) fn fingerprint(parts: &[&[u8]]) -> u64 {
    static CRC: crc::Crc<u64> = crc::Crc::<u64>::new(&crc::CRC_64_XZ);
    let mut digest = CRC.digest();
    parts.iter().for_each(|part| digest.update(part));
    digest.finalize()
}
