//! Values under a cipher, whose key comes from other fields.

use alloc::vec::Vec;
use core::any::TypeId;
use core::fmt;
use core::marker::PhantomData;

use super::*;
use crate::args::{Arg, Args};
use crate::codec::Cipher;
use crate::schema::Wrapper;
use crate::span::Value;

/// A value under the cipher `C`, with the key that its field's `key` gives.
///
/// It has the size of `T` if that is fixed, and otherwise takes all the bytes that its field allows.
///
/// ```
/// use savespec::codec::Cipher;
/// use savespec::{Enciphered, Format};
///
/// struct Xor;
///
/// impl Cipher for Xor {
///     type Key = u8;
///     const NAME: &'static str = "XOR";
///
///     fn decipher(bytes: &mut [u8], key: &u8) {
///         bytes.iter_mut().for_each(|byte| *byte ^= key);
///     }
///
///     fn encipher(bytes: &mut [u8], key: &u8) {
///         Self::decipher(bytes, key);
///     }
/// }
///
/// #[savespec::format]
/// struct Save {
///     seed: u8,
///     #[spec(key = seed)]
///     name: Enciphered<Xor, String>,
/// }
///
/// let mut save = Save::from_bytes(b"\x20aDA")?;
/// assert_eq!(save.name.content, "Ada");
/// save.seed = 1;
/// assert_eq!(save.to_bytes()?, b"\x01@e`");
/// # Ok::<(), savespec::Error>(())
/// ```
pub struct Enciphered<C, T> {
    /// The value.
    pub content: T,
    cipher: PhantomData<fn() -> C>,
}

impl<C, T> Enciphered<C, T> {
    /// A value that is enciphered when it is written.
    pub fn new(content: T) -> Self {
        Self { content, cipher: PhantomData }
    }
}

fn key<C: Cipher>(site: &Site<'_>) -> Result<C::Key> {
    let no_key = Arg::borrowed(&(), None);
    let is_keyless = TypeId::of::<C::Key>() == TypeId::of::<()>();
    let given = site.key.filter(|_| !is_keyless).unwrap_or(&no_key);
    Args::Listed(core::slice::from_ref(given)).cloned(0, "key")
}

#[diagnostic::do_not_recommend]
impl<C: Cipher, T: Field> Field for Enciphered<C, T> {
    const SHAPE: Shape = Shape::Wrapped(Self::WRAPPER, &T::SHAPE);
    const FACTS: Facts = T::FACTS.wrapped(Self::WRAPPER);

    fn blank() -> Option<Self> {
        T::blank().map(Self::new)
    }

    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
        let start = reader.position();
        let key = key::<C>(&site).map_err(|error| error.at(start as u64))?;
        let len = T::FACTS.size.unwrap_or_else(|| reader.rest_len(site.reserve));
        let mut bytes: Vec<u8> = reader.take_as(len, Value::Bytes)?.into();
        C::decipher(&mut bytes, &key);
        let content = reader.decoded(C::NAME, start, &bytes, site.decoded())?;
        if !T::SHAPE.is_layer() {
            reader.unpacked_len = Some(len);
        }
        Ok(Self::new(content))
    }

    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        let key = key::<C>(&site)?;
        let plain = writer.apart(&self.content, site.decoded())?;
        let mut stored = plain.clone();
        C::encipher(&mut stored, &key);
        let mut read_back = stored.clone();
        C::decipher(&mut read_back, &key);
        if read_back != plain {
            let message = format_args!("the cipher \"{}\" does not read what it writes", C::NAME);
            return Err(Error::new(ErrorKind::Inconsistent, message));
        }

        if !T::SHAPE.is_layer() {
            writer.unpacked_len = plain.len();
        }
        writer.put_layer(&stored, &plain)?;
        if T::FACTS.size.is_none() {
            writer.took_rest(&site);
        }
        Ok(())
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self, site: Site<'_>) -> Json {
        self.content.to_json_value(site)
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json, site: Site<'_>, nesting: Nesting) -> Result<Self> {
        T::from_json_value(json, site, nesting).map(Self::new)
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
        T::generate(generator, site).map(Self::new)
    }
}

impl<C: Cipher, T> Enciphered<C, T> {
    const WRAPPER: Wrapper = Wrapper::Cipher { name: C::NAME, has_key: size_of::<C::Key>() > 0 };
}

impl<C, T: Clone> Clone for Enciphered<C, T> {
    fn clone(&self) -> Self {
        Self::new(self.content.clone())
    }
}

impl<C, T: PartialEq> PartialEq for Enciphered<C, T> {
    fn eq(&self, other: &Self) -> bool {
        self.content == other.content
    }
}

impl<C, T: Eq> Eq for Enciphered<C, T> {}

impl<C, T: fmt::Debug> fmt::Debug for Enciphered<C, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Enciphered").field(&self.content).finish()
    }
}
