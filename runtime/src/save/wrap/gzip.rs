//! gzip files.

use std::io::BufReader;

use flate2::bufread::MultiGzDecoder;
use flate2::{Compression, GzBuilder, GzHeader};

use super::Unpacked;
use crate::save::Source;
use crate::{Limits, Result};

pub(super) const MAGIC: &[u8] = b"\x1f\x8b\x08";

pub(super) fn unpack(file: &Source, limits: &Limits) -> Result<(GzHeader, Unpacked)> {
    let mut decoder = MultiGzDecoder::new(BufReader::new(file.open()?));
    let header = decoder.header().cloned().unwrap_or_default();
    Ok((header, Unpacked::read(&mut decoder, "gzip file", limits)?))
}

/// A file with `content`, and with the name, the time and the comment of the former one.
pub(super) fn pack(former: &GzHeader, content: &Source) -> Result<Source> {
    let mut header = GzBuilder::new().mtime(former.mtime());
    header = header.operating_system(former.operating_system());
    if let Some(name) = former.filename() {
        header = header.filename(name);
    }
    if let Some(comment) = former.comment() {
        header = header.comment(comment);
    }
    Source::spooled(|out| {
        let mut encoder = header.write(out, Compression::default());
        content.copy_to(&mut encoder)?;
        Ok(encoder.try_finish()?)
    })
}
