//! Checks that need the whole output.

use alloc::format;
use alloc::vec::Vec;

use super::Writer;
use crate::error::{Error, ErrorKind, Result};
use crate::escape::Excerpt;
use crate::field::{Field, Int, Reader, Site};

/// What the value says at a place where a reader will decide by bytes that are not written yet.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Assumption {
    outcome: Int,
    /// Why a reader might decide otherwise.
    reason: &'static str,
}

impl Writer {
    /// Notes what the value says where a reader will go by an expression that a writer cannot know.
    pub fn assume(&mut self, outcome: Int) {
        self.assume_because("a field depends on `bytes_left` or on a computed field", outcome);
    }

    pub(crate) fn assume_because(&mut self, reason: &'static str, outcome: Int) {
        self.assumptions.push(Assumption { outcome, reason });
    }

    /// Reads `bytes` back, to see whether a reader decides as the value did.
    #[cold]
    pub(super) fn check_assumptions<T: Field>(
        &mut self,
        bytes: &[u8],
        site: Site<'_>,
    ) -> Result<()> {
        let assumed: Vec<_> = core::mem::take(&mut self.assumptions);
        let mut reader = Reader::new(bytes, self.limits, None);
        reader.base = self.base;
        let rewritten = T::read(&mut reader, site).and_then(|value| {
            reader.finish()?;
            self.write_strictly(&|writer| value.write(writer, site))
        });

        let broken = assumed.iter().zip(&self.assumptions).find(|(before, after)| before != after);
        let message = match rewritten {
            Ok(()) if self.assumptions == assumed => return Ok(()),
            Ok(()) => {
                let reason = broken.map_or(assumed[0].reason, |(before, _)| before.reason);
                format!("{reason}, and this would be read back as another value")
            }
            Err(error) if assumed.iter().all(|other| other.reason == assumed[0].reason) => {
                format!("{}, and this would be read back with a fault ({error})", assumed[0].reason)
            }
            Err(error) => format!("this would be read back with a fault ({error})"),
        };
        Err(Error::new(ErrorKind::Inconsistent, message))
    }

    pub(super) fn check_outside_writes(&self) -> Result<()> {
        for (offset, bytes) in &self.outside_writes {
            if !self.bytes.get(*offset..).is_some_and(|there| there.starts_with(bytes)) {
                let message = format!(
                    "a binrw field writes {} at offset {offset}, where another field \
             has other bytes",
                    Excerpt(bytes)
                );
                return Err(Error::new(ErrorKind::Inconsistent, message));
            }
        }
        Ok(())
    }
}
