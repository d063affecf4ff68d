/// The description of a type with [`MruCodec`](super::MruCodec).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct CommandSet {
    /// The type's name.
    pub name: &'static str,
    /// The doc comment.
    pub doc: &'static str,
    /// The commands, by first rank.
    pub commands: &'static [Command],
    /// Whether every command starts on a byte boundary.
    pub aligned: bool,
    /// The index of the widening prefix, and the bits that it adds.
    pub widen: Option<(usize, u32)>,
    /// If code and arguments are one little-endian word, its bytes.
    pub little_endian_word: Option<usize>,
    /// Whether a stream may stop without an end command.
    pub open_ended: bool,
}

impl CommandSet {
    #[doc(hidden)]
    pub const fn new(name: &'static str, doc: &'static str, commands: &'static [Command]) -> Self {
        Self {
            name,
            doc,
            commands,
            aligned: false,
            widen: None,
            little_endian_word: None,
            open_ended: false,
        }
    }

    /// Whether codes are ranks in a move-to-front list, rather than fixed.
    #[inline(always)]
    pub const fn is_adaptive(&self) -> bool {
        self.commands[0].code.is_none()
    }
}

/// One variant of a [`CommandSet`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Command {
    /// The variant's name in snake case, unless it was given another.
    pub name: &'static str,
    /// The doc comment.
    pub doc: &'static str,
    /// Its fixed code, if the set is not adaptive.
    pub code: Option<Code>,
    /// Whether it ends the stream.
    pub ends: bool,
    /// The arguments in stored order.
    pub args: &'static [Arg],
}

impl Command {
    #[doc(hidden)]
    pub const fn new(
        name: &'static str,
        doc: &'static str,
        code: Option<Code>,
        ends: bool,
        args: &'static [Arg],
    ) -> Self {
        Self { name, doc, code, ends, args }
    }
}

/// A string of up to 32 bits. It is displayed in binary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Code {
    /// The bits, the last one lowest.
    pub bits: u64,
    /// Their number.
    pub len: u32,
}

impl Code {
    #[doc(hidden)]
    pub const fn new(bits: u64, len: u32) -> Self {
        Self { bits, len }
    }

    /// The code of a rank in a move-to-front list.
    #[inline(always)]
    pub const fn of_rank(rank: usize) -> Self {
        let value_bits = (rank + 2).ilog2();
        let prefix = (1 << value_bits) - 2;
        Self { bits: prefix << value_bits | (rank as u64 - prefix), len: 2 * value_bits }
    }
}

impl core::fmt::Display for Code {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "{:01$b}", self.bits, self.len as usize)
    }
}

/// One field of a [`Command`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Arg {
    /// The field's name.
    pub name: &'static str,
    /// The doc comment.
    pub doc: &'static str,
    /// Its width, or its least width if it is flexible.
    pub bits: u32,
    /// Whether widening and alignment add to its width.
    pub flexible: bool,
    /// What is added to the stored number.
    pub bias: i64,
    /// Whether the number is the length of bytes that follow the command.
    pub data: bool,
    /// The lowest value of its Rust type. If that is negative, it is stored in two's complement.
    pub min: i64,
    /// The highest value of its Rust type.
    pub max: u64,
}

impl Arg {
    #[doc(hidden)]
    pub const fn new<T: super::parts::ArgType>(
        name: &'static str,
        doc: &'static str,
        bits: u32,
        flexible: bool,
        bias: i64,
    ) -> Self {
        Self { name, doc, bits, flexible, bias, data: T::DATA, min: T::MIN, max: T::MAX }
    }

    #[doc(hidden)]
    pub const fn suits_its_type(&self) -> bool {
        let (min, max) = self.stored_range(self.bits);
        let bias = self.bias as i128;
        min + bias >= self.min as i128 && max + bias <= self.max as i128
    }

    /// Whether it is stored in two's complement.
    #[inline(always)]
    pub const fn is_signed(&self) -> bool {
        self.min < 0
    }

    /// The lowest and highest number that `width` bits store.
    #[inline(always)]
    pub(super) const fn stored_range(&self, width: u32) -> (i128, i128) {
        let values = 1i128 << if width > 66 { 66 } else { width };
        if self.is_signed() { (-(values / 2), (values - 1) / 2) } else { (0, values - 1) }
    }
}
