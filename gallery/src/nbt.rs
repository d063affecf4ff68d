//! Minecraft's named binary tags, as the Java edition writes them.
//!
//! Left out: the little-endian form of the Bedrock edition. Text that Java spells in its own way,
//! such as an emoji, is kept and shown as hex.

use savespec::Str;
use savespec::text::Utf8;

use crate::gzip;

/// An NBT file, such as `level.dat`.
#[savespec::format]
#[derive(Debug, PartialEq)]
pub enum Nbt {
    #[spec(starts_with = 0x1f..=0x1f)]
    Gzipped(gzip::Member<Named>),
    Plain(Named),
}

/// A value with its name. The name stands between the value and its tag.
#[savespec::format]
#[brw(big)]
#[derive(Debug, PartialEq)]
pub struct Named {
    #[spec(tag_of = value)]
    tag: u8,
    pub name: JavaText,
    pub value: Value,
}

#[savespec::format]
#[derive(Debug, PartialEq)]
pub enum Value {
    #[spec(tag = 1)]
    Byte(i8),
    #[spec(tag = 2)]
    Short(i16),
    #[spec(tag = 3)]
    Int(i32),
    #[spec(tag = 4)]
    Long(i64),
    #[spec(tag = 5)]
    Float(f32),
    #[spec(tag = 6)]
    Double(f64),
    #[spec(tag = 7)]
    ByteArray(Counted<u8>),
    #[spec(tag = 8)]
    String(JavaText),
    #[spec(tag = 9)]
    List(List),
    #[spec(tag = 10)]
    Compound(Compound),
    #[spec(tag = 11)]
    IntArray(Counted<i32>),
    #[spec(tag = 12)]
    LongArray(Counted<i64>),
}

/// Named values, up to a tag of 0.
#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Compound(#[spec(end = 0)] pub Vec<Named>);

/// Values of one type, whose tag is stored once.
#[savespec::format]
#[derive(Debug, PartialEq)]
pub enum List {
    #[brw(magic = b"\0\0\0\0\0")]
    Empty,
    #[brw(magic = 1u8)]
    Bytes(Counted<i8>),
    #[brw(magic = 2u8)]
    Shorts(Counted<i16>),
    #[brw(magic = 3u8)]
    Ints(Counted<i32>),
    #[brw(magic = 4u8)]
    Longs(Counted<i64>),
    #[brw(magic = 5u8)]
    Floats(Counted<f32>),
    #[brw(magic = 6u8)]
    Doubles(Counted<f64>),
    #[brw(magic = 7u8)]
    ByteArrays(Counted<Counted<u8>>),
    #[brw(magic = 8u8)]
    Strings(Counted<JavaText>),
    #[brw(magic = 9u8)]
    Lists(Counted<List>),
    #[brw(magic = 10u8)]
    Compounds(Counted<Compound>),
    #[brw(magic = 11u8)]
    IntArrays(Counted<Counted<i32>>),
    #[brw(magic = 12u8)]
    LongArrays(Counted<Counted<i64>>),
}

#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Counted<Item> {
    #[spec(count_of = items)]
    count: u32,
    pub items: Vec<Item>,
}

#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct JavaText {
    #[spec(len_of = text)]
    len: u16,
    pub text: Str<Utf8>,
}
