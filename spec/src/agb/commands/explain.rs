//! An image is explained block by block, so that one bad block hides no other.

use alloc::format;
use alloc::vec::Vec;

use savespec::render::Explainer;
use savespec::span::{Span, Value};
use savespec::{Format, Layout, Options, Result};

use crate::agb::Image;
use crate::agb::container::{self, Unpacked};
use crate::agb::layout::containers::{Container, VbaNext};
use crate::agb::layout::{Block, SaveFile, SwappedBlock, Unparsed};
use crate::agb::parse::is_blank;
use crate::agb::place::VBA_NEXT_EEPROM;
use crate::agb::usage::{Use, uses};

const BLOCKS: &str = SaveFile::<Unparsed>::FIELDS.blocks.name();

pub(super) fn explain(image: &Image, file: &[u8], explainer: &mut Explainer<'_>) -> Result<()> {
    let Unpacked { content, .. } = container::unpack(file);
    let mut span = content_span(image, &content)?;
    if let Some(outermost) = image.containers.first() {
        let mut outer =
            Container::examine_with(file, &container::options(outermost.is_sealed())).span;
        if let Some(save) = field_holding(&mut outer, &content) {
            save.fields = span.placed("", save.bytes().start).fields;
            save.value = Value::None;
        }
        span = outer;
    }
    let mut show = |parent: &str, span: Span| {
        let bytes = &file[span.bytes().start as usize..span.bytes().end as usize];
        explainer.part(parent, span, bytes)
    };
    for field in span.fields {
        match field.name == BLOCKS {
            true => field.fields.into_iter().try_for_each(|block| show(BLOCKS, block))?,
            false => show("", field)?,
        }
    }
    Ok(())
}

/// The field of a container that has all of its content, if one has.
fn field_holding<'a>(span: &'a mut Span, content: &[u8]) -> Option<&'a mut Span> {
    if span.decoded.is_none() && matches!(&span.value, Value::Bytes(bytes) if bytes == content) {
        return Some(span);
    }
    let decoded = span.decoded.iter_mut().map(|decoded| &mut decoded.span);
    span.fields.iter_mut().chain(decoded).find_map(|part| field_holding(part, content))
}

/// The file without its containers.
fn content_span(image: &Image, content: &[u8]) -> Result<Span> {
    let (leading, rest) = content.split_at(image.leading.len());
    let parameters = image.parameters(image.present);
    let examined = SaveFile::<Unparsed>::examine_with(rest, &Options::DEFAULT.args(&parameters));
    let mut fields = examined.span.placed("", leading.len() as u64).fields;
    let name = match leading.len() {
        VBA_NEXT_EEPROM => VbaNext::FIELDS.sram_or_flash.name(),
        _ => "leading",
    };
    let before = Span::new(name, "What comes before the medium.", 0..leading.len() as u64);
    fields.insert(0, before.with_value(Value::Bytes(leading.into())));
    fields.retain(|field| field.bit_len > 0);
    if let Some(blocks) = fields.iter_mut().find(|field| field.name == BLOCKS) {
        blocks.fields =
            block_spans(image, &content[image.offset_in_content(0)..][..image.present])?;
        blocks.value = Value::None;
    }
    let mut whole = Span::new("", "", 0..content.len() as u64);
    whole.fields = fields;
    Ok(whole)
}

fn block_spans(image: &Image, medium: &[u8]) -> Result<Vec<Span>> {
    let mut spans = Vec::new();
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
        let mut span = span.placed(name, image.offset_in_content(index as u16) as u64);
        span.meaning.get_or_insert_with(|| uses[index].name());
        spans.push(span);
    }
    Ok(spans)
}
