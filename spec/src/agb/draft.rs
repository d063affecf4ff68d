//! The published draft of the format, which has 0xffff for "no block".

use savespec::Result;

use super::Image;
use super::blocks::Blocks;
use super::chain::is_end;
use super::layout::{Body, NO_BLOCK, NO_BLOCK_IN_DRAFT};

impl Image {
    /// Rewrites the pointers to no block in the form of the draft, or in that of the releases.
    ///
    /// # Errors
    /// None are expected of a medium in memory.
    pub fn set_draft(&mut self, is_draft: bool) -> Result<()> {
        let none = if is_draft { NO_BLOCK_IN_DRAFT } else { NO_BLOCK };
        // What may be padding is left alone.
        let count = self.chips[0].blocks();
        let mut blocks = Blocks::new(&mut self.medium);
        for index in 0..count as u16 {
            let Some(mut block) = blocks.read(index)? else { continue };
            let pointers = match &mut block.body {
                Body::Slot(header) => {
                    [Some(&mut header.data_block), Some(&mut header.metadata_block)]
                }
                Body::Data(_) => [Some(&mut block.next), None],
                Body::Free(_) | Body::Global(_) => continue,
            };
            pointers
                .into_iter()
                .flatten()
                .filter(|pointer| is_end(**pointer))
                .for_each(|pointer| *pointer = none);
            blocks.write(index, &block)?;
        }
        Ok(())
    }
}
