//! Reading a log that an editor saved in another encoding, or with other line ends.

use alloc::vec::Vec;

use savespec::Layout;
use savespec::binrw::io::{self, Read};

use super::layout::FileLine;

/// The header's three lines end within this many bytes, even in UTF-16.
const SAMPLE: usize = 1024;

/// How the text of a log is stored.
#[derive(Clone, Copy, Default)]
pub(super) struct Encoding {
    /// In UTF-16, which of the two bytes of a character is the low one.
    pub utf16: Option<usize>,
    /// Whether lines end in CR alone.
    pub has_bare_cr: bool,
}

impl Encoding {
    /// Tells it from the first bytes of a file.
    pub fn of(start: &[u8]) -> Self {
        let has_magic = |low: &usize| {
            let mut text = narrow(start, *low);
            text.retain(|byte| byte.is_ascii_graphic() || *byte == b' ');
            text.trim_ascii_start().starts_with(FileLine::MAGIC)
        };
        Self {
            utf16: (0..2).find(has_magic),
            has_bare_cr: start.contains(&b'\r') && !start.contains(&b'\n'),
        }
    }
}

/// The characters of UTF-16 without a byte-order mark. A log holds only ASCII, outside its summary.
fn narrow(wide: &[u8], low: usize) -> Vec<u8> {
    let units = wide.chunks_exact(2).map(|unit| (unit[1 - low], unit[low]));
    let characters = units.filter(|unit| *unit != (0xfe, 0xff));
    characters.map(|(high, low)| if high == 0 { low } else { b'?' }).collect()
}

/// A log as the game wrote it, whatever its [`Encoding`].
pub(super) struct Decoded<R> {
    source: R,
    pub encoding: Encoding,
    /// What has been decoded, and how much of that has been handed out.
    ready: Vec<u8>,
    taken: usize,
}

impl<R: Read> Decoded<R> {
    pub fn new(mut source: R) -> io::Result<Self> {
        let start = next_sample(&mut source)?;
        let encoding = Encoding::of(&start);
        let mut decoded = Self { source, encoding, ready: Vec::new(), taken: 0 };
        decoded.decode(start);
        Ok(decoded)
    }

    fn decode(&mut self, stored: Vec<u8>) {
        self.taken = 0;
        self.ready = self.encoding.utf16.map(|low| narrow(&stored, low)).unwrap_or(stored);
        if self.encoding.has_bare_cr {
            self.ready.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
        }
    }
}

fn next_sample(source: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut sample = Vec::with_capacity(SAMPLE);
    source.by_ref().take(SAMPLE as u64).read_to_end(&mut sample)?;
    Ok(sample)
}

impl<R: Read> Read for Decoded<R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        while self.taken == self.ready.len() {
            if self.encoding.utf16.is_none() && !self.encoding.has_bare_cr {
                return self.source.read(bytes);
            }
            let sample = next_sample(&mut self.source)?;
            if sample.is_empty() {
                return Ok(0);
            }
            self.decode(sample);
        }
        let len = bytes.len().min(self.ready.len() - self.taken);
        bytes[..len].copy_from_slice(&self.ready[self.taken..][..len]);
        self.taken += len;
        Ok(len)
    }
}
