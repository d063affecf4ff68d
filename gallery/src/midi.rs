//! Standard MIDI files.
//!
//! Left out: the meaning of controllers, of system exclusive data and of most meta events. Chunks
//! other than tracks are refused.

use savespec::text::Latin1;
use savespec::{Str, U24, Vlq};

#[savespec::format]
#[brw(big, magic = b"MThd\0\0\0\x06")]
#[derive(Debug, PartialEq)]
pub struct Midi {
    /// 0 for one track, 1 for tracks that play together, and 2 for separate ones.
    pub format: u16,
    #[spec(count_of = tracks)]
    track_count: u16,
    pub ticks_per_beat: i16,
    pub tracks: Vec<Track>,
}

#[savespec::format]
#[brw(magic = b"MTrk")]
#[derive(Debug, PartialEq)]
pub struct Track {
    #[spec(len_of = events)]
    len: u32,
    pub events: Vec<Event>,
}

/// An event without a status has that of the last channel message, which is called running status.
#[savespec::format]
#[spec(carry = if status.unwrap_or(0xff) < 0xf0 { status.unwrap_or(0) } else { previous })]
#[derive(Debug, PartialEq)]
pub struct Event {
    /// The ticks since the event before.
    pub delay: Vlq,
    /// The kind of message in the high half, and the channel in the low one.
    #[spec(starts_with = 0x80..=0xff, range = 0x80..=0xff)]
    pub status: Option<u8>,
    #[spec(args(status.unwrap_or(previous)))]
    pub message: Message,
}

#[savespec::format]
#[br(import(status: u8))]
#[derive(Debug, PartialEq)]
pub enum Message {
    #[spec(if = status >> 4 == 0x8)]
    NoteOff { key: Data, velocity: Data },
    #[spec(if = status >> 4 == 0x9)]
    NoteOn { key: Data, velocity: Data },
    #[spec(if = status >> 4 == 0xa)]
    KeyPressure { key: Data, pressure: Data },
    #[spec(if = status >> 4 == 0xb)]
    Control { controller: Data, value: Data },
    #[spec(if = status >> 4 == 0xc)]
    Program(Data),
    #[spec(if = status >> 4 == 0xd)]
    ChannelPressure(Data),
    #[spec(if = status >> 4 == 0xe)]
    PitchBend { low: Data, high: Data },
    #[spec(if = status == 0xf0 || status == 0xf7)]
    SystemExclusive {
        #[spec(len_of = bytes, keep_spelling)]
        len: Vlq,
        bytes: Vec<u8>,
    },
    #[spec(if = status == 0xff)]
    Meta {
        #[spec(tag_of = body)]
        kind: u8,
        #[spec(len_of = body, keep_spelling)]
        len: Vlq,
        body: Meta,
    },
}

/// A byte without its high bit, which only a status has.
#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Data(#[spec(range = 0..=127)] pub u8);

#[savespec::format]
#[derive(Debug, PartialEq)]
pub enum Meta {
    #[spec(tag = 0x01)]
    Text(Str<Latin1>),
    #[spec(tag = 0x02)]
    Copyright(Str<Latin1>),
    #[spec(tag = 0x03)]
    TrackName(Str<Latin1>),
    #[spec(tag = 0x04)]
    Instrument(Str<Latin1>),
    #[spec(tag = 0x05)]
    Lyric(Str<Latin1>),
    #[spec(tag = 0x06)]
    Marker(Str<Latin1>),
    #[spec(tag = 0x07)]
    Cue(Str<Latin1>),
    #[spec(tag = 0x2f)]
    EndOfTrack,
    /// Microseconds for one beat.
    #[spec(tag = 0x51)]
    Tempo(U24),
    #[spec(other)]
    Other {
        #[spec(tag)]
        kind: u8,
        bytes: Vec<u8>,
    },
}
