//! What generated code calls. Nothing here is covered by the compatibility promise.

pub use core::assert;
pub use core::convert::From;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{u8, u64, usize};
pub use core::result::Result::{Err, Ok};

pub use crate::field::number::{Number, Operand, evaluate, measure};
pub use crate::field::{Counted, Field, Int, Site, bitfield, choice, shape_of};
#[cfg(feature = "arbitrary")]
pub use crate::generate::{Generator, arbitrary_value};
pub use crate::interop::{read_from_stream, write_to_stream};
#[cfg(feature = "json")]
pub use crate::json::fields as json;
pub use crate::mru::bits::BitReader;
pub use crate::mru::order::{LongOrder, ShortOrder};
pub use crate::mru::parts::{ArgType, Argument, Parts};
pub use crate::read::{Place, Reader};
pub use crate::write::{Slot, Writer};

// A `cfg` in generated code would test the features of the user's crate, not ours.
macro_rules! feature_switch {
    ($name:ident, $feature:literal, $dollar:tt) => {
        #[cfg(feature = $feature)]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! $name { ($dollar($dollar tokens:tt)*) => { $dollar($dollar tokens)* }; }

        #[cfg(not(feature = $feature))]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! $name {
            ($dollar($dollar tokens:tt)*) => {};
        }
    };
}
feature_switch!(__if_json, "json", $);
feature_switch!(__if_arbitrary, "arbitrary", $);
