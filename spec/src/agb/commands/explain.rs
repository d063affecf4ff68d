//! An image is explained block by block, so that one bad block hides no other.

use alloc::format;
use alloc::vec::Vec;

use savespec::render::Explainer;
use savespec::span::{Span, Value};
use savespec::{Format, Layout, Options, Result};

use crate::agb::Image;
use crate::agb::layout::{Block, SaveFile, SwappedBlock, Unparsed};
use crate::agb::parse::is_blank;
use crate::agb::usage::{Use, uses};

const BLOCKS: &str = SaveFile::<Unparsed>::FIELDS.blocks.name();

pub(super) fn explain(image: &Image, file: &[u8], explainer: &mut Explainer<'_>) -> Result<()> {
    let parameters = image.parameters(image.present);
    let whole = SaveFile::<Unparsed>::examine_with(file, &Options::DEFAULT.args(&parameters)).span;
    for field in whole.fields.into_iter().filter(|field| field.bit_len > 0) {
        let bytes = &file[field.bytes().start as usize..field.bytes().end as usize];
        match field.name == BLOCKS {
            true => explain_blocks(image, bytes, explainer)?,
            false => explainer.part("", field, bytes)?,
        }
    }
    Ok(())
}

fn explain_blocks(image: &Image, medium: &[u8], explainer: &mut Explainer<'_>) -> Result<()> {
    let size = image.read_chip().block_size();
    let args = [size as i128];
    let options = Options::DEFAULT.args(&args);
    let uses = uses(image, &image.check()?)?;
    let is_unused = |&(index, bytes): &(usize, &[u8])| uses[index] == Use::Free && is_blank(bytes);
    let blocks: Vec<_> = medium.chunks(size).enumerate().collect();
    for run in blocks.chunk_by(|a, b| is_unused(a) && is_unused(b)) {
        let (index, _) = run[0];
        let end = index + run.len();
        let bytes = &medium[index * size..medium.len().min(end * size)];
        let span = if is_unused(&run[0]) {
            let span = Span::new("", "Never written.", 0..bytes.len() as u64);
            span.with_value(Value::Bytes(bytes.into()))
        } else if image.is_swapped {
            SwappedBlock::examine_with(bytes, &options).span
        } else {
            Block::examine_with(bytes, &options).span
        };
        let name = if run.len() == 1 { format!("[{index}]") } else { format!("[{index}..{end}]") };
        let mut span = span.placed(name, image.offset(index as u16));
        span.meaning.get_or_insert_with(|| uses[index].name());
        explainer.part(BLOCKS, span, bytes)?;
    }
    Ok(())
}
