//! The forms that the engine, the web editor and the sharing site exchange as text.
//!
//! ```
//! use savespec_formats::vortex::{Defaults, Mode, Pattern, text};
//!
//! let mode = Mode::uniform(10, Pattern::new("blend", &[[255, 0, 0]])?);
//! let link = text::link(&mode, Defaults::New);
//! assert_eq!(text::import(link.as_bytes(), &Default::default())?.save.modes, [mode]);
//! # Ok::<(), savespec::Error>(())
//! ```

mod export;
mod import;

pub use export::{link, mode_json, save_json};
pub use import::{Imported, import};

const LINK: &str = "https://lightshow.lol/?import=";
