//! A computed field whose bytes lie inside another field, such as a header.

use core::fmt;

use super::*;
use crate::write::Ticket;
#[cfg(any(feature = "json", feature = "arbitrary"))]
use crate::write::placeholder;

/// The place of a length, a count, an offset or a checksum that a holder declares with `stored_in`.
///
/// It is computed when its holder is written. So JSON leaves it out, and all are equal.
///
/// ```
/// use savespec::{Format, Shared};
///
/// #[savespec::format]
/// struct Header {
///     version: u8,
///     count: Shared<u8>,
/// }
///
/// #[savespec::format]
/// struct Scores {
///     header: Header,
///     #[spec(count_of = scores, stored_in = header.count)]
///     count: u8,
///     scores: Vec<u8>,
/// }
///
/// let mut file = Scores::from_bytes(&[1, 2, 50, 60])?;
/// file.scores.push(70);
/// assert_eq!(file.to_bytes()?, [1, 3, 50, 60, 70]);
/// # Ok::<(), savespec::Error>(())
/// ```
#[derive(Clone, Copy, Default)]
pub struct Shared<T>(T);

impl<T: Clone> Shared<T> {
    #[doc(hidden)]
    pub fn as_read(&self) -> T {
        self.0.clone()
    }
}

impl<T> Shared<T> {
    /// The holder and the field find each other by the field's address.
    fn address(&self) -> usize {
        core::ptr::from_ref(self).addr()
    }

    #[doc(hidden)]
    pub fn take_from(&self, ticket: Ticket, writer: &mut Writer) {
        writer.lend_ticket(self.address(), ticket);
    }
}

#[diagnostic::do_not_recommend]
impl<T: Field> Field for Shared<T> {
    const SHAPE: Shape = T::SHAPE;
    const FACTS: Facts = Facts { has_window: false, ..T::FACTS };
    const IS_IN_JSON: bool = false;

    fn blank() -> Option<Self> {
        T::blank().map(Self)
    }

    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
        T::read(reader, site).map(Self)
    }

    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        match writer.shared_ticket(self.address()) {
            Some(ticket) => writer.recall::<T>(ticket)?.write(writer, site),
            None => {
                writer.lacks_holder(
                    "nothing computes this field; name it in a `stored_in` of its holder",
                )?;
                self.0.write(writer, Site { is_placeholder: true, ..site })
            }
        }
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self, _: Site<'_>) -> Json {
        Json::NULL
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json, _: Site<'_>, _: Nesting) -> Result<Self> {
        if !json.is_null() {
            return Err(crate::json::fields::is_computed());
        }
        placeholder().map(Self)
    }

    #[cfg(feature = "arbitrary")]
    fn generate(_: &mut Generator<'_, '_>, _: Site<'_>) -> Result<Self> {
        placeholder().map(Self)
    }
}

impl<T> PartialEq for Shared<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Eq for Shared<T> {}

impl<T> fmt::Debug for Shared<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Shared")
    }
}
