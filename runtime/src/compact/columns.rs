//! The bytes of a run.
//!
//! There are two columns. The layout, which is names and kinds, repeats from item to item and
//! compresses to almost nothing, as long as the values do not stand in between.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use lz4_flex::block::{compress_prepend_size, decompress_size_prepended};

use super::Contents;

/// A column that is being written.
#[derive(Default)]
pub(crate) struct Column(Vec<u8>);

impl Column {
    /// Writes seven bits a byte, lowest first.
    pub fn wide(&mut self, mut number: u128) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    /// Moves the sign to the lowest bit, so that a small negative number stays short.
    pub fn signed(&mut self, number: i128) {
        self.wide(((number << 1) ^ (number >> 127)) as u128);
    }

    pub fn number(&mut self, number: usize) {
        self.wide(number as u128);
    }

    pub fn flag(&mut self, flag: bool) {
        self.0.push(flag.into());
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.number(bytes.len());
        self.0.extend_from_slice(bytes);
    }

    fn compressed(self) -> Box<[u8]> {
        // Shrinking the compressor's buffer in place would leave a hole after every run.
        compress_prepend_size(&self.0).as_slice().into()
    }
}

/// A column that is being read. Each method is the inverse of that of [`Column`].
pub(crate) struct Cursor {
    bytes: Vec<u8>,
    position: usize,
}

impl Cursor {
    fn new(compressed: &[u8]) -> Self {
        let bytes = decompress_size_prepended(compressed);
        Self { bytes: bytes.expect("a run holds what the compressor gave"), position: 0 }
    }

    fn byte(&mut self) -> u8 {
        self.position += 1;
        self.bytes[self.position - 1]
    }

    pub fn wide(&mut self) -> u128 {
        let mut number = 0;
        let mut shift = 0;
        loop {
            let byte = self.byte();
            number |= u128::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return number;
            }
            shift += 7;
        }
    }

    pub fn signed(&mut self) -> i128 {
        let number = self.wide();
        (number >> 1) as i128 ^ -((number & 1) as i128)
    }

    pub fn number(&mut self) -> usize {
        self.wide() as usize
    }

    pub fn flag(&mut self) -> bool {
        self.byte() != 0
    }

    pub fn bytes(&mut self) -> &[u8] {
        let len = self.number();
        self.position += len;
        &self.bytes[self.position - len..self.position]
    }

    pub fn text(&mut self) -> String {
        String::from_utf8(self.bytes().into()).expect("these bytes were written as text")
    }
}

/// Writes the items of one run.
pub(crate) struct Compactor<A> {
    pub layout: Column,
    pub values: Column,
    statics: Vec<&'static str>,
    /// The index of each of those, by its address and length.
    known_statics: BTreeMap<(usize, usize), usize>,
    aside: Vec<A>,
    last_place: u64,
}

impl<A> Compactor<A> {
    pub(super) fn new() -> Self {
        Self {
            layout: Column::default(),
            values: Column::default(),
            statics: Vec::new(),
            known_statics: BTreeMap::new(),
            aside: Vec::new(),
            last_place: 0,
        }
    }

    /// Writes a place in the input as the step from the one before, which repeats.
    pub fn place(&mut self, place: u64) {
        self.layout.signed(i128::from(place) - i128::from(self.last_place));
        self.last_place = place;
    }

    /// Writes text from a declaration.
    pub fn static_text(&mut self, text: &'static str) {
        let index =
            *self.known_statics.entry((text.as_ptr().addr(), text.len())).or_insert_with(|| {
                self.statics.push(text);
                self.statics.len() - 1
            });
        self.layout.number(index);
    }

    /// Writes a name, which is from a declaration if it is borrowed.
    #[expect(clippy::ptr_arg, reason = "the two kinds are written differently")]
    pub fn name(&mut self, name: &Cow<'static, str>) {
        self.layout.flag(matches!(name, Cow::Borrowed(_)));
        match name {
            Cow::Borrowed(name) => self.static_text(name),
            Cow::Owned(name) => self.layout.bytes(name.as_bytes()),
        }
    }

    /// Keeps `value` as it is.
    pub fn put_aside(&mut self, value: A) {
        self.layout.number(self.aside.len());
        self.aside.push(value);
    }

    /// The same for a value that many items refer to, which is kept once.
    pub fn share(&mut self, value: A)
    where
        A: PartialEq,
    {
        match self.aside.iter().position(|known| *known == value) {
            Some(index) => self.layout.number(index),
            None => self.put_aside(value),
        }
    }

    pub(super) fn finish(self, len: usize) -> Contents<A> {
        Contents {
            len,
            layout: self.layout.compressed(),
            values: self.values.compressed(),
            statics: self.statics.into(),
            aside: self.aside.into(),
        }
    }
}

/// Reads the items of one run. Each method is the inverse of one of [`Compactor`].
pub(crate) struct Expander<'a, A> {
    pub layout: Cursor,
    pub values: Cursor,
    contents: &'a Contents<A>,
    last_place: u64,
}

impl<'a, A: Clone> Expander<'a, A> {
    pub(super) fn new(contents: &'a Contents<A>) -> Self {
        let layout = Cursor::new(&contents.layout);
        Self { layout, values: Cursor::new(&contents.values), contents, last_place: 0 }
    }

    pub fn place(&mut self) -> u64 {
        self.last_place = (i128::from(self.last_place) + self.layout.signed()) as u64;
        self.last_place
    }

    pub fn static_text(&mut self) -> &'static str {
        self.contents.statics[self.layout.number()]
    }

    pub fn name(&mut self) -> Cow<'static, str> {
        if self.layout.flag() { self.static_text().into() } else { self.layout.text().into() }
    }

    pub fn aside(&mut self) -> A {
        self.contents.aside[self.layout.number()].clone()
    }
}
