//! IPv4 packets, judged by `etherparse`.

use etherparse::{Ipv4Header, Ipv4Slice, SlicedPacket, TransportSlice};
use savespec_gallery::ipv4::Packet;

use crate::support::*;

/// What must not change with the payload: the headers, without their lengths and checksums.
#[derive(Debug, PartialEq)]
struct Headers {
    ip: Ipv4Header,
    transport: Transport,
}

#[derive(Debug, PartialEq)]
enum Transport {
    Udp { ports: [u16; 2], has_checksum: bool },
    Tcp(etherparse::TcpHeader),
    Icmp(etherparse::Icmpv4Type),
}

/// Checks every length and checksum of a packet, and returns its headers and its payload.
fn verify(packet: &[u8]) -> (Headers, &[u8]) {
    let ip = Ipv4Slice::from_slice(packet).unwrap().header().to_header();
    assert_eq!(usize::from(ip.total_len), packet.len());
    assert_eq!(ip.header_checksum, ip.calc_header_checksum());

    let (transport, payload) = match SlicedPacket::from_ip(packet).unwrap().transport.unwrap() {
        TransportSlice::Udp(udp) => {
            assert_eq!(Ok(udp.length()), ip.payload_len());
            let has_checksum = udp.checksum() != 0;
            if has_checksum {
                let checksum = udp.to_header().calc_checksum_ipv4(&ip, udp.payload());
                assert_eq!(Ok(udp.checksum()), checksum);
            }
            let ports = [udp.source_port(), udp.destination_port()];
            (Transport::Udp { ports, has_checksum }, udp.payload())
        }
        TransportSlice::Tcp(tcp) => {
            let mut header = tcp.to_header();
            assert_eq!(Ok(header.checksum), header.calc_checksum_ipv4(&ip, tcp.payload()));
            header.checksum = 0;
            (Transport::Tcp(header), tcp.payload())
        }
        TransportSlice::Icmpv4(icmp) => {
            assert_eq!(icmp.checksum(), icmp.icmp_type().calc_checksum(icmp.payload()));
            (Transport::Icmp(icmp.icmp_type()), icmp.payload())
        }
        other => panic!("no sample holds {other:?}"),
    };
    let ip = Ipv4Header { total_len: 0, header_checksum: 0, ..ip };
    (Headers { ip, transport }, payload)
}

#[test]
fn samples_round_trip() {
    for file in samples("ipv4") {
        assert_round_trip::<Packet>(&file);
    }
}

#[test]
fn a_longer_payload_gets_its_lengths_and_checksums() {
    let without_payload = ["tcp-syn.bin", "fragment-first.bin", "fragment-last.bin"];
    for packet in samples_except("ipv4", &without_payload) {
        let (headers, payload) = verify(&packet);
        let edited = with_bytes::<Packet>(&packet, payload, &long_content());
        assert_eq!(verify(&edited), (headers, &long_content()[..]));
    }
}

#[test]
fn explained() {
    insta::assert_snapshot!(explain::<Packet>(&sample("ipv4/udp-options.bin")));
}

#[test]
fn damaged_files_keep_the_round_trips() {
    assert_survives_damage::<Packet>(&sample("ipv4/udp-no-checksum.bin"));
}

#[test]
fn generated_values_round_trip() {
    savespec::roundtrip::seeded::<Packet>(1, 20);
}
