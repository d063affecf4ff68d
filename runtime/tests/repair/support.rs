//! Declarations, damage and assertions that the tests of repair share.

use savespec::checksum::{Checksum, Crc32, Sum};
use savespec::repair::{Repaired, repair};
use savespec::{Format, Options};

#[savespec::format]
pub struct Game {
    pub generation: u8,
    pub gold: u8,
    #[spec(checksum = Sum<u8>, over = ..)]
    sum: u8,
}

#[savespec::format]
#[brw(little, magic = b"REC")]
#[derive(Debug, PartialEq)]
pub struct Record {
    #[spec(len_of = text)]
    len: u16,
    pub text: Vec<u8>,
    #[spec(checksum = Crc32, over = text)]
    crc: u32,
}

#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Log(pub Vec<Record>);

/// A log with a record for each of `texts`. One of five letters takes 14 bytes.
pub fn log(texts: &[&str]) -> Vec<u8> {
    let records = texts.iter().map(|text| Record { text: text.as_bytes().into() });
    Log(records.collect()).to_bytes().unwrap()
}

/// `content`, followed by its checksum in little-endian order.
pub fn sealed<C: Checksum<Output = u32>>(content: &[u8]) -> Vec<u8> {
    [content, &C::compute(content).to_le_bytes()].concat()
}

/// `file` with the bits of each mask flipped at its offset.
pub fn flipped(file: &[u8], flips: &[(usize, u8)]) -> Vec<u8> {
    let mut damaged = file.to_vec();
    for &(offset, mask) in flips {
        damaged[offset] ^= mask;
    }
    damaged
}

#[track_caller]
pub fn repaired<T: Format>(file: &[u8]) -> Repaired {
    repair::<T>(file, &Options::DEFAULT).unwrap()
}

pub fn words(list: &[impl ToString]) -> Vec<String> {
    list.iter().map(ToString::to_string).collect()
}

/// Checks that `flips` are undone without a loss, and gives the steps in words.
#[track_caller]
pub fn assert_restores<T: Format>(file: &[u8], flips: &[(usize, u8)]) -> Vec<String> {
    let repaired = repaired::<T>(&flipped(file, flips));
    assert_eq!(repaired.losses, [], "{flips:?}");
    assert_eq!(repaired.bytes, file, "{flips:?}");
    words(&repaired.steps)
}

#[track_caller]
pub fn assert_refuses<T: Format>(file: &[u8], reason: &str) {
    let error = repair::<T>(file, &Options::DEFAULT).unwrap_err();
    assert!(error.message().contains(reason), "{error}");
}
