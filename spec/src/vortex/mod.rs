//! The saves of Vortex Engine, the firmware of a family of LED gloves and flow toys.
//!
//! A [`Save`] is a list of [`Mode`]s, and a mode gives LEDs a [`Pattern`]. A [`Document`] is any
//! file that holds them: a `.vortex`, a `.vtxmode`, or an [`Image`] of a device's storage.
//!
//! ```
//! use savespec_formats::vortex::{Device, Document, Image, Mode, Pattern, Save};
//!
//! let blink = Pattern::new("dops", &[[255, 0, 0], [0, 0, 255]])?.with_arguments(&[2, 20])?;
//! let save = Save::new(vec![Mode::uniform(Device::Duo.leds(), blink)]);
//! Device::Duo.check(&save)?;
//!
//! let image = Image::new(Device::Duo, &save)?;
//! assert_eq!(Document::from_bytes(image.bytes())?.save()?.modes, save.modes);
//! assert!(Image::new(Device::Gloves, &save).is_err());
//! # Ok::<(), savespec::Error>(())
//! ```

mod check;
mod codes;
#[cfg(feature = "table")]
mod commands;
mod convert;
#[cfg(feature = "table")]
mod detect;
mod device;
mod document;
#[cfg(feature = "table")]
mod dump_text;
#[cfg(feature = "table")]
mod file;
mod image;
#[cfg(feature = "table")]
mod json;
pub mod layout;
mod mode;
#[cfg(feature = "table")]
mod outlook;
mod pattern;
mod patterns;
mod plan;
#[cfg(feature = "table")]
mod reference;
mod repair;
mod salvage;
#[cfg(feature = "table")]
mod streams;
#[cfg(feature = "table")]
pub mod text;

#[cfg(feature = "table")]
pub use commands::Vortex;
pub use convert::{Conversion, Converted, Loaded, OutputKind};
pub use device::Device;
pub use document::Document;
pub use image::Image;
pub use layout::{Mode, Pattern, Save};
pub use patterns::{Defaults, PATTERNS, PatternKind};

#[cfg(feature = "table")]
#[allow(deprecated)]
pub use crate::table::functions::vortex::read_file;
