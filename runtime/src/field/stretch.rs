//! Bytes that are only kept. They are often long runs of one byte, which JSON spells as `ff*4096`.

use alloc::vec::Vec;

use super::*;

/// Kept bytes. A run from JSON is spelt out only by a writer, which has a budget for that.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stretch {
    parts: Vec<Part>,
}

/// Some bytes, so many times over.
#[derive(Clone, Debug)]
struct Part {
    bytes: Vec<u8>,
    times: usize,
}

impl Stretch {
    pub fn new(bytes: &[u8]) -> Self {
        Self { parts: [Part { bytes: bytes.into(), times: 1 }].into() }
    }

    pub fn iter(&self) -> impl Iterator<Item = u8> {
        let parts = self.parts.iter();
        parts.flat_map(|part| core::iter::repeat_n(&part.bytes, part.times).flatten().copied())
    }

    pub fn spell_out(&self, writer: &mut Writer) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        for part in &self.parts {
            writer.pay_for_filler(part.times.saturating_sub(1))?;
            bytes.append(&mut part.bytes.repeat(part.times));
        }
        Ok(bytes)
    }
}

impl PartialEq for Stretch {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Stretch {}

#[cfg(feature = "json")]
impl Stretch {
    /// A shorter run reads as well in plain hex.
    const SHORTEST_RUN: usize = 16;

    pub fn to_json(&self) -> Json {
        use alloc::string::String;

        let mut words = Vec::new();
        let mut plain = Vec::new();
        for part in &self.parts {
            for run in part.bytes.chunk_by(|a, b| a == b) {
                let len = run.len() * part.times;
                if len < Self::SHORTEST_RUN {
                    plain.extend(run.repeat(part.times));
                } else {
                    words.push(hex::encode(core::mem::take(&mut plain)));
                    words.push(alloc::format!("{:02x}*{len}", run[0]));
                }
            }
        }
        words.push(hex::encode(plain));
        words.retain(|word: &String| !word.is_empty());
        words.join(" ").into()
    }

    pub fn from_json(json: &Json) -> Result<Self> {
        use crate::json::fields;

        let text = json.as_str().ok_or_else(|| fields::expected("bytes as hex digits", json))?;
        let part = |word: &str| {
            let (digits, times) = word.split_once('*').unwrap_or((word, "1"));
            let bytes = fields::bytes(&digits.into())?;
            match times.parse() {
                Ok(times) if times == 1 || bytes.len() == 1 => Ok(Part { bytes, times }),
                _ => Err(fields::expected("one byte and a count, such as ff*100", &word.into())),
            }
        };
        Ok(Self { parts: text.split_whitespace().map(part).collect::<Result<_>>()? })
    }
}
