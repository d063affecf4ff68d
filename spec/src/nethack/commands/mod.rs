//! Logs as a [`SaveFormat`].

mod dump;
mod explain;
mod inspect;

use alloc::vec;
use alloc::vec::Vec;
use std::io::Write;

use savespec::json::Document;
use savespec::render::{Explainer, Reference};
use savespec::save::{
    Assignment, Built, Change, Claim, Declaration, Flag, Inspection, Operation, SaveFormat, Source,
    Verification,
};
use savespec::{Error, ErrorKind, Limits, Result};

use super::layout::Log;
use super::live::WaitingReader;
use super::{Reader, change, check, detect, rebuild, verdict};

/// The format of NetHack 4 logs, with its options.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct NetHack {
    /// The state to extract, counted from 0. Without it and `turn`, the last is taken.
    pub state: Option<u64>,
    /// The turn to extract.
    pub turn: Option<i32>,
    /// Whether a repair cuts off the input after a lost state, rather than leave it to be replayed.
    pub cut: bool,
}

impl SaveFormat for NetHack {
    fn declaration(&self) -> Declaration {
        Declaration::of::<Log>("nethack", "NetHack 4 save log")
    }

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let state = "the Nth state line, counted from 0 [default: the last]";
        let turn = "the last state that is not past this turn";
        let cut = "cut after the last good state, instead of keeping input for the game to replay";
        vec![
            Flag::switch("cut", cut, &mut self.cut).of(Operation::Repair),
            Flag::value("state", "N", state, &mut self.state).of(Operation::Extract),
            Flag::value("turn", "T", turn, &mut self.turn).of(Operation::Extract),
        ]
    }

    fn is_streamed(&self) -> bool {
        true
    }

    fn claim(&self, source: &Source, _: &Limits) -> Result<Claim> {
        detect::claim(source)
    }

    fn verify(&self, source: &Source, limits: &Limits) -> Result<Verification> {
        Ok(verdict::verification(&check(WaitingReader::open(source)?, limits)?))
    }

    fn inspect(&self, source: &Source, limits: &Limits) -> Result<Inspection> {
        let mut inspection = inspect::inspection(&check(WaitingReader::open(source)?, limits)?);
        if let Ok(state) = Reader::with_limits(source.open()?, *limits)?.seek_last() {
            inspect::add_sections(&mut inspection, state.bytes);
        }
        Ok(inspection)
    }

    fn explain(&self, source: &Source, limits: &Limits, out: &mut Explainer<'_>) -> Result<()> {
        explain::explain(source, limits, out)
    }

    fn data(&self, source: &Source, limits: &Limits) -> Result<Document> {
        rebuild::data(source, limits)
    }

    fn dump(&self, source: &Source, limits: &Limits, out: &mut dyn Write) -> Result<()> {
        dump::dump(self.name(), source, limits, out)
    }

    fn build(&self, data: &Document, limits: &Limits) -> Result<Built> {
        rebuild::build(data, limits)
    }

    fn set(&self, source: &Source, limits: &Limits, values: &[Assignment]) -> Result<Change> {
        change::set(self, source, limits, values)
    }

    fn finding_codes(&self) -> &'static [(&'static str, &'static str)] {
        super::codes::ALL
    }

    fn reference(&self) -> Result<Reference> {
        super::reference::reference(self.title())
    }

    fn repair(&self, source: &Source, limits: &Limits) -> Result<Change> {
        change::repair(self, source, limits)
    }

    fn reseal(&self, source: &Source, limits: &Limits) -> Result<Change> {
        change::reseal(self, source, limits)
    }

    fn extract(&self, source: &Source, limits: &Limits) -> Result<Built> {
        let mut log = Reader::with_limits(source.open()?, *limits)?;
        let state = match (self.state, self.turn) {
            (Some(index), None) => log.seek_state(index),
            (None, Some(turn)) => log.seek_turn(turn),
            (None, None) => log.seek_last(),
            _ => Err(Error::new(ErrorKind::Usage, "give --state or --turn, not both")),
        };
        Ok(state?.bytes.to_vec().into())
    }
}
