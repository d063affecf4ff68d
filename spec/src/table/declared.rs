//! Any declared type as a format of the table.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::marker::PhantomData;
use std::io::Write;

use savespec::json::{self, Dump};
use savespec::render::{Explainer, Reference, Table, kaitai};
use savespec::repair::{self, Repaired};
use savespec::{Confirmed, Error, ErrorKind, Examined, Format, Options, Result};
use serde_json::Value;

use super::sealed::{Claim, Detect};
use super::{Built, Change, Inspection, SaveFormat, Settings, Source, Verification};
use crate::Account;
use crate::wording::count;

/// Of a file that is over the limit, so much is enough to tell whose it is.
const HEAD: usize = 64 << 10;
/// A larger file is not searched for a correction just to tell its format.
const MOST_SEARCHED: usize = 128 << 10;
/// `inspect` lists this many values.
const MOST_LISTED: usize = 30;

/// The format of the files that hold one `T`, with all that the declaration gives.
///
/// `name` is for `--format` and for JSON, and is taken as the usual extension. `title` says what
/// the files are, such as `"ZIP archive"`.
///
/// ```
/// use savespec_formats::table::{self, SaveFormat, Settings, Source};
///
/// #[savespec::format]
/// #[brw(little, magic = b"GOLD")]
/// struct Purse(u32);
///
/// let format = table::declared::<Purse>("purse", "purse of gold");
/// let verdict = format.verify(&Source::memory(*b"GOLD\x07\0\0"), &Settings::default())?;
/// assert_eq!(verdict.findings[0].code, "unexpected-end");
/// # Ok::<(), savespec::Error>(())
/// ```
pub const fn declared<T: Format>(name: &'static str, title: &'static str) -> impl SaveFormat {
    Declared::<T> { name, title, layout: PhantomData }
}

struct Declared<T> {
    name: &'static str,
    title: &'static str,
    layout: PhantomData<fn() -> T>,
}

fn options(settings: &Settings) -> Options<'static> {
    Options::DEFAULT.limits(settings.limits)
}

/// A limit that stopped the read is no damage, and allows no verdict.
fn examine<T: Format>(bytes: &[u8], settings: &Settings) -> Result<Examined<T>> {
    let examined = T::examine_with(bytes, &options(settings));
    match examined.errors.iter().find(|error| error.limit().is_some()) {
        Some(limit) => Err(limit.clone()),
        None => Ok(examined),
    }
}

fn verification<T>(examined: &Examined<T>, len: usize) -> Verification {
    let checksums = examined.confirmed.checksums;
    let outlook = match (examined.errors.is_empty(), checksums) {
        (false, _) => "It differs from its declaration, so its program may refuse or misread it.",
        (true, 0) => "It is laid out as declared. No declared checksum would show a changed value.",
        (true, _) => "It is laid out as declared. What no checksum covers may still have changed.",
    };
    Verification {
        summary: format!("{}, {}", count(len, "byte"), count(checksums, "right checksum")),
        outlook: outlook.into(),
        findings: examined.findings(),
    }
}

fn overview(data: &Value) -> Table {
    let mut table = Table::new("Values");
    let leaves = json::leaves("", data);
    for (path, value) in leaves.iter().take(MOST_LISTED) {
        let [shown, _] = json::side_by_side(Some(value), None);
        table.fact(path, shown);
    }
    if leaves.len() > MOST_LISTED {
        table.fact("", format!("and {} more, which `get` lists", leaves.len() - MOST_LISTED));
    }
    table
}

