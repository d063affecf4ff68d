//! An image is explained block by block, so that one bad block hides no other.

use alloc::format;

use savespec::render::Explainer;
use savespec::span::{Span, Value};
use savespec::{Format, Options, Result};

use super::map::{self, Use};
use crate::agb::Image;
use crate::agb::blocks::is_blank;
use crate::agb::layout::{Block, ClockTrailer, ConsoleHeader, SwappedBlock};

pub(super) fn explain(image: &Image, file: &[u8], explainer: &mut Explainer<'_>) -> Result<()> {
    let (header, rest) = file.split_at(image.offset(0) as usize);
    let trailer = image.clock.as_ref().and(ClockTrailer::schema().fixed_size()).unwrap_or(0);
    let (body, trailer) = rest.split_at(rest.len() - trailer);
    let (medium, filler) = body.split_at(image.present);
    if !header.is_empty() {
        explainer.part(
            "",
            ConsoleHeader::examine(header).span.placed("console_header", 0),
            header,
        )?;
    }

    let (size, uses) = (image.read_chip().block_size(), map::uses(image, &image.check()?)?);
    let args = [size as i128];
    let options = Options::DEFAULT.args(&args);
    let is_unused = |index: usize, bytes: &[u8]| uses[index] == Use::Free && is_blank(bytes);
    let blocks: alloc::vec::Vec<_> = medium.chunks(size).enumerate().collect();
    for run in blocks.chunk_by(|a, b| is_unused(a.0, a.1) && is_unused(b.0, b.1)) {
        let ((index, first), end) = (run[0], run[0].0 + run.len());
        let (offset, bytes) =
            (image.offset(index as u16), &medium[index * size..medium.len().min(end * size)]);
        let mut span = if is_unused(index, first) {
            let name =
                if run.len() == 1 { format!("[{index}]") } else { format!("[{index}..{end}]") };
            Span::new(name, "Never written.", offset..offset + bytes.len() as u64)
                .with_value(Value::Bytes(bytes.into()))
        } else if image.is_swapped {
            SwappedBlock::examine_with(bytes, &options).span.placed(format!("[{index}]"), offset)
        } else {
            Block::examine_with(bytes, &options).span.placed(format!("[{index}]"), offset)
        };
        span.meaning.get_or_insert_with(|| uses[index].name());
        explainer.part("blocks", span, bytes)?;
    }

    let end = (file.len() - trailer.len()) as u64;
    if !filler.is_empty() {
        let span = Span::new(
            "filler",
            "Beyond the medium, where no game reads.",
            end - filler.len() as u64..end,
        );
        explainer.part("", span.with_value(Value::Bytes(filler.into())), filler)?;
    }
    if !trailer.is_empty() {
        explainer.part("", ClockTrailer::examine(trailer).span.placed("clock", end), trailer)?;
    }
    Ok(())
}
