//! A clue as an item of a run. A file may have a checksum in every few bytes.

use core::ops::Range;

use super::clues::{Check, Clue, Located, Part, Verdict};
use crate::Error;
use crate::compact::{Compact, Compactor, Expander};
use crate::schema::Algorithm;

const CHECK: usize = 0;
const OTHER_VARIANT: usize = 1;
const TIE: usize = 2;
const MIRROR: usize = 3;
const REPEAT: usize = 4;
const DAMAGED_COPY: usize = 5;
const DROPPED: usize = 6;

const PASSED: usize = 0;
const FAILED: usize = 1;
const HIDDEN: usize = 2;

/// About what a clue's paths and lists take.
const ALLOCATED: usize = 192;

/// The values that the clues of a run refer to.
#[derive(Clone)]
pub(crate) enum Shared {
    Algorithm(&'static Algorithm),
    Cause(Error),
}

impl PartialEq for Shared {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Algorithm(a), Self::Algorithm(b)) => core::ptr::eq(*a, *b),
            (Self::Cause(a), Self::Cause(b)) => a == b,
            _ => false,
        }
    }
}

type Out = Compactor<Shared>;
type In<'a> = Expander<'a, Shared>;

impl Compact for Clue {
    type Aside = Shared;

    fn weight(&self) -> usize {
        size_of::<Self>() + ALLOCATED
    }

    fn compact(&self, _: usize, out: &mut Out) {
        match self {
            Self::Check(check) => {
                out.layout.number(CHECK);
                check.compact(out);
            }
            Self::OtherVariant(check) => {
                out.layout.number(OTHER_VARIANT);
                check.compact(out);
            }
            Self::Tie(path) => {
                out.layout.number(TIE);
                out.layout.bytes(path.as_bytes());
            }
            Self::Mirror(copy, original) => {
                out.layout.number(MIRROR);
                copy.compact(out);
                original.compact(out);
            }
            Self::Repeat(copy, original) => {
                out.layout.number(REPEAT);
                copy.compact(out);
                out.values.signed(*original);
            }
            Self::DamagedCopy { damaged, sound, is_generation } => {
                out.layout.number(DAMAGED_COPY);
                damaged.compact(out);
                sound.compact(out);
                out.layout.flag(*is_generation);
            }
            Self::Dropped(item, cause) => {
                out.layout.number(DROPPED);
                item.compact(out);
                out.share(Shared::Cause(cause.clone()));
            }
        }
    }

    fn expand(_: usize, input: &mut In<'_>) -> Self {
        match input.layout.number() {
            CHECK => Self::Check(Check::expand(input)),
            OTHER_VARIANT => Self::OtherVariant(Check::expand(input)),
            TIE => Self::Tie(input.layout.text()),
            MIRROR => Self::Mirror(Located::expand(input), Located::expand(input)),
            REPEAT => Self::Repeat(Located::expand(input), input.values.signed()),
            DAMAGED_COPY => Self::DamagedCopy {
                damaged: Located::expand(input),
                sound: Located::expand(input),
                is_generation: input.layout.flag(),
            },
            _ => match (Located::expand(input), input.aside()) {
                (item, Shared::Cause(cause)) => Self::Dropped(item, cause),
                _ => unreachable!("a dropped item ends with its cause"),
            },
        }
    }
}

impl Check {
    fn compact(&self, out: &mut Out) {
        out.share(Shared::Algorithm(self.algorithm));
        self.field.compact(out);
        out.layout.flag(self.is_blank);
        out.layout.number(self.parts.len());
        for part in &self.parts {
            compact_range(&part.bytes, out);
            out.layout.number(part.decoded_len.map_or(0, |len| len + 1));
        }
        out.layout.number(self.lengths.len());
        self.lengths.iter().for_each(|path| out.layout.bytes(path.as_bytes()));
        match &self.verdict {
            Verdict::Passed => out.layout.number(PASSED),
            Verdict::Hidden => out.layout.number(HIDDEN),
            Verdict::Failed { stored, computed } => {
                out.layout.number(FAILED);
                out.values.bytes(stored.as_bytes());
                out.values.bytes(computed.as_bytes());
            }
        }
    }

    fn expand(input: &mut In<'_>) -> Self {
        let Shared::Algorithm(algorithm) = input.aside() else {
            unreachable!("a check starts with its algorithm")
        };
        let part = |input: &mut In<'_>| Part {
            bytes: expand_range(input),
            decoded_len: input.layout.number().checked_sub(1),
        };
        Self {
            algorithm,
            field: Located::expand(input),
            is_blank: input.layout.flag(),
            parts: (0..input.layout.number()).map(|_| part(input)).collect(),
            lengths: (0..input.layout.number()).map(|_| input.layout.text()).collect(),
            verdict: match input.layout.number() {
                PASSED => Verdict::Passed,
                HIDDEN => Verdict::Hidden,
                _ => Verdict::Failed { stored: input.values.text(), computed: input.values.text() },
            },
        }
    }
}

impl Located {
    fn compact(&self, out: &mut Out) {
        out.layout.bytes(self.path.as_bytes());
        compact_range(&self.bytes, out);
    }

    fn expand(input: &mut In<'_>) -> Self {
        Self { path: input.layout.text(), bytes: expand_range(input) }
    }
}

fn compact_range(bytes: &Range<usize>, out: &mut Out) {
    out.place(bytes.start as u64);
    out.place(bytes.end as u64);
}

fn expand_range(input: &mut In<'_>) -> Range<usize> {
    input.place() as usize..input.place() as usize
}
