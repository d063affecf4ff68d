//! The directives that the export has no translation for.

use super::unsupported;
use crate::Result;
use crate::schema::{Member, Shape};

pub(super) fn check_type(shape: &Shape) -> Result<()> {
    match shape {
        Shape::Enum(choice) if choice.tries_each => {
            Err(unsupported("Kaitai cannot try a variant and undo it, as `try_each` does"))
        }
        Shape::Struct(record) if record.carry.is_some() => {
            Err(unsupported("Kaitai carries nothing from item to item, as `carry` does"))
        }
        _ => Ok(()),
    }
}

pub(super) fn check(member: &Member) -> Result<()> {
    if member.is_table || member.table.is_some() {
        return Err(unsupported(
            "only offsets that count from a struct are exported, not a `table`",
        ));
    }
    Ok(())
}
