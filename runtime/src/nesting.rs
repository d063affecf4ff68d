//! The guard against values that contain themselves without end.

use crate::{Error, Limit, Limits, Result};

/// How much deeper a read, a write or a build from JSON may go. All three count alike: one level
/// for each list or box, because nothing else lets a type contain itself.
#[derive(Clone, Copy)]
pub struct Nesting {
    levels_left: usize,
    max_stack: usize,
    /// Where the stack was at the outermost list or box.
    stack_start: Option<usize>,
}

impl Nesting {
    #[inline]
    pub(crate) fn new(limits: &Limits) -> Self {
        Self { levels_left: limits.max_depth, max_stack: limits.max_stack, stack_start: None }
    }

    /// One level down. A count alone would not do, since a level of large values takes more stack.
    #[inline]
    pub(crate) fn deeper(self) -> Result<Self> {
        let marker = 0u8;
        let here = core::ptr::from_ref(core::hint::black_box(&marker)).addr();
        let start = self.stack_start.unwrap_or(here);
        let Some(levels_left) = self.levels_left.checked_sub(1) else {
            return Err(too_deep(Limit::Depth, ""));
        };
        if start.abs_diff(here) > self.max_stack {
            return Err(too_deep(Limit::Stack, " allows for values this large"));
        }
        Ok(Self { levels_left, stack_start: Some(start), ..self })
    }
}

#[cold]
fn too_deep(limit: Limit, detail: &str) -> Error {
    Error::exceeding(limit, format_args!("lists or boxes are nested deeper than {limit}{detail}"))
}
