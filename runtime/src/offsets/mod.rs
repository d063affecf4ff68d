//! Fields that an offset places, and the regions that they lie in.
//!
//! The struct that has a [`Region`] is a *holder*. The fields that an offset points to are a
//! *target*. Each target anywhere inside a holder claims some bytes of one of its regions, and what
//! none claims are that region's *gaps*.

pub(crate) mod arrange;
pub(crate) mod region;
pub(crate) mod survey;

use core::fmt;

use crate::field::Int;
use crate::plan::{Open, Step};
use crate::schema::{Member, Over, Record, Role, Shape};
use crate::{Error, ErrorKind};

pub use region::Region;

/// What the Rust type holds of an `offset_of` field: where its target was when it was read.
///
/// That keeps the targets in their order, so an unedited file is written back as it was. The default
/// value is that of a new target, which goes after the one before it in the value. All are equal.
#[derive(Clone, Copy, Default)]
pub struct Offset(pub(crate) Former);

#[derive(Clone, Copy, Default)]
pub(crate) enum Former {
    #[default]
    New,
    At(usize),
    /// The stored number, since there was no target.
    Unused(Int),
}

impl Offset {
    /// Where the target was, in bytes from where offsets count.
    pub fn was(&self) -> Option<usize> {
        if let Former::At(place) = self.0 { Some(place) } else { None }
    }

    #[doc(hidden)]
    pub fn unused(stored: Int, field: &Member) -> Self {
        Self(if field.null.is_some() { Former::New } else { Former::Unused(stored) })
    }
}

#[cfg(feature = "json")]
impl Offset {
    pub(crate) fn to_json(self) -> Option<crate::json::Document> {
        match self.0 {
            Former::New => None,
            Former::At(place) => Some([("was", place)].into_iter().collect()),
            Former::Unused(stored) => Some(crate::json::fields::from_int(stored)),
        }
    }

    pub(crate) fn from_json(json: &crate::json::Document) -> crate::Result<Self> {
        use crate::json::fields::{self, Object};

        Ok(Self(match json.is_object() {
            true => {
                Former::At(Object::with_keys(json, &["was"])?.required_with("was", fields::place)?)
            }
            false => Former::Unused(fields::int(json)?),
        }))
    }
}

impl PartialEq for Offset {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Offset {}

impl core::hash::Hash for Offset {
    fn hash<H: core::hash::Hasher>(&self, _: &mut H) {}
}

impl fmt::Debug for Offset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Former::New => f.write_str("Offset(new)"),
            Former::At(place) => write!(f, "Offset(was {place})"),
            Former::Unused(stored) => write!(f, "Offset(unused {stored})"),
        }
    }
}

/// Names a region of a holder: the number of a table, or `None` for the holder's own.
pub(crate) type RegionId = Option<Int>;

/// A region in words.
pub(crate) struct Named(pub RegionId);

impl fmt::Display for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Some(number) => write!(f, "table {number}"),
            None => f.write_str("the region"),
        }
    }
}

/// An `offset_of` field, with its expressions evaluated.
#[derive(Clone, Copy)]
pub struct Pointer {
    /// Its record.
    pub record: &'static Record,
    /// Its index in that.
    pub index: usize,
    /// What is added to it.
    pub base: Int,
    /// The table that it points into.
    pub table: Option<Int>,
}

impl Pointer {
    pub(crate) fn member(&self) -> &'static Member {
        &self.record.members[self.index]
    }

    pub(crate) fn target(&self) -> Over {
        let Role::OffsetOf(over, _) = self.member().role else { unreachable!("it is an offset") };
        over
    }

    fn members(&self) -> &'static [Member] {
        &self.record.members[self.target().indices()]
    }

    /// The name of the first field of its target.
    pub(crate) fn target_name(&self) -> &'static str {
        self.members()[0].name
    }

    /// The place that the number `stored` stands for.
    pub(crate) fn place_of(&self, stored: Int) -> Int {
        self.base.saturating_add(self.member().measured(stored))
    }

    /// Whether its target is text with an end mark, which may be the end of another text too.
    pub(crate) fn leads_to_text(&self) -> bool {
        matches!(self.members(), [only] if !only.end.is_empty() && (only.shape)().is_string())
    }

    /// Whether its target has no end of its own, and so reaches to the next one.
    pub(crate) fn leads_to_rest(&self, plan: &[Step]) -> bool {
        let is_alone = self.members().len() == 1;
        // The condition of a target that is one field has been met already.
        let takes_rest = |step: &Step| match is_alone {
            true => step.framed.open != Open::Never && step.value.open == Open::Always,
            false => step.framed.open == Open::Always,
        };
        plan[self.target().indices()].iter().any(takes_rest)
    }
}

/// Whether a record is a holder, and if so whether offsets count from the start of its region. One
/// that has only numbered tables is a holder unless it lies in another.
pub(crate) fn holds_targets(record: &Record, plan: &[Step], is_in_holder: bool) -> Option<bool> {
    let members = record.members.iter().zip(plan);
    let mut regions = members.filter(|(_, step)| matches!(step.shape, Shape::Region));
    match regions.clone().find(|(member, _)| member.table.is_none()) {
        Some((own, _)) => Some(own.is_table),
        None => regions.next().filter(|_| !is_in_holder).map(|_| false),
    }
}

pub(crate) const NO_HOLDER: &str = "an offset needs a region to point into; add a field of type \
    `savespec::Region` to this struct or to one that holds it";

#[cold]
pub(crate) fn second_region(id: RegionId) -> Error {
    Error::new(ErrorKind::Inconsistent, format_args!("{} is there twice", Named(id)))
}
