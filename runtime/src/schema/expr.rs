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
    pub fn constant(&self) -> Option<usize> {
        self.node.constant()?.try_into().ok()
    }
}

/// An expression over integers. Truth is 1 and falsehood is 0.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Node {
    /// A literal, a constant or an enum variant.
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
}

impl Node {
    fn constant(&self) -> Option<i128> {
        match *self {
            Self::Int(value) => Some(value),
            Self::Binary(op, left, right) => op.apply(left.constant()?, right.constant()?),
            _ => None,
        }
    }
}

/// An operator with one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum UnaryOp {
    /// `-a`
    Neg,
    /// `!a`: 1 for 0, otherwise 0.
    Not,
    /// `a.count_ones()`
    CountOnes,
}

impl UnaryOp {
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn apply(self, a: i128) -> Option<i128> {
        match self {
            Self::Neg => a.checked_neg(),
            Self::Not => Some((a == 0).into()),
            Self::CountOnes => Some(u128::try_from(a).ok()?.count_ones().into()),
        }
    }
}

/// An operator with two operands, named as in `core::ops` and `core::cmp`.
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
}

impl BinaryOp {
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn apply(self, a: i128, b: i128) -> Option<i128> {
        Some(match self {
            Self::Add => a.checked_add(b)?,
            Self::Sub => a.checked_sub(b)?,
            Self::Mul => a.checked_mul(b)?,
            Self::Div => a.checked_div(b)?,
            Self::Rem => a.checked_rem(b)?,
            Self::Shl => a.checked_mul(2i128.checked_pow(b.try_into().ok()?)?)?,
            Self::Shr => a.checked_shr(b.try_into().ok()?)?,
            Self::BitAnd => a & b,
            Self::BitOr => a | b,
            Self::BitXor => a ^ b,
            Self::And => (a != 0 && b != 0).into(),
            Self::Or => (a != 0 || b != 0).into(),
            Self::Eq => (a == b).into(),
            Self::Ne => (a != b).into(),
            Self::Lt => (a < b).into(),
            Self::Le => (a <= b).into(),
            Self::Gt => (a > b).into(),
            Self::Ge => (a >= b).into(),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
        })
    }
}
