//! The bytes of a block that belong to a payload.

use alloc::vec::Vec;
use core::fmt;

use crate::field::stretch::Stretch;
use crate::field::*;
use crate::span::Value;

/// `LEN` bytes in a block of [`Chains`](crate::Chains).
///
/// While the block is in a chain they are those of its payload, and this is empty. Otherwise this
/// keeps them. The default value is empty, and is written as zeros in a block that is in no chain.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Part<const LEN: usize>(Stretch);

/// The bytes that pass between a payload and the parts of the block that is being read or written.
#[derive(Default)]
pub(crate) struct Share {
    pub is_in_chain: bool,
    pub bytes: Vec<u8>,
    /// When writing: the length of the parts so far.
    pub used: usize,
}

#[diagnostic::do_not_recommend]
impl<const LEN: usize> Field for Part<LEN> {
    const SHAPE: Shape = Shape::Part(LEN);

    fn blank() -> Option<Self> {
        Some(Self::default())
    }

    fn read(reader: &mut Reader<'_>, _: Site<'_>) -> Result<Self> {
        let bytes = reader.take_as(LEN, Value::Bytes)?.to_vec();
        if let Some(share) = reader.share.as_mut().filter(|share| share.is_in_chain) {
            share.bytes.extend(bytes);
            return Ok(Self::default());
        }
        let is_clear = bytes.iter().all(|&byte| byte == 0);
        Ok(if is_clear { Self::default() } else { Self(Stretch::new(&bytes)) })
    }

    fn write(&self, writer: &mut Writer, _: Site<'_>) -> Result<()> {
        let mut bytes = self.0.spell_out(writer)?;
        if let Some(share) = writer.share.as_mut().filter(|share| share.is_in_chain) {
            if !bytes.is_empty() {
                let message = "this block is in a chain, so its payload fills it; make this empty";
                return Err(Error::new(ErrorKind::Inconsistent, message));
            }
            bytes = share.bytes.iter().skip(share.used).take(LEN).copied().collect();
            share.used += LEN;
        } else if !bytes.is_empty() && bytes.len() != LEN {
            let expected = format_args!("{LEN} bytes or none");
            return Err(Error::mismatch(ErrorKind::Length, expected, bytes.len()));
        }
        writer.pay_for_filler(LEN - bytes.len())?;
        bytes.resize(LEN, 0);
        writer.put(&bytes)
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self, _: Site<'_>) -> Json {
        self.0.to_json()
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json, _: Site<'_>, _: Nesting) -> Result<Self> {
        Stretch::from_json(json).map(Self)
    }

    /// Whether its block is in a chain is not known yet, and only an empty part suits both cases.
    #[cfg(feature = "arbitrary")]
    fn generate(_: &mut Generator<'_, '_>, _: Site<'_>) -> Result<Self> {
        Ok(Self::default())
    }
}

impl<const LEN: usize> fmt::Debug for Part<LEN> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Part({})", hex::encode(self.0.iter().collect::<Vec<_>>()))
    }
}
