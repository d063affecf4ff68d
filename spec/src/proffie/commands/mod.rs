//! Pairs as a [`SaveFormat`].

mod explain;
mod inspect;

use alloc::vec::Vec;
use alloc::{format, vec};
use core::convert::Infallible;

use savespec::json::Document;
use savespec::render::{Explainer, Reference};
use savespec::save::{
    Built, Change, Claim, Declaration, Flag, Inspection, Operation, SaveFormat, Source,
    Verification,
};
use savespec::{Limits, Result, Text};

use super::files::file_of;
use super::layout::SaveFile;
use super::{Content, Dialect, Firmware, PairFiles, Side, detect, json};

/// The format of ProffieOS saves, with its options.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Proffie {
    /// The firmware. Without an install time, that of the newest valid file is assumed.
    pub firmware: Firmware,
    /// The file whose text a repair keeps.
    pub pick: Option<Side>,
}

fn verification(files: &PairFiles) -> Verification {
    let mut verification = files.verification();
    if files.source(Side::Tmp).is_none() {
        verification.outlook.insert_str(0, "Taken without a partner: ");
    }
    verification
}

impl SaveFormat for Proffie {
    fn declaration(&self) -> Declaration {
        Declaration::of::<SaveFile>("proffie", "ProffieOS save")
    }

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let Firmware { install_time, keeps, is_version_6 } = &mut self.firmware;
        let respaced = |text: &str| {
            Ok::<_, Infallible>(Firmware::strict(text).install_time.unwrap_or_default())
        };
        let sides = Side::BOTH.map(|side| (side.extension(), side));
        let time = "the firmware's install time [default: that of the newest valid file]";
        let keep = "the firmware has KEEP_SAVEFILES_WHEN_PROGRAMMING, and ignores install times";
        let v6 = "the firmware is version 6 or older, and knows only plain text";
        let pick = "the file whose text to keep, where the two differ";
        vec![
            Flag::parsed("install-time", "TEXT", time, install_time, respaced),
            Flag::switch("keep", keep, keeps),
            Flag::switch("v6", v6, is_version_6),
            Flag::choice("pick", "FILE", pick, &mut self.pick, sides)
                .of(Operation::Repair)
                .about_one_save(),
        ]
    }

    fn stands_for_its_save(&self, source: &Source) -> bool {
        match Side::of(source) {
            Some(Side::Tmp) => !file_of(source, Side::Ini).is_some_and(|ini| ini.exists()),
            side => side.is_some(),
        }
    }

    fn claim(&self, source: &Source, _: &Limits) -> Result<Claim> {
        detect::claim(source)
    }

    fn verify(&self, source: &Source, limits: &Limits) -> Result<Verification> {
        Ok(verification(&PairFiles::open(source, self, limits)?))
    }

    fn inspect(&self, source: &Source, limits: &Limits) -> Result<Inspection> {
        let files = PairFiles::open(source, self, limits)?;
        Ok(inspect::inspection(&files, verification(&files)))
    }

    fn explain(&self, source: &Source, limits: &Limits, out: &mut Explainer<'_>) -> Result<()> {
        let pair = PairFiles::open(&source.alone(), self, limits)?.pair;
        let file = pair.file(Side::Ini).unwrap_or_default();
        Ok(out.part("", explain::span(file, pair.dialect), file)?)
    }

    fn data(&self, source: &Source, limits: &Limits) -> Result<Document> {
        Ok(json::data(&source.read(limits)?))
    }

    fn build(&self, data: &Document, limits: &Limits) -> Result<Built> {
        json::build(data, limits).map(Built::from)
    }

    fn finding_codes(&self) -> &'static [(&'static str, &'static str)] {
        super::codes::ALL
    }

    fn reference(&self) -> Result<Reference> {
        let time = "Mar 14 2025 09:26:53";
        let content = Content::from_text(b"volume=1800", Dialect::Numeric)?;
        let payload = Text(content.to_text(time.as_bytes()));
        let file =
            SaveFile { iteration: 3, install_time: time.into(), payload, ..SaveFile::default() };
        self.declaration().reference()?.example("a `global.ini` without its leftovers", &file)
    }

    fn extract(&self, source: &Source, limits: &Limits) -> Result<Built> {
        let files = PairFiles::open(source, self, limits)?;
        let loaded = files.pair.load(&files.firmware).ok_or_else(|| files.refusal())?;
        let note = format!("this is from {}, which the saber loads", files.name(loaded.side));
        Ok(Built::new(loaded.payload.into(), vec![note]))
    }

    fn repair(&self, source: &Source, limits: &Limits) -> Result<Change> {
        PairFiles::open(source, self, limits)?.repair()
    }

    fn reseal(&self, source: &Source, limits: &Limits) -> Result<Change> {
        PairFiles::open(source, self, limits)?.reseal(limits)
    }
}
