//! Both round trips of every declared type.

use std::fmt::Debug;
use std::path::Path;

use savespec::render::Reference;
use savespec::roundtrip::{check, check_commands, check_with};
use savespec::{Format, Options};
use savespec_formats::mdiff::layout::{Beta1, Beta2, Beta3, Diff};
use savespec_formats::{agb, nethack, proffie, vortex};
use savespec_gallery as gallery;

/// Takes the types without parameters, those with some and their arguments, and other checks.
macro_rules! roots {
    ($($type:ty),*; $($holder:ty: $args:expr),*; $($other:expr),*) => {
        const ROOTS: &[fn(&[u8])] = &[
            $(check::<$type>,)*
            $(|data| _ = check_with::<$holder>(data, &Options::DEFAULT.args(&$args)),)*
            $($other),*
        ];

        /// The reference pages of every type of the four formats that the target `layouts` reaches.
        pub fn reached_types() -> String {
            let pages = [
                $(Reference::new("").with::<$type>(),)*
                $(Reference::new("").with::<$holder>(),)*
            ];
            pages.map(|page| page.to_string()).concat()
        }
    };
}

roots! {
    nethack::layout::Log,
    nethack::layout::Header,
    nethack::layout::Line,
    nethack::layout::StateBytes,
    nethack::layout::origin::Preamble,
    nethack::layout::origin::Character,
    Diff,
    agb::layout::SmallBlocks,
    agb::layout::LargeBlocks,
    agb::layout::ConsoleHeader,
    agb::layout::ClockTrailer,
    agb::layout::containers::NoCashLzParts,
    agb::layout::containers::VbaNext,
    proffie::layout::SaveFile,
    vortex::layout::SaveFile,
    vortex::layout::ModeFile,
    vortex::layout::Mode,
    vortex::layout::Argument,
    vortex::layout::DuoStorage,
    vortex::layout::OldDuoStorage,
    vortex::layout::FirstDuoStorage,
    vortex::layout::Stream<vortex::layout::HeaderSlot>;
    agb::layout::SwappedBlock: [128],
    agb::layout::containers::Container: [0],
    agb::layout::containers::Container: [1],
    agb::layout::SaveFile<agb::layout::Block>: [256, 128, 1, 1],
    agb::layout::SaveFile<agb::layout::Unparsed>: [16, 16, 0, 0],
    vortex::layout::FlashStorage: [64];
    check_commands::<Beta1>,
    check_commands::<Beta2>,
    check_commands::<Beta3>
}

/// A small archive can ask for much memory, so the gallery is checked within the fuzzer's limits.
fn check_in_limits<T: Format + PartialEq + Debug>(data: &[u8]) {
    check_with::<T>(data, &Options::DEFAULT.limits(super::LIMITS));
}

/// A format of the gallery, and the folder of its samples if it may have any.
type Exhibit = (fn(&[u8]), Option<&'static str>);

const GALLERY: &[Exhibit] = &[
    (check_in_limits::<gallery::elf::Elf>, Some("elf")),
    (check_in_limits::<gallery::gzip::Gzip>, Some("gzip")),
    (check_in_limits::<gallery::ipv4::Packet>, Some("ipv4")),
    (check_in_limits::<gallery::midi::Midi>, Some("midi")),
    (check_in_limits::<gallery::nbt::Nbt>, Some("nbt")),
    (check_in_limits::<gallery::png::Png>, Some("png")),
    (check_in_limits::<gallery::pokemon3::Save>, None),
    (check_in_limits::<gallery::ps1::Card>, None),
    (check_in_limits::<gallery::region::RegionFile>, Some("region")),
    (check_in_limits::<gallery::tar::Tar>, Some("tar")),
    (check_in_limits::<gallery::ubootenv::Image>, Some("ubootenv")),
    (check_in_limits::<gallery::zip::Zip>, Some("zip")),
];

/// The first byte picks a type.
pub fn layouts(data: &[u8]) {
    let Some((&choice, data)) = data.split_first() else { return };
    let index = usize::from(choice) % (ROOTS.len() + GALLERY.len());
    match index.checked_sub(ROOTS.len()) {
        Some(exhibit) => GALLERY[exhibit].0(data),
        None => ROOTS[index](data),
    }
}

/// The small samples of each format of the gallery, and a few random inputs to generate values from.
fn gallery_seeds() -> impl Iterator<Item = Vec<u8>> {
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../gallery/samples");
    GALLERY.iter().zip(ROOTS.len() as u8..).flat_map(move |((_, folder), choice)| {
        let files = folder.iter().flat_map(|folder| super::dumps(samples.join(folder), 17_000));
        let inputs: Vec<_> = files.chain(super::random().into_iter().take(3)).collect();
        inputs.into_iter().map(move |data| [&[choice], &data[..]].concat())
    })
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
        .chain(gallery_seeds())
        .collect()
}
