//! Applying diffs in place, in a time that follows the diff rather than the string.

use alloc::borrow::ToOwned;
use alloc::vec::Vec;

use savespec::{Limits, Result};

use super::interpret::{self, Ending};
use super::plan::{NewCrc, Plan};
use super::{Applied, crc};

/// A string that diffs are applied to one after another, with every checksum checked.
///
/// It accepts and refuses exactly what [`apply`](super::apply) does. Only the bytes that change or
/// move are touched, and the checksum is updated from those.
///
/// ```
/// use savespec_formats::mdiff::{Dialect, Patcher, encode};
///
/// let mut state = Patcher::new(b"turn 1".to_vec());
/// state.apply(&encode(b"turn 1", b"turn 2", Dialect::Beta3), &Default::default())?;
/// assert_eq!(state.bytes(), b"turn 2");
/// # Ok::<(), savespec::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Patcher {
    bytes: Vec<u8>,
    crc: u32,
    plan: Plan,
}

impl Patcher {
    /// Starts from these bytes.
    pub fn new(bytes: Vec<u8>) -> Self {
        Self { crc: crc32fast::hash(&bytes), bytes, plan: Plan::default() }
    }

    /// Starts anew from other bytes, in the memory that it has.
    pub fn reset(&mut self, bytes: &[u8]) {
        bytes.clone_into(&mut self.bytes);
        self.crc = crc32fast::hash(bytes);
    }

    /// The string as it is now.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Applies a diff of any dialect.
    ///
    /// # Errors
    /// As [`apply`](super::apply). The string is unchanged then.
    pub fn apply(&mut self, diff: &[u8], limits: &Limits) -> Result<Applied> {
        let ending = self.interpret(diff, limits)?;
        let crc = self.new_crc();
        let applied = ending.confirm(|| crc)?;
        self.plan.carry_out(&mut self.bytes);
        self.crc = crc;
        Ok(applied)
    }

    /// Whether a diff ends in the right checksum exactly at the end of its data. Nothing is changed,
    /// and the bytes that were touched to tell are added to `effort`.
    pub(crate) fn confirms(&mut self, diff: &[u8], limits: &Limits, effort: &mut usize) -> bool {
        let Ok(Ending { crc: Some((stored, _)), trailing: 0, .. }) = self.interpret(diff, limits)
        else {
            return false;
        };
        let crc = self.new_crc();
        *effort += self.plan.effort();
        crc == stored
    }

    fn interpret(&mut self, diff: &[u8], limits: &Limits) -> Result<Ending> {
        self.plan.clear();
        interpret::run(&self.bytes, diff, &mut self.plan, limits)
    }

    fn new_crc(&mut self) -> u32 {
        self.plan.find_replacement(&self.bytes);
        crc::run(NewCrc(&self.plan, &self.bytes, self.crc))
    }
}
