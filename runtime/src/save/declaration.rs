//! All that a declared type gives a format.

use alloc::format;
use alloc::string::String;
use core::convert::Infallible;
use core::fmt;
use core::marker::PhantomData;

use super::{Built, Claim, SaveFormat, Source, Verification};
use crate::json::{self, Document};
use crate::render::{Explainer, Reference, Table, kaitai};
use crate::repair::{self, Repaired};
use crate::wording::count;
use crate::{Confirmed, Error, ErrorKind, Examined, Format, Keep, Limits, Options, Result};

/// Of a file that is over the limit, so much is enough to tell whose it is.
const HEAD: usize = 64 << 10;
/// A larger file is not searched for a correction just to tell its format.
const MOST_SEARCHED: usize = 128 << 10;
/// `inspect` lists this many values.
const MOST_LISTED: usize = 30;

/// The format of the files that hold one value of a declared type, with nothing overridden.
///
/// The [module's page](super) has an example.
#[derive(Clone, Copy)]
pub struct Declaration {
    pub(super) name: &'static str,
    pub(super) title: &'static str,
    pub(super) layout: &'static dyn AnyLayout,
}

impl Declaration {
    /// `name` is for `--format` and for JSON, and is taken as the usual extension. `title` says
    /// what the files are, such as `"ZIP archive"`.
    pub const fn of<T: Format + 'static>(name: &'static str, title: &'static str) -> Self {
        Self { name, title, layout: &LayoutOf::<T>(PhantomData) }
    }
}

impl SaveFormat for Declaration {
    fn declaration(&self) -> Self {
        *self
    }
}

impl fmt::Debug for Declaration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Declaration").field("name", &self.name).finish_non_exhaustive()
    }
}

/// What can be done with a declared type, without its being named.
pub(super) trait AnyLayout: Send + Sync {
    fn claim(&self, source: &Source, extension: &str, limits: &Limits) -> Result<Claim>;
    fn verify(&self, bytes: &[u8], limits: &Limits) -> Result<Verification>;
    fn overview(&self, bytes: &[u8], limits: &Limits) -> Option<Table>;
    fn explain(&self, bytes: &[u8], limits: &Limits, explainer: &mut Explainer<'_>) -> Result<()>;
    fn data(&self, bytes: &[u8], limits: &Limits) -> Result<Document>;
    /// The limits for reading a dump. A type that contains itself is deeper in JSON than in bytes.
    fn limits_for_dump(&self, limits: &Limits) -> Limits;
    fn build(&self, data: &Document, limits: &Limits) -> Result<Built>;
    fn reference(&self, title: &str) -> Reference;
    fn kaitai(&self, name: &str) -> Result<String>;
    fn repair(&self, bytes: &[u8], limits: &Limits) -> Result<Repaired>;
    fn reseal(&self, bytes: &[u8], limits: &Limits) -> Result<Repaired>;
}

struct LayoutOf<T>(PhantomData<fn() -> T>);

fn options(limits: &Limits) -> Options<'static> {
    Options::DEFAULT.limits(*limits).keep(Keep::Verdict)
}

impl<T: Format> LayoutOf<T> {
    /// A limit that stopped the read is no damage, and allows no verdict.
    fn examine(bytes: &[u8], options: &Options<'_>) -> Result<Examined<T>> {
        let examined = T::examine_with(bytes, options);
        match examined.errors.iter().find(|error| error.limit().is_some()) {
            Some(limit) => Err(limit.clone()),
            None => Ok(examined),
        }
    }

    /// Whether one small correction makes the checksum right, where nothing else marks the format.
    fn is_correctable(&self, bytes: &[u8], errors: &[Error], limits: &Limits) -> bool {
        bytes.len() <= MOST_SEARCHED
            && errors.iter().all(|error| error.kind() == ErrorKind::Checksum)
            && self.repair(bytes, limits).is_ok_and(|repaired| repaired.losses.is_empty())
    }
}

