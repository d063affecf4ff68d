//! The declaration language, one file for each kind of thing that it can say.

mod alternatives;
mod beside_binrw;
mod bits;
mod carrying;
mod chains;
mod codecs;
mod context;
mod copies;
mod coverage;
mod damage;
mod depth;
mod expressions;
mod forged_offsets;
mod inside_binrw;
mod late_fields;
mod lists;
mod offsets;
mod orders;
mod shared;
mod slots;
#[path = "../format/support.rs"]
mod support;
mod tags;
mod text;
mod types;
mod wrapped;
