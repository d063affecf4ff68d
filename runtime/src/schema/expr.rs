/// An expression from an attribute, as text and as a tree.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Expr {
    /// As it was written.
    pub text: &'static str,
    /// As far as it is in the portable subset.
    pub node: Node,
}

impl Expr {
    #[doc(hidden)]
    pub const fn new(text: &'static str, node: Node) -> Self {
        Self { text, node }
    }

    /// Its value, if that is a size which depends on no field.
    pub const fn constant(&self) -> Option<usize> {
        match self.node.constant() {
            Some(value) if value >= 0 && value <= usize::MAX as i128 => Some(value as usize),
            _ => None,
        }
    }
}

/// An expression over integers. Truth is 1 and falsehood is 0.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Node {
    /// A literal, or a constant that is a number.
    Int(i128),
    /// A field or parameter, followed by fields, bitfield getters, `len` or `is_some`.
    Path(&'static [&'static str]),
    /// An optional field, or the second value when it is absent.
    UnwrapOr(&'static [&'static str], &'static Node),
    /// An operator and its operand.
    Unary(UnaryOp, &'static Node),
    /// An operator and its operands.
    Binary(BinaryOp, &'static Node, &'static Node),
    /// A condition and the values for true and false.
    If(&'static Node, &'static Node, &'static Node),
    /// Rust that is outside the subset.
    Opaque,
    /// An enum variant, or a constant of any type. The function gives its number, if it has one.
    Named(fn() -> Option<i128>),
    /// A literal such as `"abc"` or `b"abc"`, in a comparison.
    Text(&'static [u8]),
    /// An operand, converted as `as` does.
    Cast(IntType, &'static Node),
    /// The path to a list, the index of an item, and the path within that item.
    Index(&'static [&'static str], &'static Node, &'static [&'static str]),
    /// In `last`: the path within the item that was just read.
    Item(&'static [&'static str]),
    /// In the `args` of a list: the index of the item.
    ItemIndex,
    /// The number of bytes that are left.
    BytesLeft,
    /// The offset of the field, from where offsets count.
    Position,
}

impl Node {
    const fn constant(&self) -> Option<i128> {
        match *self {
            Self::Int(value) => Some(value),
            Self::Binary(op, left, right) => match (left.constant(), right.constant()) {
                (Some(left), Some(right)) => op.of_constants(left, right),
                _ => None,
            },
            Self::Cast(target, operand) => match operand.constant() {
                Some(value @ 0..) if target.bits > 64 || value >> (target.bits - 1) == 0 => {
                    Some(value)
                }
                _ => None,
            },
            _ => None,
        }
    }
}

/// One of Rust's integer types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IntType {
    /// Its width.
    pub bits: u32,
    /// Whether it has a sign.
    pub signed: bool,
}

impl IntType {
    #[doc(hidden)]
    pub const fn new(bits: u32, signed: bool) -> Self {
        Self { bits, signed }
    }
}

/// An operator with one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum UnaryOp {
    /// `-a`
    Neg,
    /// `!a` as a condition: 1 for 0, otherwise 0.
    Not,
    /// `a.count_ones()`
    CountOnes,
    /// `!a` anywhere else: every bit of its type turned.
    Complement,
    /// `a.abs()`
    Abs,
}

/// An operator with two operands, named as in `core`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names are the documentation")]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Shl,
    Shr,
    BitAnd,
    BitOr,
    BitXor,
    And,
    Or,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    Min,
    Max,
    Pow,
    DivCeil,
    NextMultipleOf,
}

impl BinaryOp {
    /// The operations that sizes are written with. Any other makes a size count as not fixed.
    const fn of_constants(self, a: i128, b: i128) -> Option<i128> {
        match self {
            Self::Add => a.checked_add(b),
            Self::Sub => a.checked_sub(b),
            Self::Mul => a.checked_mul(b),
            Self::Div => a.checked_div(b),
            Self::Rem => a.checked_rem(b),
            Self::Shl if 0 <= b && b < 64 => a.checked_mul(1 << b),
            Self::Shr if 0 <= b && b < 64 => Some(a >> b),
            Self::BitAnd => Some(a & b),
            Self::BitOr => Some(a | b),
            Self::BitXor => Some(a ^ b),
            Self::Min => Some(if a < b { a } else { b }),
            Self::Max => Some(if a > b { a } else { b }),
            _ => None,
        }
    }
}
