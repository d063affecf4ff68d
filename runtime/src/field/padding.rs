//! Bytes without meaning, kept so that nothing is lost.

use alloc::format;
use alloc::vec::Vec;
use core::fmt;
use core::hash::{Hash, Hasher};

use super::*;
use crate::Limits;
use crate::span::Value;

/// Padding or reserved bytes, in a field with `size`, `pad_to` or `align`.
///
/// What was read is written back. The default value is all filler, of whatever length is needed.
/// The filler is zero, unless the field has a `fill`.
///
/// A field before it may grow into it or shrink away from it. The bytes that are left keep their
/// offsets.
#[derive(Clone, Default)]
pub struct Padding {
    /// The bytes up to the last that is not filler.
    bytes: Vec<u8>,
    /// The length that it was read with, if its start can move.
    former_len: Option<usize>,
}

impl Padding {
    /// Padding that starts with `bytes` and goes on with filler. Zeros at their end count as filler.
    pub fn new(bytes: &[u8]) -> Self {
        Self::trimmed(bytes, 0)
    }

    fn trimmed(bytes: &[u8], filler: u8) -> Self {
        let (_, words) = bytes.as_rchunks::<16>();
        let filled = words.iter().rev().take_while(|word| **word == [filler; 16]).count() * 16;
        let bytes = &bytes[..bytes.len() - filled];
        let len = bytes.iter().rposition(|&byte| byte != filler).map_or(0, |last| last + 1);
        Self { bytes: bytes[..len].into(), former_len: None }
    }

    /// The bytes up to the last that is not filler.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Whether all bytes are filler.
    pub fn is_zero(&self) -> bool {
        self.bytes.is_empty()
    }

    /// The bytes for a room of another length than it was read with, of which only the start moved.
    fn moved(&self, former_len: usize, size: usize, declared: Option<u8>) -> Vec<u8> {
        let mut former = self.bytes.clone();
        former.resize(former_len.max(former.len()), declared.unwrap_or(0));
        end_aligned(&former, size, declared.or(evident_filler(&former)).unwrap_or(0))
    }
}

/// Bytes that are all the same show what their writer fills with.
pub(super) fn evident_filler(bytes: &[u8]) -> Option<u8> {
    bytes.first().copied().filter(|first| bytes.iter().all(|byte| byte == first))
}

/// `len` bytes that end with as many of `bytes` as fit, and start with `filler`.
pub(crate) fn end_aligned(bytes: &[u8], len: usize, filler: u8) -> Vec<u8> {
    let kept = &bytes[bytes.len().saturating_sub(len)..];
    let mut aligned = alloc::vec![filler; len - kept.len()];
    aligned.extend_from_slice(kept);
    aligned
}

impl PartialEq for Padding {
    fn eq(&self, other: &Self) -> bool {
        self.bytes == other.bytes
    }
}

impl Eq for Padding {}

impl Hash for Padding {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.bytes.hash(state);
    }
}

impl fmt::Debug for Padding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Padding").field(&self.bytes).finish()
    }
}

#[diagnostic::do_not_recommend]
impl Field for Padding {
    const SHAPE: Shape = Shape::Padding;
    const FACTS: Facts = Facts::of_shape(&Self::SHAPE).windowed();

    fn blank() -> Option<Self> {
        Some(Self::default())
    }

    #[inline]
    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
        let bytes = reader.take_rest_as(&site, Value::Bytes)?;
        let padding = Self::trimmed(bytes, site.member.fill.unwrap_or(0));
        let can_shrink = site.can_move && site.member.size_follows_start();
        Ok(if can_shrink { padding.with_former_len(bytes.len()) } else { padding })
    }

    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        let size = site.size.map_or(Ok(self.bytes.len()), usable_size)?;
        Limits::DEFAULT.check_payload("the padding", size as u64)?;
        if let Some(former_len) = self.former_len.filter(|&len| len != size && site.can_move) {
            return writer.put(&self.moved(former_len, size, site.member.fill));
        }
        if self.bytes.len() > size {
            let expected = format!("at most {size} bytes of padding");
            return Err(Error::mismatch(ErrorKind::Length, expected, self.bytes.len()));
        }
        writer.put(&self.bytes)?;
        writer.put(&alloc::vec![site.member.fill.unwrap_or(0); size - self.bytes.len()])
    }

    #[inline]
    fn from_window(bytes: &[u8], _: Endian) -> Option<Self> {
        Some(Self::new(bytes))
    }

    #[inline]
    fn to_window(&self, bytes: &mut [u8], _: Endian) -> Option<()> {
        bytes.get_mut(..self.bytes.len())?.copy_from_slice(&self.bytes);
        Some(())
    }

    fn former_len(&self) -> Option<usize> {
        self.former_len
    }

    fn with_former_len(self, len: usize) -> Self {
        let is_sensible = !self.is_zero() && len <= Limits::DEFAULT.max_payload;
        Self { former_len: is_sensible.then_some(len), ..self }
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self, _: Site<'_>) -> Json {
        hex::encode(&self.bytes).into()
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json, site: Site<'_>, nesting: Nesting) -> Result<Self> {
        let bytes = Vec::from_json_value(json, site, nesting)?;
        Ok(Self::trimmed(&bytes, site.member.fill.unwrap_or(0)))
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
        let room = site.size.map_or(Ok(0), usable_size)?;
        let len = generator.len(None, Some(room))?;
        Ok(Self::trimmed(&generator.bytes(len), site.member.fill.unwrap_or(0)))
    }
}
