//! Gzip files (RFC 1952).
//!
//! Left out: the subfields of the extra field, which stays bytes, and content of 4 GiB or more.

use savespec::checksum::{Checksum, Crc32};
use savespec::codec::Deflate;
use savespec::text::Latin1;
use savespec::{Packed, Str};

/// A gzip file. Its content is that of all its members, one after another.
#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Gzip {
    pub members: Vec<Member<Vec<u8>>>,
}

/// One compressed stream with its header. Other formats use it for content of their own.
#[savespec::format]
#[brw(little, magic = b"\x1f\x8b\x08")]
#[spec(lsb_first)]
#[derive(Debug, PartialEq)]
pub struct Member<Content> {
    #[spec(bits = 1)]
    pub is_text: bool,
    #[spec(bits = 1)]
    pub has_header_crc: bool,
    #[spec(bits = 1)]
    #[bw(calc = extra.is_some())]
    has_extra: bool,
    #[spec(bits = 1)]
    #[bw(calc = name.is_some())]
    has_name: bool,
    #[spec(bits = 1)]
    #[bw(calc = comment.is_some())]
    has_comment: bool,
    #[spec(bits = 3)]
    pub reserved: u8,
    /// Seconds since 1970, or 0.
    pub modified: u32,
    /// 2 for the best compression, and 4 for the fastest.
    pub effort: u8,
    pub system: u8,
    #[spec(if = has_extra)]
    pub extra: Option<Extra>,
    #[spec(if = has_name, end = 0)]
    pub name: Option<Str<Latin1>>,
    #[spec(if = has_comment, end = 0)]
    pub comment: Option<Str<Latin1>>,
    #[spec(if = has_header_crc, checksum = HalfCrc32, over = ..)]
    header_crc: Option<u16>,
    /// Deflate marks its own end, so no length is stored.
    pub data: Packed<Deflate, Content>,
    #[spec(checksum = Crc32, over = decoded(data))]
    crc: u32,
    #[spec(unpacked_len_of = data)]
    size: u32,
}

#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Extra {
    #[spec(len_of = bytes)]
    len: u16,
    pub bytes: Vec<u8>,
}

struct HalfCrc32;

impl Checksum for HalfCrc32 {
    type Output = u16;
    const NAME: &'static str = "half CRC-32";
    const PARAMETERS: &'static str = "the low 16 bits of the CRC-32";

    fn compute(bytes: &[u8]) -> u16 {
        Crc32::compute(bytes) as u16
    }
}
