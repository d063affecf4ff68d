//! A value that is stored several times over, so that a torn write leaves a good copy.

mod read;

use alloc::format;
use alloc::vec::Vec;
use core::fmt;

use read::{Counter, read};

use super::stretch::Stretch;
use super::*;
use crate::schema::Wrapper;

/// `N` copies of a `T`, one after another. One sound copy is enough.
///
/// With `counter` on their field they are generations: the value is the sound one with the highest
/// counter, and an edit goes to that one alone. Without it they are twins: the value is the first
/// sound one, and an edit goes to all. Either way an unedited file is written back as it was.
///
/// Each copy has the size of `T` if that is fixed, and otherwise an equal share of the bytes that
/// the field allows. Comparisons look at the value alone.
///
/// ```
/// use savespec::checksum::Sum;
/// use savespec::{Copies, Format};
///
/// #[savespec::format]
/// struct Game {
///     generation: u8,
///     gold: u8,
///     #[spec(checksum = Sum<u8>, over = ..)]
///     sum: u8,
/// }
///
/// #[savespec::format]
/// struct Flash {
///     #[spec(counter = generation)]
///     game: Copies<Game, 2>,
/// }
///
/// let mut flash = Flash::from_bytes(&[4, 10, 14, 5, 20, 25])?;
/// assert_eq!(flash.game.value.gold, 20);
/// flash.game.value.gold = 99;
/// assert_eq!(flash.to_bytes()?, [4, 10, 14, 5, 99, 104]);
/// # Ok::<(), savespec::Error>(())
/// ```
#[derive(Clone)]
pub struct Copies<T, const N: usize> {
    /// The value of the copy that counts.
    pub value: T,
    /// The bytes of each copy, but for those that hold the value.
    others: [Option<Stretch>; N],
    /// For twins that differ: the CRC-32 of the value's bytes, which tells whether it was edited.
    crc_as_read: Option<u32>,
}

/// A field that `counter` can order.
#[diagnostic::on_unimplemented(
    message = "`counter` needs a `Copies`, and `{Self}` is none",
    label = "not a `Copies`"
)]
pub trait Generations: Sized {
    /// The type of each copy.
    type Item;

    /// Reads the copies, and orders them by `counter`.
    fn read(
        reader: &mut Reader<'_>,
        site: Site<'_>,
        counter: Counter<'_, Self::Item>,
    ) -> Result<Self>;
}

#[diagnostic::do_not_recommend]
impl<T: Field, const N: usize> Generations for Copies<T, N> {
    type Item = T;

    fn read(reader: &mut Reader<'_>, site: Site<'_>, counter: Counter<'_, T>) -> Result<Self> {
        read(reader, site, counter)
    }
}

impl<T, const N: usize> Copies<T, N> {
    /// A value that is written to every copy.
    pub fn new(value: T) -> Self {
        Self { value, others: [const { None }; N], crc_as_read: None }
    }

    /// The index of the first copy that holds the value.
    pub fn current(&self) -> usize {
        self.others.iter().position(Option::is_none).unwrap_or(0)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Field, const N: usize> Field for Copies<T, N> {
    const SHAPE: Shape = {
        assert!(N > 0, "there must be at least one copy");
        Shape::Wrapped(Wrapper::Copies(N), &T::SHAPE)
    };
    const FACTS: Facts = T::FACTS.wrapped(Wrapper::Copies(N));

    fn blank() -> Option<Self> {
        T::blank().map(Self::new)
    }

    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
        read(reader, site, None)
    }

    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        let bytes =
            writer.isolated(&self.value, site.decoded()).map_err(|error| error.within("value"))?;
        let is_edited_twin = self.crc_as_read.is_some_and(|crc| crc != crc32fast::hash(&bytes));
        for (index, other) in self.others.iter().enumerate() {
            let kept = other.as_ref().filter(|_| !is_edited_twin);
            let kept = kept.map(|kept| kept.spell_out(writer)).transpose()?;
            let copy: &Vec<u8> = kept.as_ref().unwrap_or(&bytes);
            if copy.len() != bytes.len() {
                let expected = format!("{} bytes, as copy {index} has", copy.len());
                return Err(
                    Error::mismatch(ErrorKind::Length, expected, bytes.len()).within("value")
                );
            }
            writer.put(copy)?;
        }

        let current = if is_edited_twin { 0 } else { self.current() };
        writer.assume_because("a reader takes the newest sound copy", current as Int);
        if T::FACTS.size.is_none() {
            writer.took_rest(&site);
        }
        Ok(())
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self, site: Site<'_>) -> Json {
        let mut entries = Vec::from([("value", self.value.to_json_value(site))]);
        if self.others.iter().any(Option::is_some) {
            let copy =
                |other: &Option<Stretch>| other.as_ref().map_or(VALUE.into(), Stretch::to_json);
            entries.push(("copies", self.others.iter().map(copy).collect()));
        }
        entries.extend(self.crc_as_read.map(|crc| ("crc_as_read", crc.into())));
        entries.into_iter().collect()
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json, site: Site<'_>, nesting: Nesting) -> Result<Self> {
        use crate::json::fields::{Object, plain};

        let object = Object::with_keys(json, &["value", "copies", "crc_as_read"])?;
        let value =
            object.required_with("value", |json| T::from_json_value(json, site, nesting))?;
        let others =
            object.optional_with("copies", others_from_json)?.unwrap_or([const { None }; N]);
        Ok(Self { value, others, crc_as_read: object.optional_with("crc_as_read", plain)? })
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
        let share = site.size.map(|size| size / N as Int).filter(|_| site.is_slot());
        let value = T::generate(generator, site.decoded())?;
        match share {
            Some(share) => {
                generator.fitted(value, site.decoded(), usable_size(share)?).map(Self::new)
            }
            None => Ok(Self::new(value)),
        }
    }
}

/// What stands in JSON for a copy that holds the value.
#[cfg(feature = "json")]
const VALUE: &str = "value";

#[cfg(feature = "json")]
fn others_from_json<const N: usize>(json: &Json) -> Result<[Option<Stretch>; N]> {
    use crate::json::fields;

    let mut others = [const { None }; N];
    for (index, copy) in fields::exact_list(json, N)?.iter().enumerate() {
        if copy.as_str() != Some(VALUE) {
            others[index] =
                Some(Stretch::from_json(copy).map_err(|error| error.within_item(index))?);
        }
    }
    if others.iter().all(Option::is_some) {
        return Err(fields::expected("at least one copy that is \"value\"", json));
    }
    Ok(others)
}

impl<T: PartialEq, const N: usize> PartialEq for Copies<T, N> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T: Eq, const N: usize> Eq for Copies<T, N> {}

impl<T: fmt::Debug, const N: usize> fmt::Debug for Copies<T, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Copies").field(&self.value).finish()
    }
}
