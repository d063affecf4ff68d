//! The steps that both dialects take through a text.

use alloc::string::String;

const LONGEST_KEY: usize = 32;
pub(in crate::proffie) const BLANK: &[u8] = b" \t";
pub(in crate::proffie) const WHITE: &[u8] = b" \t\r\n";

pub(in crate::proffie) struct Cursor<'a> {
    text: &'a [u8],
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self { text, at: 0 }
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    pub fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let run = &self.rest()[..self.rest().iter().take_while(|&&byte| wanted(byte)).count()];
        self.at += run.len();
        run
    }

    pub fn skip(&mut self, set: &[u8]) {
        self.take_while(|byte| set.contains(&byte));
    }

    pub fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.rest().first() == Some(&byte);
        self.at += usize::from(is_next);
        is_next
    }

    pub fn next(&mut self) -> Option<u8> {
        self.rest().first().copied().inspect(|_| self.at += 1)
    }

    /// The next key in lower case, without the `space` around it. It is empty if there is none.
    pub fn key(&mut self, space: &[u8]) -> String {
        self.skip(space);
        let run = self
            .rest()
            .iter()
            .take(LONGEST_KEY)
            .take_while(|byte| byte.is_ascii_alphanumeric() || b"_.".contains(byte));
        let key: String = run.map(|byte| char::from(byte.to_ascii_lowercase())).collect();
        self.at += key.len();
        if key != "end" {
            self.skip(space);
        }
        key
    }

    /// The rest of the line, whose end is passed as well.
    pub fn line(&mut self) -> &'a [u8] {
        let line = self.take_while(|byte| byte != b'\n');
        self.eat(b'\n');
        line
    }
}
