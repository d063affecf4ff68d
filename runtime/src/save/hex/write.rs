//! Writing a memory as text.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use ihex::Record;

use super::Form;
use super::memory::Memory;
use super::records::s_record_checksum;
use crate::{Error, ErrorKind, Result};

const ROW: u64 = 16;
/// The bytes in a line of `xxd -p`.
const PLAIN_ROW: u64 = 30;

pub(super) fn text(form: Form, memory: &Memory) -> Result<Vec<u8>> {
    let row_len = if form == Form::Plain { PLAIN_ROW } else { ROW };
    let mut writer = Writer { form, text: String::new(), upper_address: 0 };
    for range in memory.ranges() {
        let mut start = range.start;
        while start < range.end {
            let row = start..range.end.min((start + 1).next_multiple_of(row_len));
            let beyond = |_| Error::new(ErrorKind::NoSpace, "the addresses would exceed 32 bits");
            let address = u32::try_from(start).map_err(beyond)?;
            start = row.end;
            writer.row(address, memory.bytes_at(&[row]))?;
        }
    }
    match form {
        Form::IntelHex => writer.intel(&Record::EndOfFile)?,
        Form::SRecords => writer.s_record("S7", 0, &[]),
        _ => {}
    }
    Ok(writer.text.into())
}

/// Bytes as the last column of a dump shows them.
pub(super) fn characters(bytes: &[u8]) -> String {
    let shown = |&byte: &u8| if matches!(byte, b' '..=b'~') { char::from(byte) } else { '.' };
    bytes.iter().map(shown).collect()
}

struct Writer {
    form: Form,
    text: String,
    /// The high half of the addresses in Intel HEX.
    upper_address: u16,
}

impl Writer {
    fn line(&mut self, line: &str) {
        self.text.extend([line, "\n"]);
    }

    fn row(&mut self, address: u32, bytes: Vec<u8>) -> Result<()> {
        match self.form {
            Form::IntelHex => {
                let upper = (address >> 16) as u16;
                if core::mem::replace(&mut self.upper_address, upper) != upper {
                    self.intel(&Record::ExtendedLinearAddress(upper))?;
                }
                self.intel(&Record::Data { offset: address as u16, value: bytes })?;
            }
            Form::SRecords => self.s_record("S3", address, &bytes),
            Form::List => {
                let values: Vec<_> = bytes.iter().map(|byte| format!("{byte:#04X},")).collect();
                self.line(&format!("{address:#06x}:  {}", values.join(" ")));
            }
            Form::Rows => {
                let words: Vec<_> = bytes.chunks(2).map(hex::encode).collect();
                self.line(&format!(
                    "{address:08x}: {:39}  {}",
                    words.join(" "),
                    characters(&bytes)
                ));
            }
            Form::Plain => self.line(&hex::encode(bytes)),
        }
        Ok(())
    }

    fn intel(&mut self, record: &Record) -> Result<()> {
        let line = record.to_record_string();
        self.line(&line.map_err(|error| Error::new(ErrorKind::Encoding, error))?);
        Ok(())
    }

    fn s_record(&mut self, kind: &str, address: u32, data: &[u8]) {
        // The count takes in the checksum, and not itself.
        let count = (size_of_val(&address) + data.len() + 1) as u8;
        let mut bytes = [&[count][..], &address.to_be_bytes(), data].concat();
        bytes.push(s_record_checksum(&bytes));
        self.line(&format!("{kind}{}", hex::encode_upper(bytes)));
    }
}