impl<T: Format> Declared<T> {
    fn mend(
        source: &Source,
        settings: &Settings,
        how: fn(&[u8], &Options<'_>) -> Result<Repaired>,
    ) -> Result<Change> {
        let read = source.read(&settings.limits)?;
        let Repaired { bytes, steps, losses, .. } = how(&read, &options(settings))?;
        let mut account = Account::default();
        steps.iter().for_each(|step| account.did(step));
        losses.iter().for_each(|loss| account.lose(loss));
        let result = verification(&examine::<T>(&bytes, settings)?, bytes.len());
        Ok(Change::of_file(source, &read, bytes, account, result))
    }

    /// Whether one small correction makes the checksum right, where nothing else marks the format.
    fn is_correctable(bytes: &[u8], errors: &[Error], settings: &Settings) -> bool {
        bytes.len() <= MOST_SEARCHED
            && errors.iter().all(|error| error.kind() == ErrorKind::Checksum)
            && repair::repair::<T>(bytes, &options(settings))
                .is_ok_and(|repaired| repaired.losses.is_empty())
    }
}

impl<T: Format> Detect for Declared<T> {
    fn claim(&self, source: &Source, settings: &Settings) -> Result<Claim> {
        let is_too_large = settings.limits.check_file(source.len()?).is_err();
        let bytes = source.head(if is_too_large { HEAD } else { settings.limits.max_file })?;
        if bytes.is_empty() {
            return Ok(Claim::No);
        }
        let Examined { errors, confirmed, .. } = T::examine_with(&bytes, &options(settings));
        let Confirmed { checksum_bytes, magic_bytes, .. } = confirmed;
        // A search for items finds short marks in any file, so they count only after a right start.
        let starts_right = errors.iter().all(|error| error.offset() != Some(0));
        let extension = source.path().and_then(|path| path.extension());
        Ok(if errors.is_empty() {
            if checksum_bytes + magic_bytes >= 2 { Claim::Certain } else { Claim::Possible }
        } else if checksum_bytes >= 3 || (starts_right && magic_bytes >= 2) {
            Claim::Likely
        } else if extension.is_some_and(|own| own.eq_ignore_ascii_case(self.name))
            || Self::is_correctable(&bytes, &errors, settings)
        {
            Claim::Possible
        } else {
            Claim::No
        })
    }
}

impl<T: Format> SaveFormat for Declared<T> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn title(&self) -> &'static str {
        self.title
    }

    fn verify(&self, source: &Source, settings: &Settings) -> Result<Verification> {
        let bytes = source.read(&settings.limits)?;
        Ok(verification(&examine::<T>(&bytes, settings)?, bytes.len()))
    }

    fn inspect(&self, source: &Source, settings: &Settings) -> Result<Inspection> {
        let bytes = source.read(&settings.limits)?;
        let examined = examine::<T>(&bytes, settings)?;
        let verification = verification(&examined, bytes.len());
        let value = examined.value.or(examined.unconfirmed).or(examined.salvaged);
        let tables = value.iter().map(|value| overview(&json::to_value(value))).collect();
        Ok(Inspection { verification, tables, details: Value::Null })
    }

    fn explain(
        &self,
        source: &Source,
        settings: &Settings,
        explainer: &mut Explainer<'_>,
    ) -> Result<()> {
        let bytes = source.read(&settings.limits)?;
        Ok(explainer.part("", examine::<T>(&bytes, settings)?.span, &bytes)?)
    }

    fn dump(&self, source: &Source, settings: &Settings, out: &mut dyn Write) -> Result<()> {
        let dump = Dump::new(self.name, self.data(source, settings)?);
        Ok(out.write_all(dump.to_text().as_bytes())?)
    }

    fn data(&self, source: &Source, settings: &Settings) -> Result<Value> {
        let bytes = source.read(&settings.limits)?;
        let value = match T::from_bytes_with(&bytes, &options(settings)) {
            Ok(value) => value,
            // A wrong checksum leaves every value readable.
            Err(fault) => examine::<T>(&bytes, settings)?.value.ok_or(fault)?,
        };
        Ok(json::to_value(&value))
    }

    fn build(&self, data: &Value, settings: &Settings) -> Result<Built> {
        let value: T = json::from_value_with(data, &options(settings))?;
        Ok(value.to_bytes_with(&options(settings))?.into())
    }

    fn reference(&self) -> Result<Reference> {
        Ok(Reference::new(self.title).with::<T>())
    }

    fn kaitai(&self) -> Result<Vec<(&'static str, String)>> {
        Ok(vec![(self.name, kaitai::<T>(self.name)?)])
    }

    fn extract(&self, _: &Source, _: &Settings) -> Result<Built> {
        let message = "this format names no payload; `get` prints any of its values";
        Err(Error::new(ErrorKind::Absent, message))
    }

    fn repair(&self, source: &Source, settings: &Settings) -> Result<Change> {
        Self::mend(source, settings, repair::repair::<T>)
    }

    fn reseal(&self, source: &Source, settings: &Settings) -> Result<Change> {
        Self::mend(source, settings, repair::reseal::<T>)
    }
}
