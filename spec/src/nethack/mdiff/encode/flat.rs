//! The commands of beta1 and beta2, whose costs do not depend on each other.

use alloc::vec::Vec;

use savespec::mru::Encoder;
use savespec::{MruCodec, Result};

use super::changes::{Change, Kind};
use crate::mdiff::layout::{Beta1, Beta2};

/// Calls `write` with the bytes to copy, the bytes to append and the seek of each step.
///
/// A command has two bytes or more, so equal bytes between two changes are only copied from three on.
fn steps<'a>(
    new: &'a [u8],
    changes: &[Change],
    mut write: impl FnMut(usize, &'a [u8], i64) -> Result<()>,
) -> Result<()> {
    let differs = |change: &Change| matches!(change.kind, Kind::Differ { .. });
    let mut position = 0;
    for run in changes.chunk_by(|a, b| differs(a) && differs(b) && b.bytes.start - a.bytes.end < 3)
    {
        let start = run[0].bytes.start;
        let end = run[run.len() - 1].bytes.end;
        let back = if let Kind::Seek { back } = run[0].kind { back } else { 0 };
        write(start - position, &new[start..end], back)?;
        position = end;
    }
    Ok(())
}

/// Writes `total` in as few commands as hold it. `command` gets the amount so far and a part's.
fn in_parts<'a, C: MruCodec>(
    encoder: &mut Encoder<C>,
    total: usize,
    command: impl Fn(usize, usize) -> C::At<'a>,
) -> Result<()> {
    let mut done = 0;
    while done < total {
        let holds = |part| encoder.model().cost(&command(done, part)).is_some();
        let mut part = total - done;
        if !holds(part) {
            let bits = (0..usize::BITS).rev().map(|bit| 1 << bit);
            part = bits.fold(0, |found, bit| {
                if found | bit < part && holds(found | bit) { found | bit } else { found }
            });
        }
        encoder.push(&command(done, part.max(1)))?;
        done += part.max(1);
    }
    Ok(())
}

pub(super) fn beta1(new: &[u8], changes: &[Change]) -> Result<Vec<u8>> {
    let mut encoder = Encoder::<Beta1>::new();
    steps(new, changes, |copy, data, back| {
        in_parts(&mut encoder, copy, |_, part| Beta1::Copy { copy: part as u64 })?;
        in_parts(&mut encoder, data.len(), |done, part| Beta1::Edit {
            data: &data[done..][..part],
        })?;
        in_parts(&mut encoder, back.unsigned_abs() as usize, |_, part| Beta1::Seek {
            back: part as i64 * back.signum(),
        })
    })?;
    Ok(encoder.finish())
}

pub(super) fn beta2(new: &[u8], changes: &[Change]) -> Result<Vec<u8>> {
    let mut encoder = Encoder::<Beta2>::new();
    steps(new, changes, |copy, data, back| {
        let single = [
            Beta2::CopyEdit { data, copy: copy as u64 },
            Beta2::LongCopyEdit { data, copy: copy as u64 },
        ];
        if (copy > 0 || !data.is_empty())
            && !single.iter().any(|command| encoder.push(command).is_ok())
        {
            in_parts(&mut encoder, copy, |_, part| Beta2::LongCopyEdit {
                data: &[],
                copy: part as u64,
            })?;
            in_parts(&mut encoder, data.len(), |done, part| Beta2::Edit {
                data: &data[done..][..part],
            })?;
        }
        if back != 0 && encoder.push(&Beta2::Seek { back }).is_err() {
            in_parts(&mut encoder, back.unsigned_abs() as usize, |_, part| Beta2::LongSeek {
                back: part as i64 * back.signum(),
            })?;
        }
        Ok(())
    })?;
    Ok(encoder.finish())
}
