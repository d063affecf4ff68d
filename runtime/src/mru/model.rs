use core::fmt;

use super::order::Order;
use super::parts::Parts;
use super::{Code, MruCodec};

/// The order of the list at one point of a stream, which decides what each command costs.
///
/// It is small and `Copy`, so an optimising encoder can keep one for every path it explores.
pub struct Model<C: MruCodec> {
    pub(super) order: C::Order,
}

/// How one command is laid out.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub(super) widenings: u32,
    /// The width of the flexible argument.
    pub(super) flexible_bits: u32,
    /// Codes, arguments and alignment, without data.
    pub(super) head_bits: u32,
}

impl<C: MruCodec> Model<C> {
    /// The list at the start of a stream.
    #[inline]
    pub fn new() -> Self {
        Self { order: Order::INITIAL }
    }

    /// The names of the commands, by rank.
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        let commands = C::SCHEMA.commands;
        (0..commands.len()).map(|rank| commands[self.order.at(rank)].name)
    }

    /// The bits that `command` takes, data included, or `None` if its arguments cannot be stored.
    #[inline]
    pub fn cost(&self, command: &C::At<'_>) -> Option<usize> {
        let mut scratch = *self;
        scratch.advance(command)
    }

    /// As [`cost`](Self::cost), and changes the list as the command would.
    #[inline(always)]
    pub fn advance(&mut self, command: &C::At<'_>) -> Option<usize> {
        command.with_parts(
            #[inline(always)]
            |parts| {
                let plan = self.shortest(parts)?;
                self.codes(parts.index, plan.widenings.min(1), |_, _| {});
                Some(
                    plan.head_bits as usize
                        + parts.args.iter().map(|arg| arg.data.len() * 8).sum::<usize>(),
                )
            },
        )
    }

    /// Calls `visit` with the list before each code of a command and with that code, and updates the list.
    #[inline(always)]
    pub(super) fn codes(
        &mut self,
        index: usize,
        widenings: u32,
        mut visit: impl FnMut(Self, Code),
    ) {
        if let Some(code) = C::SCHEMA.commands[index].code {
            return visit(*self, code);
        }
        let prefix = C::SCHEMA.widen.map_or(0, |(prefix, _)| prefix);
        for command in core::iter::repeat_n(prefix, widenings as usize).chain([index]) {
            let rank = self.order.rank_of(command);
            visit(*self, Code::of_rank(rank));
            self.order.promote(rank);
        }
    }

    /// The layout with the fewest widenings that holds the arguments.
    #[inline(always)]
    pub(super) fn shortest(&self, parts: Parts<'_>) -> Option<Plan> {
        let most = C::SCHEMA.widen.map_or(0, |(_, bits)| 66u32.div_ceil(bits));
        let mut widenings = 0;
        loop {
            let plan = self.plan(parts, widenings);
            if plan.is_some() || widenings == most {
                return plan;
            }
            widenings += 1;
        }
    }

    /// The layout with exactly these widenings, if it holds the arguments.
    #[inline(always)]
    pub(super) fn plan(&self, parts: Parts<'_>, widenings: u32) -> Option<Plan> {
        let set = C::SCHEMA;
        let args = set.commands[parts.index].args;
        let step = match set.widen {
            Some((prefix, _)) if prefix == parts.index => return None,
            Some((_, bits)) => bits,
            None if widenings > 0 => return None,
            None => 0,
        };
        let mut head_bits = args.iter().map(|arg| arg.bits).sum::<u32>();
        { *self }.codes(parts.index, widenings, |_, code| head_bits += code.len);
        let flexible = args.iter().find(|arg| arg.flexible);
        let extra = if flexible.is_some() { step * widenings } else { 0 };
        let filling = if set.aligned { (head_bits + extra).wrapping_neg() % 8 } else { 0 };
        let flexible_bits = flexible.map_or(0, |arg| arg.bits + extra + filling);
        let fits = args.iter().zip(parts.args).all(|(arg, given)| {
            let (min, max) = arg.stored_range(if arg.flexible { flexible_bits } else { arg.bits });
            (min..=max).contains(&(given.value - i128::from(arg.bias)))
        });
        let plan = Plan { widenings, flexible_bits, head_bits: head_bits + extra + filling };
        (fits && !is_shadowed::<C>(parts)).then_some(plan)
    }
}

/// Whether a command's bits start with the longer code of an earlier command, which would win.
#[inline(always)]
fn is_shadowed<C: MruCodec>(parts: Parts<'_>) -> bool {
    let command = &C::SCHEMA.commands[parts.index];
    let Some(code) = command.code else { return false };
    let mut earlier = C::SCHEMA.commands[..parts.index].iter().filter_map(|earlier| earlier.code);
    earlier.any(|other| {
        let mut bits = u128::from(code.bits);
        let mut len = code.len;
        for (arg, given) in command.args.iter().zip(parts.args).take_while(|_| code.len < other.len)
        {
            if len < other.len {
                let stored = (given.value - i128::from(arg.bias)) as u128;
                bits = bits << arg.bits | (stored & ((1 << arg.bits) - 1));
                len += arg.bits;
            }
        }
        len >= other.len && bits >> (len - other.len) == other.bits.into()
    })
}

impl<C: MruCodec> Default for Model<C> {
    fn default() -> Self {
        Self::new()
    }
}

impl<C: MruCodec> Clone for Model<C> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<C: MruCodec> Copy for Model<C> {}

impl<C: MruCodec> PartialEq for Model<C> {
    fn eq(&self, other: &Self) -> bool {
        self.order == other.order
    }
}

impl<C: MruCodec> Eq for Model<C> {}

impl<C: MruCodec> fmt::Debug for Model<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.names()).finish()
    }
}
