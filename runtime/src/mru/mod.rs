//! Streams of bit-coded commands, declared with [`derive(MruCodec)`](derive@crate::MruCodec).
//!
//! A command's code is its rank in a move-to-front list, so what was used last is cheapest:
//! k one-bits, a zero and k+1 bits v give the rank 2^(k+1) − 2 + v. A set can instead give each
//! command a fixed code. Bits are read from the most significant down.
//!
//! ```
//! use savespec::mru::{Decoder, Encoder};
//!
//! #[derive(savespec::MruCodec, Debug, PartialEq)]
//! #[mru(align = 8)]
//! enum Pen<'a> {
//!     Step { #[mru(min_bits = 4)] by: i32 },
//!     Label { #[mru(bits = 3, bias = 1)] text: &'a [u8] },
//!     #[mru(widen = 8)]
//!     Wider,
//!     #[mru(end)]
//!     Stop,
//! }
//!
//! let commands = [Pen::Step { by: -3000 }, Pen::Label { text: b"home" }, Pen::Stop];
//! let mut encoder = Encoder::<Pen>::new();
//! commands.iter().try_for_each(|command| encoder.push(command))?;
//! let bytes = encoder.finish();
//!
//! let decoded: Vec<_> = Decoder::<Pen>::new(&bytes).collect::<Result<_, _>>()?;
//! assert!(decoded.iter().map(|coded| &coded.command).eq(&commands));
//! # Ok::<(), savespec::Error>(())
//! ```

pub(crate) mod bits;
mod decode;
mod encode;
#[cfg(feature = "arbitrary")]
pub(crate) mod generate;
mod model;
pub(crate) mod order;
pub(crate) mod parts;
mod schema;
mod stream;

pub use decode::{Coded, Decoder};
pub use encode::Encoder;
pub use model::Model;
pub use schema::{Arg, Code, Command, CommandSet};
pub use stream::Commands;

use crate::Result;

/// A command set. Derive it; the items beyond [`SCHEMA`](Self::SCHEMA) are for generated code.
pub trait MruCodec {
    /// The commands with their first ranks, widths and doc comments.
    const SCHEMA: &'static CommandSet;
    /// This type, borrowing its data for `'a`.
    type At<'a>: MruCodec;

    #[doc(hidden)]
    type Order: order::Order;
    #[doc(hidden)]
    fn decode_args<'a>(index: usize, bits: &mut bits::BitReader<'a>) -> Result<Self::At<'a>>;
    #[doc(hidden)]
    fn with_parts<R>(&self, visit: impl FnOnce(parts::Parts<'_>) -> R) -> R;
}
