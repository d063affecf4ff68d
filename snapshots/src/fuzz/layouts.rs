//! Both round trips of every declared type.

use savespec::Options;
use savespec::render::Reference;
use savespec::roundtrip::{check, check_commands, check_with};
use savespec_formats::mdiff::layout::{Beta1, Beta2, Beta3, Diff};
use savespec_formats::{agb, nethack, proffie, vortex};

macro_rules! roots {
    ($($type:ty),*; $($other:expr),*) => {
        const ROOTS: &[fn(&[u8])] = &[$(check::<$type>,)* $($other),*];

        /// The reference pages of every type that the target `layouts` reaches.
        pub fn reached_types() -> String {
            let pages = [$(Reference::new("").with::<$type>(),)* Reference::new("").with::<agb::layout::SwappedBlock>()];
            pages.map(|page| page.to_string()).concat()
        }
    };
}

roots! {
    nethack::layout::Log,
    nethack::layout::Header,
    nethack::layout::Line,
    nethack::layout::StateBytes,
    Diff,
    agb::layout::SmallBlocks,
    agb::layout::LargeBlocks,
    agb::layout::ConsoleHeader,
    agb::layout::ClockTrailer,
    proffie::layout::SaveFile,
    vortex::layout::SaveFile,
    vortex::layout::ModeFile,
    vortex::layout::Mode,
    vortex::layout::Argument,
    vortex::layout::Stream<vortex::layout::HeaderSlot>;
    |data| _ = check_with::<agb::layout::SwappedBlock>(data, &Options::DEFAULT.args(&[128])),
    check_commands::<Beta1>,
    check_commands::<Beta2>,
    check_commands::<Beta3>
}

/// The first byte picks a type.
pub fn layouts(data: &[u8]) {
    if let Some((&root, data)) = data.split_first() {
        ROOTS[usize::from(root) % ROOTS.len()](data);
    }
}

pub(super) fn seeds() -> Vec<Vec<u8>> {
    let mut inputs = super::dumps("", 200);
    inputs.extend(
        super::dumps("agb", 512)
            .into_iter()
            .take(3)
            .chain(super::dumps("proffie/truncated-after-payload", 2000)),
    );
    inputs.extend(
        super::dumps("nethack", 14_000)
            .concat()
            .split_inclusive(|&byte| byte == b'\n')
            .filter(|line| line.len() < 200)
            .step_by(40)
            .map(Vec::from),
    );
    let inputs = inputs.into_iter().step_by(3).chain(super::random().into_iter().take(5));
    inputs
        .flat_map(|data| (0..ROOTS.len() as u8).map(move |root| [&[root], &data[..]].concat()))
        .collect()
}
