//! What the four built-in formats add to the command line.

mod agb;
mod editor;
mod flags;
pub mod help;
mod mdiff;
mod nethack;
mod proffie;
mod vortex;

use crate::extension::Extension;

pub const EXTENSIONS: &[Extension] =
    &[nethack::EXTENSION, agb::EXTENSION, proffie::EXTENSION, vortex::EXTENSION];
