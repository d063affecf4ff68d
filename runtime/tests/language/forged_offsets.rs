//! Offsets that point where they should not.

use savespec::span::Status;
use savespec::{ErrorKind, Format, Region, roundtrip};

use crate::offsets::Names;
use crate::support::assert_fault;

#[test]
fn an_offset_outside_its_region_is_a_fault() {
    assert_fault::<Names>(b"\x01\x09a\0", ErrorKind::OutOfRange, "names[0].offset", 1);
    assert_fault::<Names>(b"\x01\x00a\0", ErrorKind::OutOfRange, "names[0].offset", 1);
    assert_fault::<Names>(b"\x01\x02ab", ErrorKind::UnexpectedEnd, "names[0].text", 2);
}

#[test]
fn examining_goes_on_after_a_bad_target() {
    let examined = Names::examine(b"\x03\x06\x63\x04a\0b");
    let paths: Vec<_> = examined.errors.iter().map(|error| error.path()).collect();
    assert_eq!(paths, ["names[0].text", "names[1].offset"]);
    assert_eq!(examined.span.get("names[0].text").unwrap().status, Status::Fault);
    assert_eq!(examined.value, None);
    assert_eq!(examined.salvaged.unwrap().to_bytes().unwrap(), b"\x01\x02a\0b");
}

#[savespec::format]
#[derive(Debug, PartialEq)]
struct Node {
    #[spec(offset_of = left, null = 0)]
    left_offset: u8,
    #[spec(offset_of = right, null = 0)]
    right_offset: u8,
    left: Option<Box<Node>>,
    right: Option<Box<Node>>,
}

#[savespec::format]
#[derive(Debug, PartialEq)]
struct Tree {
    root: Node,
    nodes: Region,
}

#[test]
fn partial_overlaps_and_cycles_are_faults() {
    assert_fault::<Tree>(b"\x02\x03\0\0\0", ErrorKind::Inconsistent, "root.right_offset", 1);
    let error = Tree::from_bytes(b"\x02\0\x04\0\x02\0").unwrap_err();
    assert!(error.message().ends_with("a cycle"), "{error}");
}

/// A tree of `levels` nodes, each of which has the next as both its children.
fn doubling(levels: u8) -> Vec<u8> {
    (1..levels).flat_map(|level| [2 * level; 2]).chain([0, 0]).collect()
}

#[test]
fn shared_targets_that_multiply_reach_a_limit() {
    roundtrip::check::<Tree>(&doubling(6));

    let mut limits = savespec::Limits::default();
    limits.max_payload = 1 << 20;
    let options = savespec::Options::DEFAULT.limits(limits);
    let error = Tree::from_bytes_with(&doubling(60), &options).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert_eq!(
        Tree::examine_with(&doubling(60), &options).errors.pop().unwrap().kind(),
        ErrorKind::Limit
    );
}

#[test]
fn small_random_files_keep_both_round_trips() {
    for input in roundtrip::inputs(1, 3000) {
        let file: Vec<_> =
            input.iter().take(input.len() % 14).map(|byte| (byte % 16).saturating_sub(5)).collect();
        roundtrip::check::<Tree>(&file);
        roundtrip::check::<Names>(&file);
    }
}
