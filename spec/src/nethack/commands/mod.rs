//! The row of the format table.

mod change;
mod detect;
mod docs;
mod dump;
mod explain;
mod inspect;

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use std::io::Write;

use savespec::Result;
use savespec::render::{Explainer, Reference, kaitai};
use serde_json::Value;

use super::live::Patient;
use super::{Reader, check};
use crate::table::{
    Assignment, Built, Change, Inspection, SaveFormat, Settings, Source, Verification,
};
pub use change::rewind;

pub(crate) struct NetHack;

impl SaveFormat for NetHack {
    fn name(&self) -> &'static str {
        "nethack"
    }

    fn title(&self) -> &'static str {
        "NetHack 4 save log"
    }

    fn is_streamed(&self) -> bool {
        true
    }

    fn verify(&self, source: &Source, settings: &Settings) -> Result<Verification> {
        Ok(inspect::verification(&check(Patient::open(source)?, &settings.limits)?))
    }

    fn inspect(&self, source: &Source, settings: &Settings) -> Result<Inspection> {
        let mut inspection = inspect::inspection(&check(Patient::open(source)?, &settings.limits)?);
        if let Ok(state) = Reader::with_limits(source.open()?, settings.limits)?.seek_last() {
            inspect::add_sections(&mut inspection, state.bytes);
        }
        Ok(inspection)
    }

    fn explain(
        &self,
        source: &Source,
        settings: &Settings,
        explainer: &mut Explainer<'_>,
    ) -> Result<()> {
        explain::explain(source, &settings.limits, explainer)
    }

    fn dump(&self, source: &Source, settings: &Settings, out: &mut dyn Write) -> Result<()> {
        dump::dump(self.name(), source, &settings.limits, out)
    }

    fn build(&self, data: &Value, settings: &Settings) -> Result<Built> {
        dump::build(data, &settings.limits)
    }

    fn set(&self, source: &Source, settings: &Settings, values: &[Assignment]) -> Result<Change> {
        change::set(source, settings, values)
    }

    fn reference(&self) -> Result<Reference> {
        docs::reference(self.title())
    }

    fn kaitai(&self) -> Result<Vec<(&'static str, String)>> {
        Ok(vec![("nethack", kaitai::<super::layout::Log>("nethack")?)])
    }

    fn repair(&self, source: &Source, settings: &Settings) -> Result<Change> {
        change::repair(source, settings)
    }

    fn extract(&self, source: &Source, settings: &Settings) -> Result<Built> {
        let mut log = Reader::with_limits(source.open()?, settings.limits)?;
        let state = match (settings.state, settings.turn) {
            (Some(index), _) => log.seek_state(index),
            (None, Some(turn)) => log.seek_turn(turn),
            (None, None) => log.seek_last(),
        };
        Ok(state?.bytes.to_vec().into())
    }
}
