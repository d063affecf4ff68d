//! What generated code calls. Nothing here is covered by the compatibility promise.

pub use alloc::string::String;
pub use alloc::vec::Vec;
pub use core::clone::Clone;
pub use core::convert::{From, TryFrom};
pub use core::default::Default;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, u8, u64, u128, usize};
pub use core::result::Result::{Err, Ok};
pub use core::{assert, format_args, panic};

pub use binrw::Endian;

pub use crate::args::{Arg, Args, Import, Primitive, item_args, param_index};
pub use crate::checksum::any_crc::CrcParameters;
pub use crate::checksum::covered::{Covered, bytes_of, fields_of};
pub use crate::expression::{
    Int, Kind, Operand, Pair, PairOther, Probe, ProbeOther, Spells, Whole, evaluate, kind_of,
    type_of,
};
pub use crate::field::list::{List, MaybeList};
pub use crate::field::mapped::{Mapping, apply, broken_assertion, custom_error};
pub use crate::field::number::Number;
pub use crate::field::tag::{TagField, TagValue, Tagged, own_tag};
pub use crate::field::{
    Checked, Field, FieldType, Same, Site, alternatives, bitfield, chains, choice, copies, list,
};
pub use crate::format::has_byte_order;
#[cfg(feature = "arbitrary")]
pub use crate::generate::{Generator, arbitrary_value};
pub use crate::interop::{read_from_stream, write_to_stream};
#[cfg(feature = "json")]
pub use crate::json::fields as json;
pub use crate::mru::bits::BitReader;
pub use crate::mru::order::{LongOrder, ShortOrder};
pub use crate::mru::parts::{ArgType, Argument, Parts};
pub use crate::nesting::Nesting;
pub use crate::offsets::Pointer;
pub use crate::plan::{Facts, OfType, Step, distance_to_tag, plan, record_of, rules};
pub use crate::read::{Place, Reader};
pub use crate::unpacking::Unpacked;
pub use crate::write::{Reserved, Writer, placeholder};

/// Fixed bytes that binrw reads and writes at once.
pub mod window {
    pub use crate::window::*;
}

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
