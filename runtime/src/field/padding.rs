//! Bytes without meaning, kept so that nothing is lost.

use alloc::format;
use alloc::vec::Vec;

use super::*;
use crate::Limits;
use crate::span::Value;

/// Padding or reserved bytes, in a field with `size`, `pad_to` or `align`.
///
/// What was read is written back. The default value is all zeros, of whatever length is needed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Padding(Vec<u8>);

impl Padding {
    /// Padding that starts with `bytes` and goes on with zeros.
    pub fn new(bytes: &[u8]) -> Self {
        let (_, words) = bytes.as_rchunks::<16>();
        let zeros = words.iter().rev().take_while(|word| **word == [0; 16]).count() * 16;
        let bytes = &bytes[..bytes.len() - zeros];
        let len = bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
        Self(bytes[..len].into())
    }

    /// The bytes up to the last that is not zero.
    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// Whether all bytes are zero.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }
}

impl Field for Padding {
    const SHAPE: Shape = Shape::Padding;

    fn blank() -> Self {
        Self::default()
    }

    #[inline]
    fn read(reader: &mut Reader<'_>, _: Site<'_>) -> Result<Self> {
        let bytes = reader.take_rest();
        reader.record(|| Value::Bytes(bytes.into()));
        Ok(Self::new(bytes))
    }

    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        let size = site.size.map_or(Ok(self.0.len()), usable_size)?;
        Limits::DEFAULT.check_payload("the padding", size as u64)?;
        if self.0.len() > size {
            let expected = format!("at most {size} bytes of padding");
            return Err(Error::mismatch(ErrorKind::Length, expected, self.0.len()));
        }
        writer.put(&self.0)?;
        writer.put(&alloc::vec![0; size - self.0.len()])
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self) -> Json {
        self.0.to_json_value()
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json) -> Result<Self> {
        Vec::from_json_value(json).map(|bytes| Self::new(&bytes))
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
        let room = site.size.map_or(Ok(0), usable_size)?;
        let len = generator.len(None, Some(room))?;
        Ok(Self::new(&generator.bytes(len)))
    }
}
