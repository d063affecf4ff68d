//! Both macros, used as a user would use them.

mod commands;
mod computed;
mod errors;
mod examining;
mod fields;
mod hygiene;
mod json;
mod kaitai;
mod reference;
mod renderers;
mod snapshot;
mod support;
mod traps;

use support::{assert_fault, assert_layout, assert_unwritable, place};
