//! What a field decodes to, for a checksum or a length that describes it.

use alloc::vec::Vec;
use core::ops::Range;

use crate::field::{Field, Int, Reader, Writer};
use crate::schema::Member;

/// The layers inside the fields that are being watched, each with what it decodes to.
#[derive(Default)]
pub(crate) struct Layers {
    pub found: Vec<(Range<usize>, Vec<u8>)>,
    watchers: usize,
}

/// The start of a field whose decoded bytes or length will be asked for.
pub struct Watch {
    start: usize,
    /// The index of its first layer, unless it is one layer whose length is all that is wanted.
    first_layer: Option<usize>,
    is_layer: bool,
    /// What had been lost before it.
    losses: usize,
}

/// What a field decodes to, unless a fault has hidden that.
#[derive(Default)]
pub struct Unpacked {
    /// Its bytes, with each layer in them replaced by what that decodes to.
    pub bytes: Option<Vec<u8>>,
    /// Their length. For a layer around a layer it is that of the innermost.
    pub len: Option<Int>,
}

impl Layers {
    #[inline]
    pub fn add(&mut self, stored: Range<usize>, decoded: &[u8]) {
        if self.watchers > 0 {
            self.found.push((stored, decoded.into()));
        }
    }

    #[inline]
    fn watch<T: Field>(&mut self, start: usize, wants_bytes: bool) -> Watch {
        let is_layer = T::SHAPE.is_layer();
        let first_layer = (wants_bytes || !is_layer).then_some(self.found.len());
        self.watchers += usize::from(first_layer.is_some());
        Watch { start, first_layer, is_layer, losses: 0 }
    }

    /// `bytes` end with the watched field. `layer_len` is the length that the last layer gave.
    #[inline]
    fn unpacked(
        &mut self,
        watch: &Watch,
        member: &Member,
        bytes: &[u8],
        layer_len: Option<usize>,
    ) -> Unpacked {
        let value =
            watch.start + member.magic.len()..bytes.len().saturating_sub(member.suffix.len());
        let bytes = watch.first_layer.map(|first| self.replace(first, bytes, value));
        let len = if watch.is_layer { layer_len } else { bytes.as_ref().map(Vec::len) };
        Unpacked { bytes, len: len.map(|len| len as Int) }
    }

    fn replace(&mut self, first: usize, bytes: &[u8], mut rest: Range<usize>) -> Vec<u8> {
        let mut replaced = Vec::new();
        for (stored, decoded) in self.found.iter().skip(first) {
            // A layer that lies elsewhere belongs to what an offset in the field points to.
            if rest.start <= stored.start && stored.end <= rest.end {
                replaced.extend_from_slice(&bytes[rest.start..stored.start]);
                replaced.extend_from_slice(decoded);
                rest.start = stored.end;
            }
        }
        replaced.extend_from_slice(bytes.get(rest).unwrap_or_default());
        self.watchers -= 1;
        if self.watchers == 0 {
            self.found.clear();
        }
        replaced
    }
}

impl Reader<'_> {
    /// Starts a field of type `T` whose decoded length, and perhaps bytes, will be asked for.
    #[inline]
    pub fn watch<T: Field>(&mut self, wants_bytes: bool) -> Watch {
        Watch { losses: self.losses(), ..self.layers.watch::<T>(self.position(), wants_bytes) }
    }

    /// Ends that field.
    #[inline]
    pub fn unpacked(&mut self, watch: Watch, member: &Member) -> Unpacked {
        let mut layers = core::mem::take(&mut self.layers);
        let read = &self.input()[..self.position()];
        let unpacked = layers.unpacked(&watch, member, read, self.unpacked_len);
        self.layers = layers;
        // The outermost layer's length is known even if something inside it could not be read.
        match (self.losses() == watch.losses, watch.is_layer) {
            (true, _) => unpacked,
            (false, true) => Unpacked { bytes: None, ..unpacked },
            (false, false) => Unpacked::default(),
        }
    }
}

impl Writer {
    /// As [`Reader::watch`].
    #[inline]
    pub fn watch<T: Field>(&mut self, wants_bytes: bool) -> Watch {
        self.layers.watch::<T>(self.position(), wants_bytes)
    }

    /// As [`Reader::unpacked`].
    #[inline]
    pub fn unpacked(&mut self, watch: Watch, member: &Member) -> Unpacked {
        let mut layers = core::mem::take(&mut self.layers);
        let unpacked = layers.unpacked(&watch, member, self.since(0), Some(self.unpacked_len));
        self.layers = layers;
        unpacked
    }
}
