//! A generated reader beside binrw's and deku's for the same layouts.

use std::hint::black_box;
use std::io::Cursor;

use binrw::BinRead;
use deku::prelude::*;
use savespec::Format;
use savespec_benches::compare;

const RUNS: u64 = 10_000;

/// The same source is given to binrw and to savespec.
macro_rules! layouts {
    ($module:ident, $attribute:meta) => {
        #[allow(dead_code, reason = "the values are only read")]
        mod $module {
            #[$attribute]
            #[br(little, magic = b"SAVE")]
            pub struct Header {
                kind: u16,
                flags: u16,
                generation: u32,
                length: u32,
            }

            #[$attribute]
            #[br(little)]
            pub struct Item {
                id: u16,
                level: u8,
                weight: u32,
            }

            #[$attribute]
            #[br(little)]
            pub struct Record {
                header: Header,
                name_len: u8,
                #[br(count = name_len)]
                name: Vec<u8>,
                count: u16,
                #[br(count = count)]
                items: Vec<Item>,
            }
        }
    };
}

layouts!(plain, binrw::binread);
layouts!(ours, savespec::format);

#[allow(dead_code, reason = "the values are only read")]
mod other {
    use super::*;

    #[derive(DekuRead)]
    #[deku(magic = b"SAVE")]
    pub struct Header {
        kind: u16,
        flags: u16,
        generation: u32,
        length: u32,
    }

    #[derive(DekuRead)]
    pub struct Item {
        id: u16,
        level: u8,
        weight: u32,
    }

    #[derive(DekuRead)]
    pub struct Record {
        header: Header,
        name_len: u8,
        #[deku(count = "name_len")]
        name: Vec<u8>,
        count: u16,
        #[deku(count = "count")]
        items: Vec<Item>,
    }
}

fn repeat<T>(bytes: &[u8], read: impl Fn(&[u8]) -> T) -> impl FnMut() {
    move || (0..RUNS).for_each(|_| drop(black_box(read(black_box(bytes)))))
}

fn main() {
    let header = [&b"SAVE"[..], &[7; 12]].concat();
    compare(
        "A header of 16 bytes",
        RUNS,
        "reads",
        &mut [
            (
                "binrw",
                &mut repeat(&header, |bytes| plain::Header::read(&mut Cursor::new(bytes)).unwrap()),
            ),
            (
                "savespec",
                &mut repeat(&header, |bytes| <ours::Header as Format>::from_bytes(bytes).unwrap()),
            ),
            (
                "deku",
                &mut repeat(&header, |bytes| other::Header::from_bytes((bytes, 0)).unwrap().1),
            ),
        ],
    );
    let record = [&header[..], b"\x06player\x20\0", &[9; 32 * 7]].concat();
    compare(
        "A header, a name and 32 counted items",
        RUNS,
        "reads",
        &mut [
            (
                "binrw",
                &mut repeat(&record, |bytes| plain::Record::read(&mut Cursor::new(bytes)).unwrap()),
            ),
            (
                "savespec",
                &mut repeat(&record, |bytes| <ours::Record as Format>::from_bytes(bytes).unwrap()),
            ),
            (
                "deku",
                &mut repeat(&record, |bytes| other::Record::from_bytes((bytes, 0)).unwrap().1),
            ),
        ],
    );
}
