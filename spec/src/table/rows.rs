use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use std::io::Write;
use std::path::Path;

use savespec::render::{Explainer, Reference};
use savespec::storage::Directory;
use savespec::{Result, save};
use serde_json::Value;

use super::{Built, Change, Inspection, SaveFormat, Settings, Source, Verification};

pub trait Sealed {
    /// The format, with the options that concern it.
    fn with(&self, settings: &Settings) -> Box<dyn save::SaveFormat>;
}

pub(super) struct Row(pub fn(&Settings) -> Box<dyn save::SaveFormat>);

impl Row {
    fn plain(&self) -> Box<dyn save::SaveFormat> {
        self.with(&Settings::default())
    }
}

impl Sealed for Row {
    fn with(&self, settings: &Settings) -> Box<dyn save::SaveFormat> {
        self.0(settings)
    }
}

impl SaveFormat for Row {
    fn name(&self) -> &'static str {
        self.plain().name()
    }

    fn title(&self) -> &'static str {
        self.plain().title()
    }

    fn is_streamed(&self) -> bool {
        self.plain().is_streamed()
    }

    fn stands_for_its_save(&self, path: &Path) -> bool {
        self.plain().stands_for_its_save(&Directory::source(path))
    }

    fn verify(&self, source: &Source, settings: &Settings) -> Result<Verification> {
        self.with(settings).verify(&source.inner, &settings.limits).map(Verification::of)
    }

    fn inspect(&self, source: &Source, settings: &Settings) -> Result<Inspection> {
        self.with(settings).inspect(&source.inner, &settings.limits).map(Inspection::of)
    }

    fn inspect_file(&self, source: &Source, settings: &Settings) -> Result<Inspection> {
        self.inspect(&Source::of(source.inner.alone()), settings)
    }

    fn explain(
        &self,
        source: &Source,
        settings: &Settings,
        explainer: &mut Explainer<'_>,
    ) -> Result<()> {
        self.with(settings).explain(&source.inner, &settings.limits, explainer)
    }

    fn dump(&self, source: &Source, settings: &Settings, out: &mut dyn Write) -> Result<()> {
        self.with(settings).dump(&source.inner, &settings.limits, out)
    }

    fn build(&self, data: &Value, settings: &Settings) -> Result<Built> {
        self.with(settings).build(&data.clone().into(), &settings.limits).map(Built::of)
    }

    fn reference(&self) -> Result<Reference> {
        self.plain().reference()
    }

    fn kaitai(&self) -> Result<Vec<(&'static str, String)>> {
        self.plain().kaitai()
    }

    fn extract(&self, source: &Source, settings: &Settings) -> Result<Built> {
        self.with(settings).extract(&source.inner, &settings.limits).map(Built::of)
    }

    fn repair(&self, source: &Source, settings: &Settings) -> Result<Change> {
        self.with(settings).repair(&source.inner, &settings.limits).map(Change::of)
    }
}