impl<T: Format> AnyLayout for LayoutOf<T> {
    fn claim(&self, source: &Source, extension: &str, limits: &Limits) -> Result<Claim> {
        let is_too_large = limits.check_file(source.len()?).is_err();
        let bytes = source.head(if is_too_large { HEAD } else { limits.max_file })?;
        if bytes.is_empty() {
            return Ok(Claim::No);
        }
        let Examined { errors, confirmed, .. } = T::examine_with(&bytes, &options(limits));
        let Confirmed { checksum_bytes, magic_bytes, .. } = confirmed;
        // A search for items finds short marks in any file, so they count only after a right start.
        let starts_right = errors.iter().all(|error| error.offset() != Some(0));
        Ok(if errors.is_empty() {
            if checksum_bytes + magic_bytes >= 2 { Claim::Certain } else { Claim::Possible }
        } else if checksum_bytes >= 3 || (starts_right && magic_bytes >= 2) {
            Claim::Likely
        } else if source.has_extension(extension) || self.is_correctable(&bytes, &errors, limits) {
            Claim::Possible
        } else {
            Claim::No
        })
    }

    fn verify(&self, bytes: &[u8], limits: &Limits) -> Result<Verification> {
        let examined = Self::examine(bytes, &options(limits))?;
        let checksums = examined.confirmed.checksums;
        let outlook = if !examined.errors.is_empty() {
            "It differs from its declaration, so its program may refuse or misread it."
        } else if checksums == 0 {
            "It is laid out as declared. No declared checksum would show a changed value."
        } else {
            "It is laid out as declared. What no checksum covers may still have changed."
        };
        let size = count(bytes.len(), "byte");
        let summary = format!("{size}, {}", count(checksums, "right checksum"));
        Ok(Verification::new(summary, outlook, examined.findings()))
    }

    fn overview(&self, bytes: &[u8], limits: &Limits) -> Option<Table> {
        let value = T::from_bytes_with(bytes, &options(limits)).ok().or_else(|| {
            let examined = T::examine_with(bytes, &options(limits));
            examined.value.or(examined.unconfirmed).or(examined.salvaged)
        });
        Some(first_values(&Document::of(&value?)))
    }

    fn explain(&self, bytes: &[u8], limits: &Limits, explainer: &mut Explainer<'_>) -> Result<()> {
        let span = Self::examine(bytes, &options(limits).keep(Keep::Compact))?.span;
        Ok(explainer.part("", span, bytes)?)
    }

    fn data(&self, bytes: &[u8], limits: &Limits) -> Result<Document> {
        let value = match T::from_bytes_with(bytes, &options(limits)) {
            Ok(value) => value,
            // A wrong checksum leaves every value readable.
            Err(fault) => Self::examine(bytes, &options(limits))?.value.ok_or(fault)?,
        };
        Ok(Document::of(&value))
    }

    fn limits_for_dump(&self, limits: &Limits) -> Limits {
        if json::is_recursive::<T>() { json::limits_for::<T>(*limits) } else { *limits }
    }

    fn build(&self, data: &Document, limits: &Limits) -> Result<Built> {
        let value: T = data.to(&options(limits))?;
        Ok(value.to_bytes_with(&options(limits))?.into())
    }

    fn reference(&self, title: &str) -> Reference {
        Reference::new(title).with::<T>()
    }

    fn kaitai(&self, name: &str) -> Result<String> {
        kaitai::<T>(name)
    }

    fn repair(&self, bytes: &[u8], limits: &Limits) -> Result<Repaired> {
        repair::repair::<T>(bytes, &options(limits))
    }

    fn reseal(&self, bytes: &[u8], limits: &Limits) -> Result<Repaired> {
        repair::reseal::<T>(bytes, &options(limits))
    }
}

fn first_values(data: &Document) -> Table {
    let mut table = Table::new("Values");
    let mut count = 0;
    let Ok(()) = data.for_each_leaf("", &mut |path, value| {
        count += 1;
        if count <= MOST_LISTED {
            let [shown, _] = json::side_by_side(Some(value), None);
            table.fact(path, shown);
        }
        Ok::<(), Infallible>(())
    });
    if count > MOST_LISTED {
        table.fact("", format!("and {} more, which `get` lists", count - MOST_LISTED));
    }
    table
}
