//! Intel HEX and Motorola's S-records, in which each line has an address and a checksum.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use ihex::Record;

use super::line::lines;
use super::memory::Memory;
use super::{Form, misspelt};
use crate::{Error, Result};

/// The digits of a record without any data.
const FEWEST_DIGITS: usize = 9;

/// The form that a line has, if it is shaped like a record.
pub(super) fn form_of(line: &str) -> Option<Form> {
    let (form, digits) = match line.split_at_checked(1)? {
        (":", digits) => (Form::IntelHex, digits),
        ("S", digits) => (Form::SRecords, digits),
        _ => return None,
    };
    let is_hex = digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    (is_hex && digits.len() >= FEWEST_DIGITS).then_some(form)
}

pub(super) fn read(text: &str, form: Form, memory: &mut Memory, complain: &mut dyn FnMut(Error)) {
    let mut base = 0;
    // A record with one wrong character is still mostly digits, and a title is not.
    let is_meant = |line: &str| {
        let digits = line.bytes().filter(u8::is_ascii_hexdigit).count();
        digits >= FEWEST_DIGITS && digits + 3 >= line.len() || line.starts_with(':')
    };
    for (number, line) in lines(text).filter(|(_, line)| is_meant(line)) {
        let data = if form == Form::IntelHex { intel(line, &mut base) } else { s_record(line) };
        let data = data.map_err(|cause| misspelt(number, cause));
        let added = data.and_then(|(start, bytes)| memory.add(start, &bytes, number));
        added.unwrap_or_else(&mut *complain);
    }
}

/// The address and the bytes of a record. One that is not about data has no bytes.
type Data = (u64, Vec<u8>);

fn intel(line: &str, base: &mut u64) -> Result<Data, String> {
    match Record::from_record_string(line).map_err(|error| error.to_string())? {
        Record::Data { offset, value } => return Ok((*base + u64::from(offset), value)),
        Record::ExtendedSegmentAddress(segment) => *base = u64::from(segment) << 4,
        Record::ExtendedLinearAddress(upper) => *base = u64::from(upper) << 16,
        // Two files may have been joined.
        Record::EndOfFile => *base = 0,
        Record::StartSegmentAddress { .. } | Record::StartLinearAddress(_) => {}
    }
    Ok(Data::default())
}

/// The checksum that follows the count, the address and the data of an S-record.
pub(super) fn s_record_checksum(bytes: &[u8]) -> u8 {
    !bytes.iter().fold(0, |sum: u8, &byte| sum.wrapping_add(byte))
}

fn s_record(line: &str) -> Result<Data, String> {
    let shapeless = || String::from("expected S, a type, and pairs of hex digits");
    let (kind, digits) = line.split_at_checked(2).ok_or_else(shapeless)?;
    let bytes = hex::decode(digits).map_err(|_| shapeless())?;
    let [count, content @ .., checksum] = &bytes[..] else { return Err(shapeless()) };
    if usize::from(*count) != content.len() + 1 {
        return Err(format!("the record should have {count} bytes after its count"));
    }
    if s_record_checksum(&bytes[..bytes.len() - 1]) != *checksum {
        return Err("the record's checksum is wrong".into());
    }
    let address_len = match kind {
        "S1" => 2,
        "S2" => 3,
        "S3" => 4,
        "S0" | "S5" | "S6" | "S7" | "S8" | "S9" => return Ok(Data::default()),
        _ => return Err(shapeless()),
    };
    let (address, data) = content.split_at_checked(address_len).ok_or_else(shapeless)?;
    Ok((address.iter().fold(0, |high, &low| high << 8 | u64::from(low)), data.into()))
}
