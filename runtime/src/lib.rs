//! Declare a binary format once, as annotated Rust types, and get its reader, writer, lengths and
//! checksums, an annotated hex view, JSON editing, reference docs, a Kaitai Struct export and fuzz
//! targets.
//!
//! ```
//! use savespec::Format;
//! use savespec::checksum::Crc32;
//!
//! #[savespec::format]
//! #[brw(little, magic = b"SAV1")]
//! #[derive(Debug, PartialEq)]
//! struct Save {
//!     #[spec(len_of = name)]
//!     name_len: u8,
//!     name: String,
//!     gold: u32,
//!     #[spec(checksum = Crc32, over = ..)]
//!     crc: u32,
//! }
//!
//! let save = Save { name: "Ada".into(), gold: 250 };
//! let mut bytes = save.to_bytes()?;
//! assert_eq!(Save::from_bytes(&bytes)?, save);
//!
//! bytes[8] ^= 1;
//! let error = Save::from_bytes(&bytes).unwrap_err();
//! assert_eq!((error.path(), error.offset()), ("crc", Some(12)));
//! # Ok::<(), savespec::Error>(())
//! ```
//!
//! Start with the [tutorial](guide::tutorial), and look things up in the
//! [attribute reference](guide::attributes).
//!
//! | To | Use | Feature |
//! |---|---|---|
//! | Read and write, strictly or keeping what parsed | [`Format`] | |
//! | Store numbers and text in other notations, or in your own | [`number`], [`text`] | `shift-jis` |
//! | Get at single fields of a damaged file | [`Layout`] | |
//! | Read and write single fields in very little code | [`FixedField`] | |
//! | Mend a damaged file, or compute its checksums anew | [`repair`] | |
//! | Code a stream of commands in bits | [`mru`] | |
//! | Compress or encipher a field | [`Packed`], [`Enciphered`], [`codec`] | `zlib`, `lz4` |
//! | Follow offsets, and lay a file out again | [`Region`] | |
//! | Describe copies, slots and linked blocks | [`Copies`], [`Slot`], [`Chains`] | |
//! | Edit a file as JSON | [`json`] | `json` |
//! | Explain bytes, write docs, export to Kaitai | [`render`] | `render` |
//! | Keep a value or a file as an insta snapshot | [`render::snapshot`] | `render` |
//! | Verify, edit and repair whole files of any format, also in gzip, zip or hex text | `save` | `save` |
//! | Fuzz and test round trips | [`roundtrip`] | `arbitrary` |
//! | Write a store for memory, files and flash | [`storage`] | `std`, `embedded-storage` |
//! | Cut its power at every byte | [`storage::Sweep`] | `simulator` |
//!
//! `std`, `json`, `render`, `arbitrary`, `shift-jis` and `simulator` are on by default. Without them the crate is `no_std`
//! with `alloc`.

#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod args;
pub mod checksum;
pub mod codec;
mod compact;
mod error;
mod escape;
mod examine;
mod expression;
mod field;
mod finding;
mod fixed;
mod format;
#[cfg(feature = "arbitrary")]
mod generate;
mod interop;
#[cfg(feature = "json")]
pub mod json;
mod layout;
mod limits;
pub mod mru;
mod nesting;
pub mod number;
mod offsets;
mod plan;
mod read;
#[cfg(feature = "render")]
pub mod render;
pub mod repair;
#[cfg(feature = "arbitrary")]
pub mod roundtrip;
#[cfg(feature = "save")]
pub mod save;
pub mod schema;
pub mod span;
pub mod storage;
pub mod text;
mod trace;
mod unpacking;
mod window;
#[doc(hidden)]
pub mod wording;
mod write;

/// The manual for declaring formats.
#[cfg(all(feature = "render", feature = "arbitrary"))]
pub mod guide {
    #[doc = include_str!("../docs/tutorial.md")]
    pub mod tutorial {}

    #[doc = include_str!("../docs/attributes.md")]
    pub mod attributes {}

    // The first definition of a link wins, so these replace the page's links to files.
    #[doc = "[attribute reference]: crate::guide::attributes"]
    #[doc = "[field types]: crate::guide::attributes#field-types"]
    #[doc = "[exact result]: crate::guide::attributes#expressions"]
    #[doc = ""]
    #[doc = include_str!("../docs/binrw.md")]
    pub mod binrw {}
}

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

#[cfg(feature = "arbitrary")]
pub use arbitrary;
pub use binrw;
pub use error::{Error, ErrorKind, Evidence, Result};
pub use escape::Escaped;
pub use examine::{Confirmed, Examined, Keep};
pub use field::chains::Chains;
pub use field::chains::part::Part;
pub use field::copies::Copies;
pub use field::digits::{Dec, Hex};
pub use field::enciphered::Enciphered;
pub use field::filler::Filler;
pub use field::layer::{Base64, Packed};
pub use field::padding::Padding;
pub use field::shared::Shared;
pub use field::slot::Slot;
pub use field::text::{Char, PaddedText, Text};
pub use field::view::View;
pub use finding::{Finding, Severity};
pub use fixed::FixedField;
pub use format::{Format, Options, Variants};
pub use interop::Binrw;
pub use layout::{Accessor, Layout};
pub use limits::{Limit, Limits};
pub use mru::MruCodec;
pub use number::{Bcd, I24, Leb128, Oct, Sleb128, U24, Vlq};
pub use offsets::{Offset, Region};
pub use savespec_derive::{MruCodec, format};
pub use text::Str;
