//! PNG pictures: the declaration of the tutorial, with the two compressed kinds of text.
//!
//! Left out: the pixels. Their one zlib stream is spread over any number of chunks, which stay bytes.

use savespec::checksum::Crc32;
use savespec::codec::Zlib;
use savespec::text::Latin1;
use savespec::{Packed, Str, Text};

#[savespec::format]
#[brw(magic = b"\x89PNG\r\n\x1a\n")]
#[derive(Debug, PartialEq)]
pub struct Png {
    pub chunks: Vec<Chunk>,
}

#[savespec::format]
#[brw(big)]
#[derive(Debug, PartialEq)]
pub struct Chunk {
    /// The four letters that name the chunk are not counted.
    #[spec(len_of = body, bias = 4)]
    length: u32,
    pub body: Body,
    #[spec(checksum = Crc32, over = body)]
    crc: u32,
}

#[savespec::format]
#[derive(Debug, PartialEq)]
pub enum Body {
    /// The size and the kind of the picture.
    #[brw(magic = b"IHDR")]
    Header { width: u32, height: u32, depth: u8, colour: u8, methods: [u8; 3] },
    /// A remark.
    #[brw(magic = b"tEXt")]
    Text { keyword: Keyword, text: Str<Latin1> },
    #[brw(magic = b"zTXt")]
    CompressedText {
        keyword: Keyword,
        #[brw(magic = 0u8)]
        text: Packed<Zlib, Str<Latin1>>,
    },
    #[brw(magic = b"iTXt")]
    InternationalText {
        keyword: Keyword,
        #[spec(tag_of = text)]
        is_compressed: u8,
        method: u8,
        #[spec(end = 0)]
        language: String,
        #[spec(end = 0)]
        translated_keyword: String,
        text: Utf8Text,
    },
    Other {
        #[spec(size = 4)]
        kind: Text,
        data: Vec<u8>,
    },
}

#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Keyword(#[spec(end = 0, max_len = 79)] pub Str<Latin1>);

#[savespec::format]
#[derive(Debug, PartialEq)]
pub enum Utf8Text {
    #[spec(tag = 0)]
    Plain(String),
    #[spec(tag = 1)]
    Compressed(Packed<Zlib, String>),
}
