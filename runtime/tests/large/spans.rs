//! Examining and explaining without keeping every span expanded.

use std::io::{self, Write};

use savespec::render::{Explainer, Selection, Style};
use savespec::span::Span;
use savespec::{Examined, Format, Keep, Limit, Limits, Options};

use crate::support::{Atlas, Point, Points, atlas, points, within_bound};

fn examine<T: Format>(file: &[u8], keep: Keep) -> Examined<T> {
    T::examine_with(file, &Options::DEFAULT.keep(keep))
}

fn explain(span: Span, file: &[u8], style: Style, selection: &Selection, out: &mut dyn Write) {
    let mut explainer = Explainer::new(style, out).select(selection.clone());
    explainer.part("", span, file).unwrap();
    assert!(explainer.finish().unwrap());
}

fn path(path: &str) -> Selection {
    let mut selection = Selection::default();
    selection.paths.push(path.into());
    selection
}

/// An atlas with wrong points in a short and in a long list, and a label that is not text.
fn damaged_atlas() -> Vec<u8> {
    let mut file = atlas().to_bytes().unwrap();
    let span = Atlas::examine(&file).span;
    for path in ["rows[901].points[0].y", "rows[50].points[600].y", "rows[1200].label"] {
        file[span.get(path).unwrap().bytes().start as usize] = 0xff;
    }
    file
}

#[test]
fn compact_spans_are_explained_as_all_spans_are() {
    let file = damaged_atlas();
    let [all, compact] =
        [Keep::Everything, Keep::Compact].map(|keep| examine::<Atlas>(&file, keep));
    assert_eq!(compact.errors.len(), 3);
    assert_eq!(compact.errors, all.errors);
    assert!(compact.span.get("rows").unwrap().fields.len() < 200);

    let mut range = Selection::default();
    range.range = Some(20_000..20_100);
    let views = [
        (Style::Json, Selection::default()),
        (Style::Text(16), Selection::default()),
        (Style::Page, Selection::default()),
        (Style::Json, range),
        (Style::Json, path("rows[700]")),
        (Style::Text(16), path("labels")),
    ];
    for (style, selection) in views {
        let [from_all, from_compact] = [&all, &compact].map(|examined| {
            let mut out = Vec::new();
            explain(examined.span.clone(), &file, style, &selection, &mut out);
            out
        });
        assert!(from_all == from_compact, "{style:?} of {selection:?}");
    }
}

#[test]
fn a_compact_span_can_be_placed_and_searched() {
    let file = damaged_atlas();
    let [all, compact] = [Keep::Everything, Keep::Compact]
        .map(|keep| examine::<Atlas>(&file, keep).span.placed("map", 100));
    for path in ["rows[3]", "rows[50].points[600].y", "rows[1200].label", "packed.points[700]"] {
        assert_eq!(compact.find(path).as_deref(), Some(all.get(path).unwrap()));
    }
    assert_eq!(compact.find("rows[2000]"), None);
}

#[test]
fn a_verdict_has_the_same_faults_and_value() {
    let sound = atlas().to_bytes().unwrap();
    let cut = sound[..sound.len() / 3].to_vec();
    for file in [sound, cut, damaged_atlas()] {
        let [all, verdict] =
            [Keep::Everything, Keep::Verdict].map(|keep| examine::<Atlas>(&file, keep));
        assert_eq!(verdict.errors, all.errors[..all.errors.len().min(1000)]);
        assert!(verdict.value == all.value && verdict.salvaged == all.salvaged);
    }
}

#[test]
fn many_small_fields_are_examined_and_explained_in_little_memory() {
    let file = points(100_000);
    assert!(within_bound(file.len(), || examine::<Points>(&file, Keep::Verdict)).errors.is_empty());
    for style in [Style::Text(16), Style::Json] {
        within_bound(file.len(), || {
            let span = examine::<Points>(&file, Keep::Compact).span;
            explain(span, &file, style, &Selection::default(), &mut io::sink());
        });
    }
}

#[test]
fn a_page_folds_what_a_browser_could_not_show_but_not_what_is_selected() {
    let file = points(100_000);
    let mut page = Vec::new();
    let span = examine::<Points>(&file, Keep::Compact).span;
    explain(span, &file, Style::Page, &path("points[90000]"), &mut page);
    let page = String::from_utf8(page).unwrap();
    assert!(page.contains("\"[90000]\"") && page.contains("not expanded"));
    assert!(!page.contains("\"[80000]\""));
}

#[test]
fn faults_beyond_the_first_thousand_are_counted() {
    let file = [0xff; 100_000];
    let examined = within_bound(file.len(), || examine::<Points>(&file, Keep::Compact));
    assert_eq!((examined.errors.len(), examined.omitted_errors), (1000, 49_000));
    assert_eq!(examined.findings().pop().map(|last| last.code), Some("more-faults"));
}

#[test]
fn a_limit_is_told_however_many_faults_come_before_it() {
    #[savespec::format]
    struct Deep {
        #[spec(count = 2000)]
        points: Vec<Point>,
        last: Box<Points>,
    }
    let mut limits = Limits::DEFAULT;
    limits.max_depth = 1;
    let examined =
        Deep::examine_with(&[0xff; 4002], &Options::DEFAULT.limits(limits).keep(Keep::Verdict));
    assert_eq!(examined.errors[1000].limit(), Some(Limit::Depth));
}

#[test]
fn copies_that_differ_withhold_the_value_however_many_faults_come_before_them() {
    #[savespec::format]
    struct Mirrored {
        #[spec(count = 2000)]
        points: Vec<Point>,
        gold: u8,
        #[spec(mirror = gold)]
        copy: [u8; 1],
    }
    let examined = examine::<Mirrored>(&[&[0xff; 4001][..], &[0]].concat(), Keep::Verdict);
    assert!(examined.value.is_none() && examined.unconfirmed.is_some());
}
