//! A log is explained line by line, so that its length does not matter.

use alloc::format;

use savespec::render::{Explainer, Style};
use savespec::span::Span;
use savespec::{Format, Keep, Limits, Options, Result};

use crate::nethack::layout::{Header, Line};
use crate::nethack::lines::{Lines, RawLine};
use crate::nethack::read::Place;
use savespec::save::Source;
use savespec::wording::count;

/// A page shows every line of a log of up to this many bytes.
const WHOLE_PAGE: u64 = 320 << 10;
/// An overview expands this many lines at each end: few on a terminal, more on a page.
const TEXT_ENDS: u64 = 7;
const PAGE_ENDS: u64 = 60;

pub(super) fn explain(
    source: &Source,
    limits: &Limits,
    explainer: &mut Explainer<'_>,
) -> Result<()> {
    let options = Options::DEFAULT.limits(*limits).keep(Keep::Compact);
    let mut lines = Lines::new(source.open()?, *limits);
    lines.verbatim = true;
    let header = lines.header()?;
    let first = lines.offset();
    let mut total = 0u64;
    while lines.next()?.is_some() {
        total += 1;
    }
    let selection = explainer.selection().clone();
    let ends = match explainer.style() {
        Style::Page if selection.unfolded || lines.offset() <= WHOLE_PAGE => u64::MAX,
        Style::Page => PAGE_ENDS,
        _ if !selection.is_everything() => 0,
        Style::Text(_) if !selection.unfolded => TEXT_ENDS,
        _ => u64::MAX,
    };
    lines.seek(first)?;
    explainer.part(
        "",
        Header::examine_with(&header, &options).span.placed("header", 0),
        &header,
    )?;

    let last = total.saturating_sub(1);
    let mut next = Place { offset: lines.offset(), ..Place::default() };
    let mut passed = next;
    while let Some(line) = lines.next()? {
        let place = next;
        let bytes = line.offset..line.offset + line.bytes.len() as u64;
        next = place.after(&line);
        let is_expanded = place.line.min(last.saturating_sub(place.line)) < ends
            || (ends > 0 && explainer.has_finding_in(bytes.clone()))
            || (!selection.is_everything()
                && selection.touches(&format!("lines[{}]", place.line), bytes));
        // Each stretch of an overview starts at a backup.
        if ends > 0 && (is_expanded || line.is_backup()) {
            pass_over(explainer, core::mem::replace(&mut passed, place), place)?;
        }
        if is_expanded {
            explainer.part("lines", examine(line, place, &options), line.bytes)?;
            passed = next;
        }
    }
    Ok(())
}

fn examine(line: RawLine<'_>, place: Place, options: &Options<'_>) -> Span {
    let mut span = Line::examine_with(line.bytes, options)
        .span
        .placed(format!("[{}]", place.line), line.offset);
    if line.is_state() && span.meaning.is_none() {
        span.meaning = Some(format!("state {}", place.state));
    }
    span
}

fn pass_over(explainer: &mut Explainer<'_>, from: Place, to: Place) -> Result<()> {
    if from == to {
        return Ok(());
    }
    let states = match to.state - from.state {
        0 => "no state".into(),
        _ => format!("states {} to {}", from.state, to.state - 1),
    };
    let summary = format!("{} with {states}", count(to.line - from.line, "line"));
    Ok(explainer.pass_over(
        "lines",
        format!("[{}..{}]", from.line, to.line),
        from.offset..to.offset,
        &summary,
    )?)
}
