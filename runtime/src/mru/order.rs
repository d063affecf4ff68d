//! The move-to-front list.

use core::fmt::Debug;
use core::hash::Hash;

/// A permutation of command indices.
pub trait Order: Copy + Debug + Eq + Hash {
    /// Every command at the rank of its index.
    const INITIAL: Self;

    /// The command at `rank`.
    fn at(&self, rank: usize) -> usize;
    /// The rank of `command`.
    fn rank_of(&self, command: usize) -> usize;
    /// Moves the command at `rank` to the front.
    fn promote(&mut self, rank: usize);
}

/// Up to 16 commands in one register, four bits each, rank 0 lowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ShortOrder(u64);

impl Order for ShortOrder {
    const INITIAL: Self = Self(0xfedc_ba98_7654_3210);

    #[inline(always)]
    fn at(&self, rank: usize) -> usize {
        (self.0 >> (4 * rank)) as usize & 15
    }

    #[inline(always)]
    fn rank_of(&self, command: usize) -> usize {
        const ONES: u64 = u64::MAX / 15;
        // The command's place becomes zero, and the lowest zero is the first to borrow.
        let others = self.0 ^ (ONES * command as u64);
        (others.wrapping_sub(ONES) & !others & (ONES << 3)).trailing_zeros() as usize / 4
    }

    #[inline(always)]
    fn promote(&mut self, rank: usize) {
        let moved = u64::MAX >> (60 - 4 * rank);
        self.0 = (self.0 & !moved) | (self.0 << 4 & moved) | self.at(rank) as u64;
    }
}

/// Any number of commands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LongOrder<const N: usize>([u16; N]);

impl<const N: usize> Order for LongOrder<N> {
    const INITIAL: Self = {
        let mut order = [0; N];
        let mut rank = 0;
        while rank < N {
            order[rank] = rank as u16;
            rank += 1;
        }
        Self(order)
    };

    fn at(&self, rank: usize) -> usize {
        self.0[rank].into()
    }

    fn rank_of(&self, command: usize) -> usize {
        self.0.iter().take_while(|&&other| usize::from(other) != command).count()
    }

    fn promote(&mut self, rank: usize) {
        self.0[..=rank].rotate_right(1);
    }
}
