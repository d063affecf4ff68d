//! Declarations with long lists, and the bound on memory.

use savespec::checksum::Crc32;
use savespec::codec::ZlibStream;
use savespec::{Format, Offset, Packed, Region};

/// What a run that is being made, a compressor and the first faults may take.
const ALLOWANCE: u64 = 2 << 20;

/// Runs `work` on `len` bytes of data, and checks that it never holds more than 16 times that.
#[track_caller]
pub fn within_bound<T>(len: usize, work: impl FnOnce() -> T) -> T {
    let mut outcome = None;
    let peak = allocation_counter::measure(|| outcome = Some(work())).bytes_max;
    assert!(peak <= ALLOWANCE + 16 * len as u64, "{peak} bytes for {len} bytes of data");
    outcome.unwrap()
}

/// Bytes that do not compress.
pub fn noise(len: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..len).map(|_| random.u8(..)).collect()
}

#[savespec::format]
#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    pub x: u8,
    #[spec(range = 0..=254)]
    pub y: u8,
}

#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Points {
    pub points: Vec<Point>,
}

/// A sound file of so many points.
pub fn points(count: usize) -> Vec<u8> {
    noise(2 * count).into_iter().map(|byte| byte.min(254)).collect()
}

#[savespec::format]
#[brw(little, magic = b"REC")]
#[derive(Debug, PartialEq)]
pub struct Record {
    pub gold: u32,
    #[spec(checksum = Crc32, over = ..)]
    crc: u32,
}

pub const RECORD_LEN: usize = 11;

#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Ledger {
    pub records: Vec<Record>,
}

pub fn ledger(golds: impl Iterator<Item = u32>) -> Vec<u8> {
    Ledger { records: golds.map(|gold| Record { gold }).collect() }.to_bytes().unwrap()
}

#[savespec::format]
#[brw(little)]
#[derive(Debug, PartialEq)]
pub struct Row {
    pub is_seen: bool,
    pub height: f32,
    pub depth: i64,
    #[spec(count_of = points)]
    count: u16,
    pub points: Vec<Point>,
    #[spec(offset_of = label)]
    offset: u32,
    #[spec(end = 0)]
    pub label: String,
}

/// Long lists in a long list, behind offsets, and in a payload.
#[savespec::format]
#[brw(little)]
#[derive(Debug, PartialEq)]
pub struct Atlas {
    #[spec(count_of = rows)]
    count: u16,
    pub rows: Vec<Row>,
    pub packed: Packed<ZlibStream, Points>,
    pub labels: Region,
}

pub fn atlas() -> Atlas {
    let some_points = |count| Points::from_bytes(&points(count)).unwrap();
    let row = |index: usize| Row {
        is_seen: index.is_multiple_of(3),
        height: index as f32 / 7.0,
        depth: i64::MIN + index as i64,
        points: some_points(if index % 700 == 50 { 1500 } else { index % 3 }).points,
        offset: Offset::default(),
        label: format!("row \u{9b}{index}"),
    };
    let rows = (0..2000).map(row).collect();
    let new = Atlas { rows, packed: Packed::new(some_points(1500)), labels: Region::default() };
    // The labels keep their places, so the offsets no longer come in the order of their targets.
    let mut atlas = Atlas::from_bytes(&new.to_bytes().unwrap()).unwrap();
    atlas.rows[100..].reverse();
    atlas
}
