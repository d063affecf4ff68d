//! The reference page.

use alloc::vec;
use alloc::vec::Vec;

use savespec::render::Reference;
use savespec::{Base64, Dec, Format, Result, Variants};

use crate::mdiff::layout::Diff;
use crate::mdiff::{self, Dialect};
use crate::nethack::layout::{Argument, Direction, Line, Log, Payload};

pub(super) fn reference(title: &str) -> Result<Reference> {
    let arguments = vec![Argument::Direction(Direction::SouthEast), Argument::Limit(Dec(20))];
    let mut page = Reference::new(title)
        .with::<Log>()
        .example("a command", &Line::Command { name: "move".into(), arguments })?;
    let old: Vec<u8> = (0..64).collect();
    let new = [&old[..2], &[0xaa, 0xbb], &old[4..20], &[0; 5], &old[25..30], &old[40..]].concat();
    for dialect in [Dialect::Beta3, Dialect::Beta2, Dialect::Beta1] {
        let title = alloc::format!(
            "{} for the bytes 0 to 63, with 2 and 3 replaced, 20 to 24 zeroed and 30 to 39 removed",
            dialect.variant_name()
        );
        page = page.example(&title, &Diff::from_bytes(&mdiff::encode(&old, &new, dialect))?)?;
    }
    let payload = Payload::Plain(Base64(mdiff::encode(&old, &old, Dialect::Beta3).into()));
    page.example("the line for a state of 64 bytes that did not change", &Line::Diff { payload })
}
