//! Declare a binary format once, as annotated Rust types.

#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod checksum;
pub mod codec;
mod error;
mod escape;
mod field;
mod finding;
mod format;
#[cfg(feature = "arbitrary")]
mod generate;
mod interop;
#[cfg(feature = "json")]
pub mod json;
mod limits;
pub mod mru;
mod read;
#[cfg(feature = "render")]
pub mod render;
#[cfg(feature = "arbitrary")]
pub mod roundtrip;
pub mod schema;
pub mod span;
mod trace;
mod write;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

#[cfg(feature = "arbitrary")]
pub use arbitrary;
pub use binrw;
pub use error::{Error, ErrorKind, Result};
pub use escape::Escaped;
pub use field::digits::{Dec, Hex};
pub use field::layer::{Base64, Packed};
pub use field::padding::Padding;
pub use field::text::{Char, PaddedText, Text};
pub use field::view::View;
pub use finding::{Finding, Severity};
pub use format::{Examined, Format, Options, Variants};
pub use interop::Binrw;
pub use limits::Limits;
pub use mru::MruCodec;
pub use savespec_derive::{MruCodec, format};
