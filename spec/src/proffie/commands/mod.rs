//! The row of the format table.

mod detect;
mod dump;
mod explain;
mod files;
mod inspect;

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use std::io::Write;

pub use files::SaveFiles;
use savespec::Result;
use savespec::json::Dump;
use savespec::render::{Explainer, Reference, kaitai};
use serde_json::Value;

use super::layout::SaveFile;
use super::{Content, Dialect};
use crate::table::{Built, Change, Inspection, SaveFormat, Settings, Source, Verification};

pub(crate) struct Proffie;

impl SaveFormat for Proffie {
    fn name(&self) -> &'static str {
        "proffie"
    }

    fn title(&self) -> &'static str {
        "ProffieOS save"
    }

    fn stands_for_its_save(&self, path: &std::path::Path) -> bool {
        files::side_of(path).is_some_and(|side| {
            side == super::Side::Ini || !files::beside(path, side.other()).is_file()
        })
    }

    fn verify(&self, source: &Source, settings: &Settings) -> Result<Verification> {
        Ok(inspect::verification(&SaveFiles::open(source, settings)?))
    }

    fn inspect(&self, source: &Source, settings: &Settings) -> Result<Inspection> {
        Ok(inspect::inspection(&SaveFiles::open(source, settings)?))
    }

    fn inspect_file(&self, source: &Source, settings: &Settings) -> Result<Inspection> {
        let mut inspection = inspect::inspection(&SaveFiles::alone(source, settings)?);
        inspection.verification.outlook.insert_str(0, "Taken without a partner: ");
        Ok(inspection)
    }

    fn explain(
        &self,
        source: &Source,
        settings: &Settings,
        explainer: &mut Explainer<'_>,
    ) -> Result<()> {
        let pair = SaveFiles::alone(source, settings)?.pair;
        let file = pair.file(super::Side::Ini).unwrap_or_default();
        Ok(explainer.part("", explain::span(file, pair.dialect), file)?)
    }

    fn dump(&self, source: &Source, settings: &Settings, out: &mut dyn Write) -> Result<()> {
        let data = dump::dump(&source.read(&settings.limits)?);
        Ok(out.write_all(Dump::new(self.name(), data).to_text().as_bytes())?)
    }

    fn build(&self, data: &Value, settings: &Settings) -> Result<Built> {
        dump::build(data, &settings.limits).map(Built::from)
    }

    fn reference(&self) -> Result<Reference> {
        let time = "Mar 14 2025 09:26:53";
        let payload = savespec::Text(
            Content::from_text(b"volume=1800", Dialect::Numeric)?.to_text(time.as_bytes()),
        );
        let file =
            SaveFile { iteration: 3, install_time: time.into(), payload, ..SaveFile::default() };
        Reference::new(self.title())
            .with::<SaveFile>()
            .example("a `global.ini` without its leftovers", &file)
    }

    fn kaitai(&self) -> Result<Vec<(&'static str, String)>> {
        Ok(vec![("proffie", kaitai::<SaveFile>("proffie")?)])
    }

    fn extract(&self, source: &Source, settings: &Settings) -> Result<Built> {
        let files = SaveFiles::open(source, settings)?;
        let loaded = files.pair.load(&files.firmware).ok_or_else(|| files.refusal())?;
        Ok(Built {
            bytes: loaded.payload.into(),
            notes: vec![alloc::format!(
                "this is from {}, which the saber loads",
                files.name(loaded.side)
            )],
        })
    }

    fn repair(&self, source: &Source, settings: &Settings) -> Result<Change> {
        SaveFiles::open(source, settings)?.repair()
    }
}
