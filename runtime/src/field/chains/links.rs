//! Following the links between blocks.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::field::*;

/// What a field's `first` and `next` say of a block with a given index.
pub struct Links<'a, B> {
    /// Whether a chain starts with it.
    pub is_first: &'a dyn Fn(&B, usize) -> Result<bool>,
    /// The index of the block after it, or the field's `null`.
    pub next: &'a dyn Fn(&B, usize) -> Result<Int>,
}

/// A fault in the link of the block with this index.
pub(super) struct BadLink(pub usize, pub Error);

/// The indices of the blocks of one chain, in order.
pub(super) type Chain = Vec<usize>;

impl<B> Links<'_, B> {
    /// Every chain, in the order of the first blocks. No block is visited twice.
    pub(super) fn follow(&self, blocks: &[B], null: Option<Int>) -> Vec<Result<Chain, BadLink>> {
        let mut firsts = Vec::new();
        for (index, block) in blocks.iter().enumerate() {
            match (self.is_first)(block, index) {
                Ok(false) => {}
                Ok(true) => firsts.push(Ok(index)),
                Err(error) => firsts.push(Err(BadLink(index, error))),
            }
        }
        let mut owners = alloc::vec![None; blocks.len()];
        firsts.iter().flatten().for_each(|&first| owners[first] = Some(first));
        firsts.into_iter().map(|first| self.chain(blocks, null, first?, &mut owners)).collect()
    }

    /// `owners` has for each block the first block of the chain that it is in.
    fn chain(
        &self,
        blocks: &[B],
        null: Option<Int>,
        first: usize,
        owners: &mut [Option<usize>],
    ) -> Result<Chain, BadLink> {
        let mut chain = Vec::new();
        let mut index = first;
        loop {
            chain.push(index);
            let link = (self.next)(&blocks[index], index).map_err(|error| BadLink(index, error))?;
            if Some(link) == null {
                return Ok(chain);
            }
            let refuse = |why: String| {
                let message = format_args!("it links to block {link}, {why}");
                Err(BadLink(index, Error::new(ErrorKind::Inconsistent, message)))
            };
            let Some(next) = usize::try_from(link).ok().filter(|&next| next < blocks.len()) else {
                return refuse(format!("and there are only {}", blocks.len()));
            };
            match owners[next].replace(first) {
                None => index = next,
                Some(owner) if owner == first => return refuse("which makes a cycle".into()),
                Some(owner) => {
                    owners[next] = Some(owner);
                    return refuse(format!("which is in the chain that starts at block {owner}"));
                }
            }
        }
    }
}
