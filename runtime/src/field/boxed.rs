//! Boxes, which are laid out as their content and let a type contain itself.

use alloc::boxed::Box;

use super::*;

#[diagnostic::do_not_recommend]
impl<T: Field> Field for Box<T> {
    const SHAPE: Shape = T::SHAPE;

    /// The blank of a declared type could be another box, and so on for ever.
    fn blank() -> Option<Self> {
        T::SHAPE.name().is_none().then(T::blank)?.map(Self::new)
    }

    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
        reader.nested(|reader| T::read(reader, site).map(Self::new))
    }

    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        writer.nested(|writer| T::write(self, writer, site))
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self, site: Site<'_>) -> Json {
        T::to_json_value(self, site)
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json, site: Site<'_>, nesting: Nesting) -> Result<Self> {
        T::from_json_value(json, site, nesting.deeper()?).map(Self::new)
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
        generator.nested(|generator| T::generate(generator, site)).map(Self::new)
    }

    fn carry(&self, previous: i64) -> Result<i64> {
        T::carry(self, previous)
    }

    fn keep_stale_bytes(&mut self, bytes: &[u8]) -> bool {
        T::keep_stale_bytes(self, bytes)
    }

    fn stale_bytes(&self) -> &[u8] {
        T::stale_bytes(self)
    }
}
