//! The rest of an image whose size only the file tells.

use core::fmt;

use super::padding::{end_aligned, evident_filler};
use super::stretch::Stretch;
use super::*;
use crate::span::Value;

/// All the bytes that its field allows, which stay where they are.
///
/// It remembers where in its struct it ended. The fields before it may grow into it or shrink away
/// from it, and the struct keeps its length. The default value has no bytes, and no end to keep.
///
/// ```
/// use savespec::{Filler, Format};
///
/// #[savespec::format]
/// struct Image {
///     #[spec(end = 0)]
///     name: String,
///     free: Filler,
/// }
///
/// let mut image = Image::from_bytes(b"Ada\0\xff\xff\xff")?;
/// image.name = "Grace".into();
/// assert_eq!(image.to_bytes()?, b"Grace\0\xff");
/// image.name = "Katherine".into();
/// assert!(image.to_bytes().is_err());
/// # Ok::<(), savespec::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Filler {
    bytes: Stretch,
    end: Option<usize>,
}

impl Filler {
    /// Filler of `byte` that ends at the offset `end` of its struct.
    pub fn up_to(end: usize, byte: u8) -> Self {
        Self { bytes: Stretch::new(&[byte]), end: Some(end) }
    }
}

#[diagnostic::do_not_recommend]
impl Field for Filler {
    const SHAPE: Shape = Shape::Filler;

    fn blank() -> Option<Self> {
        Some(Self::default())
    }

    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
        let bytes = reader.take_rest_as(&site, Value::Bytes)?;
        Ok(Self { bytes: Stretch::new(bytes), end: Some(site.offset + bytes.len()) })
    }

    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        let bytes = self.bytes.spell_out(writer)?;
        let end = self.end.unwrap_or(site.offset + bytes.len());
        let Some(len) = end.checked_sub(site.offset) else {
            let expected = format_args!("at most {end} bytes before the filler");
            return Err(Error::mismatch(ErrorKind::NoSpace, expected, site.offset));
        };
        writer.pay_for_filler(len.saturating_sub(bytes.len()))?;
        writer.put(&end_aligned(&bytes, len, evident_filler(&bytes).unwrap_or(0)))?;
        writer.took_rest(&site);
        Ok(())
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self, _: Site<'_>) -> Json {
        let end = self.end.map(|end| ("end", end.into()));
        [("bytes", self.bytes.to_json())].into_iter().chain(end).collect()
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json, _: Site<'_>, _: Nesting) -> Result<Self> {
        use crate::json::fields::{Object, plain};

        let object = Object::with_keys(json, &["bytes", "end"])?;
        let end = object.optional_with("end", plain::<u32>)?.map(|end| end as usize);
        Ok(Self { bytes: object.required_with("bytes", Stretch::from_json)?, end })
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, _: Site<'_>) -> Result<Self> {
        let len = generator.len(None, None)?;
        Ok(Self { bytes: Stretch::new(&generator.bytes(len)), end: None })
    }
}

/// All filler is equal, since its length follows from the fields before it.
impl PartialEq for Filler {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Filler {}

impl fmt::Debug for Filler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Filler").field("end", &self.end).finish_non_exhaustive()
    }
}
