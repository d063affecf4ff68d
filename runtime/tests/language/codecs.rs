//! Compression that finds its own end, and ciphers with a key.

use savespec::checksum::Sum;
use savespec::codec::{Cipher, Deflate, ZlibStream};
use savespec::{Enciphered, ErrorKind, Format, Limits, Options, Packed};

use crate::support::{assert_fault, assert_layout, assert_unwritable};

#[savespec::format]
#[derive(Debug, PartialEq)]
struct Streams {
    bare: Packed<Deflate, String>,
    framed: Packed<ZlibStream, String>,
    rest: Vec<u8>,
}

/// "hello" twice as Python's zlib compresses it, bare and framed, and then two more bytes.
const STREAMS: &[u8] =
    b"\xcb\x48\xcd\xc9\xc9\x07\x00\x78\xda\xcb\x48\xcd\xc9\xc9\x07\x00\x06\x2c\x02\x15ok";

#[test]
fn a_stream_needs_no_length() {
    let hello = || String::from("hello");
    let (bare, framed) = (Packed::new(hello()), Packed::new(hello()));
    assert_layout(Streams { bare, framed, rest: b"ok".into() }, STREAMS);
}

#[test]
fn a_stream_that_is_cut_is_a_fault() {
    assert_fault::<Streams>(&STREAMS[..12], ErrorKind::Encoding, "framed", 7);
}

#[test]
fn a_stream_stops_at_the_payload_limit() {
    let mut limits = Limits::default();
    limits.max_payload = 9;
    let error = Streams::from_bytes_with(STREAMS, &Options::DEFAULT.limits(limits)).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::Limit, "framed"));
}

/// Adds the key to each byte. With a key of 13 it fails to take it away again.
struct Shift;

impl Cipher for Shift {
    type Key = u8;
    const NAME: &'static str = "shift";

    fn decipher(bytes: &mut [u8], key: &u8) {
        let key = if *key == 13 { 0 } else { *key };
        bytes.iter_mut().for_each(|byte| *byte = byte.wrapping_sub(key));
    }

    fn encipher(bytes: &mut [u8], key: &u8) {
        bytes.iter_mut().for_each(|byte| *byte = byte.wrapping_add(*key));
    }
}

#[savespec::format]
#[brw(big)]
#[derive(Debug, PartialEq)]
struct Secret {
    seed: u16,
    #[spec(key = seed >> 8)]
    gold: Enciphered<Shift, u16>,
    name: String,
}

#[test]
fn a_cipher_has_the_size_of_its_content() {
    let secret = Secret { seed: 0x0200, gold: Enciphered::new(0x1030), name: "a".into() };
    assert_eq!(secret.to_bytes().unwrap(), b"\x02\x00\x12\x32a");
    assert_eq!(Secret::from_bytes(b"\x02\x00\x12\x32a"), Ok(secret));
}

#[test]
fn the_key_can_be_an_earlier_checksum() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Keyed {
        id: [u8; 2],
        #[spec(checksum = Sum<u8>, over = id)]
        sum: u8,
        #[spec(key = sum & 7)]
        text: Enciphered<Shift, String>,
    }

    assert_layout(Keyed { id: [8, 1], text: Enciphered::new("ab".into()) }, b"\x08\x01\x09bc");
}

#[test]
fn a_cipher_that_loses_bytes_is_refused() {
    let secret = Secret { seed: 13 << 8, gold: Enciphered::new(1), name: "a".into() };
    assert_unwritable(secret, ErrorKind::Inconsistent, "gold");
}
