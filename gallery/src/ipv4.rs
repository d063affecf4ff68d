//! IPv4 packets (RFC 791), with UDP, TCP and ICMP inside.
//!
//! Left out: the meaning of options. Other protocols and the parts of a fragmented packet stay bytes.

use savespec::checksum::{Checksum, Internet};

const ICMP: u8 = 1;
const TCP: u8 = 6;
const UDP: u8 = 17;

#[savespec::format]
#[brw(big)]
#[derive(Debug, PartialEq)]
pub struct Packet {
    #[spec(bits = 4, range = 4..=4)]
    pub version: u8,
    #[spec(bits = 4, len_of = version..=options, unit = 4)]
    header_words: u8,
    pub service: u8,
    #[spec(len_of = version..)]
    total_len: u16,
    pub id: u16,
    #[spec(bits = 1)]
    pub reserved: bool,
    #[spec(bits = 1)]
    pub may_not_be_fragmented: bool,
    #[spec(bits = 1)]
    pub has_more_fragments: bool,
    /// In units of 8 bytes.
    #[spec(bits = 13)]
    pub fragment_offset: u16,
    pub time_to_live: u8,
    pub protocol: u8,
    #[spec(checksum = Internet, over = version..=options, itself = 0)]
    checksum: u16,
    pub source: Address,
    pub destination: Address,
    pub options: Vec<u32>,
    #[spec(args {
        protocol,
        is_whole: !has_more_fragments && fragment_offset == 0,
        source,
        destination,
        len: total_len - header_words * 4,
    })]
    pub payload: Payload,
}

#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Address(pub u8, pub u8, pub u8, pub u8);

/// UDP and TCP take the addresses, the protocol and the length into their checksums.
#[savespec::format]
#[br(import { protocol: u8, is_whole: bool, source: &Address, destination: &Address, len: i32 })]
#[derive(Debug, PartialEq)]
pub enum Payload {
    #[spec(if = is_whole && protocol == UDP)]
    Udp {
        source_port: u16,
        destination_port: u16,
        #[spec(len_of = source_port..)]
        datagram_len: u16,
        /// A sender that does not compute it leaves 0.
        #[spec(checksum = NeverZero, itself = 0, computed_if = checksum != 0)]
        #[spec(over = (source, destination, protocol as u16, len as u16, source_port..))]
        checksum: u16,
        data: Vec<u8>,
    },
    #[spec(if = is_whole && protocol == TCP)]
    Tcp {
        source_port: u16,
        destination_port: u16,
        sequence: u32,
        acknowledged: u32,
        #[spec(bits = 4, len_of = source_port..=options, unit = 4)]
        header_words: u8,
        #[spec(bits = 12)]
        flags: u16,
        window: u16,
        #[spec(checksum = Internet, itself = 0)]
        #[spec(over = (source, destination, protocol as u16, len as u16, source_port..))]
        checksum: u16,
        urgent: u16,
        options: Vec<u32>,
        data: Vec<u8>,
    },
    #[spec(if = is_whole && protocol == ICMP)]
    Icmp {
        kind: u8,
        code: u8,
        #[spec(checksum = Internet, over = kind.., itself = 0)]
        checksum: u16,
        /// For an echo: its identifier and its sequence number.
        details: u32,
        data: Vec<u8>,
    },
    Other(Vec<u8>),
}

struct NeverZero;

impl Checksum for NeverZero {
    type Output = u16;
    const NAME: &'static str = "UDP checksum";
    const PARAMETERS: &'static str = "the Internet checksum, with 0xffff in place of 0";

    fn compute(bytes: &[u8]) -> u16 {
        match Internet::compute(bytes) {
            0 => 0xffff,
            checksum => checksum,
        }
    }
}
