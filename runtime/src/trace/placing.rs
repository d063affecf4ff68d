//! Moving the spans of targets into their regions, in the order of their bytes.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::cut_off;
use super::targets::{Target, Targets};
use crate::Keep;
use crate::compact::{CompactList, RUN_WEIGHT};
use crate::offsets::survey::Survey;
use crate::span::{Backlog, Kind, Span, Value};

/// Spans of this weight are expanded together, to be put in order.
const BATCH_WEIGHT: usize = 64 * RUN_WEIGHT;

/// A target that is shown: its index, and the byte at which its spans end.
type Shown = (usize, usize);

/// Fills the regions below `holder`.
pub(super) fn place(
    holder: &mut Span,
    targets: Targets,
    survey: &Survey,
    input: &[u8],
    keep: Keep,
) {
    let mut by_region = BTreeMap::<_, Vec<usize>>::new();
    for (index, target) in targets.places.iter().enumerate() {
        let id = targets.regions[target.region];
        let Some(bytes) = survey.region(id) else { continue };
        // A table lies in a target of a larger region, so that one must be filled first.
        by_region
            .entry((Reverse(bytes.len()), id, bytes.start, bytes.end))
            .or_default()
            .push(index);
    }
    let mut regions = Vec::new();
    let mut shown = Vec::new();
    for ((.., start, end), indices) in by_region {
        let known = shown.len();
        shown.extend(without_overlaps(indices, &targets.places));
        regions.push((start..end, shown.len() - known));
    }

    let mut spans = in_order(targets, &shown).zip(&shown).map(|(mut span, &(_, end))| {
        cut_off(&mut span, &input[..end]);
        span.fields
    });
    for (bytes, count) in regions {
        let mut fields =
            with_gaps(spans.by_ref().take(count).flatten(), bytes.clone(), input, keep);
        fill_region(holder, &(bytes.start as u64 * 8..bytes.end as u64 * 8), &mut fields);
    }
}

/// Gives `fields` to the region below `span` that takes exactly `bits`, and has no parts yet.
fn fill_region(span: &mut Span, bits: &Range<u64>, fields: &mut Vec<Span>) {
    let index = span.fields.partition_point(|field| field.bit_end() <= bits.start);
    if let Some(field) = span.fields.get_mut(index) {
        field.change_opened(|field| fill_region(field, bits, fields));
    } else if index == 0 && span.kind == Kind::Region && (span.bit_offset..span.bit_end()) == *bits
    {
        span.fields = core::mem::take(fields);
        span.value = Value::None;
    }
}

/// Those of `indices` that can be shown, by their bytes. Of shared bytes the first and longest is
/// shown, and of a damaged target what no sound one has.
fn without_overlaps(
    mut indices: Vec<usize>,
    targets: &[Target],
) -> impl Iterator<Item = Shown> + use<> {
    indices.sort_by_key(|&index| {
        let Target { is_sound, bytes, .. } = &targets[index];
        (!is_sound, bytes.is_empty(), bytes.start, Reverse(bytes.len()))
    });
    // Each has its start, its end, and its place in `indices`.
    let mut shown = BTreeSet::new();
    for (rank, &index) in indices.iter().enumerate() {
        let Range { start, end } = targets[index].bytes;
        let last_allowed = (start, if start == end { start } else { usize::MAX }, usize::MAX);
        let before = shown.range(..=last_allowed).next_back();
        if before.is_some_and(|&(_, other_end, _)| other_end > start) {
            continue;
        }
        let next = shown.range((start + 1, 0, 0)..).next();
        shown.insert((start, next.map_or(end, |&(next, ..)| next.min(end)), rank));
    }
    shown.into_iter().map(move |(_, end, rank)| (indices[rank], end))
}

/// The span of each of `shown`. Offsets may point anywhere, and expanding a run for each would take
/// long. So the spans are first dealt into batches of neighbours.
fn in_order(targets: Targets, shown: &[Shown]) -> impl Iterator<Item = Span> + use<> {
    let mut positions = alloc::vec![usize::MAX; targets.places.len()];
    let mut batch_ends = Vec::new();
    let mut weight = 0;
    for (position, &(index, _)) in shown.iter().enumerate() {
        positions[index] = position;
        weight += targets.places[index].weight;
        if weight >= BATCH_WEIGHT || position + 1 == shown.len() {
            batch_ends.push(position + 1);
            weight = 0;
        }
    }
    let mut batches = alloc::vec![(Vec::new(), CompactList::default()); batch_ends.len()];
    for (position, span) in positions.into_iter().zip(targets.spans.into_items()) {
        let batch = batch_ends.partition_point(|&end| end <= position);
        if let Some((positions, spans)) = batches.get_mut(batch) {
            positions.push(position);
            spans.push(span);
        }
    }
    batches.into_iter().flat_map(|(positions, spans)| {
        let mut batch: Vec<_> = positions.into_iter().zip(spans.into_items()).collect();
        batch.sort_unstable_by_key(|(position, _)| *position);
        batch.into_iter().map(|(_, span)| span)
    })
}

fn with_gaps(
    shown: impl Iterator<Item = Span>,
    region: Range<usize>,
    input: &[u8],
    keep: Keep,
) -> Vec<Span> {
    let gap = |bytes: Range<u64>| {
        let value = Value::Bytes(input[bytes.start as usize..bytes.end as usize].into());
        Span::new("gap", "Bytes that no offset points to.", bytes).with_value(value)
    };
    let mut fields = Vec::new();
    let mut backlog = Backlog::default();
    let mut reached = region.start as u64;
    for span in shown {
        // An empty target may lie outside its region.
        if span.bit_offset < region.start as u64 * 8 || span.bit_end() > region.end as u64 * 8 {
            continue;
        }
        let start = span.bytes().start;
        fields.extend((reached < start).then(|| gap(reached..start)));
        reached = span.bytes().end;
        fields.push(span);
        backlog.take_in(&mut fields, keep);
    }
    fields.extend((reached < region.end as u64).then(|| gap(reached..region.end as u64)));
    fields
}
