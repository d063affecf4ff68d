//! The row of the format table.

mod detect;
mod inspect;

use alloc::vec::Vec;

use savespec::Result;

use super::{Reader, check};
use crate::table::{Inspection, SaveFormat, Settings, Source, Verification};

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
        Ok(inspect::verification(&check(source.open()?, &settings.limits)?))
    }

    fn inspect(&self, source: &Source, settings: &Settings) -> Result<Inspection> {
        Ok(inspect::inspection(&check(source.open()?, &settings.limits)?))
    }

    fn extract(&self, source: &Source, settings: &Settings) -> Result<Vec<u8>> {
        let mut log = Reader::with_limits(source.open()?, settings.limits)?;
        let state = match (settings.state, settings.turn) {
            (Some(index), _) => log.seek_state(index),
            (None, Some(turn)) => log.seek_turn(turn),
            (None, None) => log.seek_last(),
        };
        Ok(state?.bytes.into())
    }
}
