//! What the commands of each dialect mean, for any way of building the output.

use alloc::format;
use core::ops::Range;

use savespec::mru::Decoder;
use savespec::{Error, ErrorKind, Format, Limits, MruCodec, Result, Variants};

use super::layout::{Beta1, Beta2, Beta3, Dialect, MONSTER_RECORD, STEPS};

/// Receives the new string in pieces. All ranges and lengths are already checked.
pub(super) trait Output {
    fn copy(&mut self, old: &[u8], range: Range<usize>);
    fn append(&mut self, bytes: &[u8]);
}

/// How a diff ended.
pub(super) struct Ending {
    pub dialect: Dialect,
    /// The checksum that the output must have, and the offset of the command that says so.
    pub crc: Option<(u32, usize)>,
    pub trailing: usize,
}

pub(super) fn run(
    old: &[u8],
    diff: &[u8],
    output: &mut impl Output,
    limits: &Limits,
) -> Result<Ending> {
    let (dialect, commands) = Dialect::from_prefix(diff)?;
    let header = diff.len() - commands.len();
    let mut machine = Machine { old, output, limits, position: 0, len: 0, anchor: 0, crc: None };
    let (last, trailing) = match dialect {
        Dialect::Beta3 => each::<Beta3>(
            commands,
            #[inline(always)]
            |command| machine.beta3(command),
        ),
        Dialect::Beta2 => each::<Beta2>(commands, |command| machine.beta2(command)),
        Dialect::Beta1 => each::<Beta1>(commands, |command| machine.beta1(command)),
    }
    .map_err(|error| error.shifted(header as u64).within(dialect.variant_name()))?;
    Ok(Ending { dialect, crc: machine.crc.map(|crc| (crc, header + last)), trailing })
}

/// Runs every command. Gives the offset of the last, and the number of bytes after it.
#[inline(always)]
fn each<'a, C: MruCodec>(
    bytes: &'a [u8],
    mut run: impl FnMut(C::At<'a>) -> Result<()>,
) -> Result<(usize, usize)> {
    let mut decoder = Decoder::<C>::new(bytes);
    let mut last = 0;
    loop {
        let index = decoder.decoded();
        let offset = decoder.bit_position() / 8;
        let Some(coded) = decoder.next() else { return Ok((last, decoder.rest().len())) };
        run(coded?.command)
            .map_err(|error| error.at(offset as u64).within(format!("[{index}]")))?;
        last = offset;
    }
}

struct Machine<'a, O> {
    old: &'a [u8],
    output: &'a mut O,
    limits: &'a Limits,
    position: i64,
    /// The length of the output.
    len: usize,
    anchor: usize,
    crc: Option<u32>,
}

impl<O: Output> Machine<'_, O> {
    #[inline(always)]
    fn beta3(&mut self, command: Beta3<'_>) -> Result<()> {
        match command {
            Beta3::CopyEdit { data, copy } | Beta3::CopyEdit1 { copy, data } => {
                self.copy(copy)?;
                self.append(data)
            }
            Beta3::Copy { copy } => self.copy(copy).map(|()| self.anchor = self.len),
            Beta3::Edit { data } => self.append(data),
            Beta3::Seek { back } => self.seek(back),
            Beta3::Eof { copy } => self.copy(copy),
            Beta3::Coord { direction, records } => {
                let gap = to_grid(self.anchor, self.len) as u64;
                self.copy(records.saturating_mul(MONSTER_RECORD as u64).saturating_add(gap))?;
                let [dx, dy] = STEPS[usize::from(direction)];
                self.adjust(dx)?;
                if dy == 0 { Ok(()) } else { self.adjust(dy) }
            }
            Beta3::Erase { zeros, copy } => {
                self.copy(copy)?;
                self.append(&[0; u8::MAX as usize][..zeros.into()])
            }
            Beta3::Increment { copy } => {
                self.copy(copy)?;
                self.adjust(1)
            }
            Beta3::EofCrc32 { crc, copy } => self.copy(copy).map(|()| self.crc = Some(crc)),
            Beta3::Rle { .. } => Err(reserved()),
            Beta3::Wider => Ok(()),
        }
    }

    fn beta2(&mut self, command: Beta2<'_>) -> Result<()> {
        match command {
            Beta2::CopyEdit { data, copy } | Beta2::LongCopyEdit { data, copy } => {
                self.copy(copy)?;
                self.append(data)
            }
            Beta2::Edit { data } => self.append(data),
            Beta2::Seek { back } | Beta2::LongSeek { back } => self.seek(back),
            Beta2::End => Ok(()),
        }
    }

    fn beta1(&mut self, command: Beta1<'_>) -> Result<()> {
        match command {
            Beta1::Copy { copy } => self.copy(copy),
            Beta1::Edit { data } => self.append(data),
            Beta1::Seek { back } if back > self.position => {
                let message = format!(
                    "it seeks {back} bytes back from position {}, to before the start",
                    self.position
                );
                Err(Error::new(ErrorKind::OutOfRange, message))
            }
            Beta1::Seek { back } => self.seek(back),
            Beta1::End => Ok(()),
        }
    }

    /// The next `len` bytes of the old string.
    #[inline(always)]
    fn ahead(&self, len: u64) -> Result<Range<usize>> {
        match u64::try_from(self.position).ok().and_then(|start| start.checked_add(len)) {
            Some(end) if end <= self.old.len() as u64 => Ok(self.position as usize..end as usize),
            _ => Err(outside(self.position, len, self.old.len())),
        }
    }

    #[inline(always)]
    fn advance(&mut self, len: usize) -> Result<()> {
        self.len = self.limits.check_payload("the new state", self.len as u64 + len as u64)?;
        self.position = self.position.checked_add(len as i64).ok_or_else(overflow)?;
        Ok(())
    }

    #[inline(always)]
    fn copy(&mut self, len: u64) -> Result<()> {
        if len > 0 {
            let range = self.ahead(len)?;
            self.advance(range.len())?;
            self.output.copy(self.old, range);
        }
        Ok(())
    }

    #[inline(always)]
    fn append(&mut self, bytes: &[u8]) -> Result<()> {
        self.advance(bytes.len())?;
        self.output.append(bytes);
        Ok(())
    }

    #[inline(always)]
    fn adjust(&mut self, step: i8) -> Result<()> {
        let byte = self.old[self.ahead(1)?.start];
        self.append(&[byte.wrapping_add_signed(step)])
    }

    fn seek(&mut self, back: i64) -> Result<()> {
        self.position = self.position.checked_sub(back).ok_or_else(overflow)?;
        Ok(())
    }
}

/// The bytes from `position` to the next place that is a whole number of records from `anchor`.
#[inline(always)]
pub(super) fn to_grid(anchor: usize, position: usize) -> usize {
    (anchor % MONSTER_RECORD + MONSTER_RECORD - position % MONSTER_RECORD) % MONSTER_RECORD
}

#[cold]
fn outside(position: i64, len: u64, old: usize) -> Error {
    let message =
        format!("it reads {len} bytes at position {position}, and the old state has {old}");
    Error::new(ErrorKind::OutOfRange, message)
}

#[cold]
pub(super) fn reserved() -> Error {
    Error::new(
        ErrorKind::NoVariant,
        "the command `rle` is reserved, and no game writes or reads it",
    )
}

#[cold]
fn overflow() -> Error {
    Error::new(ErrorKind::OutOfRange, "the position in the old state overflows")
}
