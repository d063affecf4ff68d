//! Blocks that links join into payloads, as on a memory card.

mod links;
pub(crate) mod part;
mod read;
mod write;

use alloc::vec::Vec;

pub use links::Links;

use super::*;
use crate::schema::Wrapper;

/// A list of blocks `B`, whose [`Part`](crate::Part)s are joined along links into payloads `T`.
///
/// Its field says with `first`, `next` and `null` how the blocks are linked, and may have a `count`.
/// A cycle, a block in two chains and a link to no block are faults. A payload must fill its blocks,
/// so it usually ends in a [`Filler`](crate::Filler). To give it more blocks, edit the links.
///
/// ```
/// use savespec::{Chains, Format, Part};
///
/// #[savespec::format]
/// struct Block {
///     is_first: bool,
///     next: u8,
///     part: Part<2>,
/// }
///
/// #[savespec::format]
/// struct Card {
///     #[spec(first = is_first, next = next, null = 0xff)]
///     saves: Chains<Block, String>,
/// }
///
/// let mut card = Card::from_bytes(b"\0\xffld\x01\0go")?;
/// assert_eq!(card.saves.payloads, ["gold"]);
/// card.saves.payloads[0] = "iron".into();
/// assert_eq!(card.to_bytes()?, b"\0\xffon\x01\0ir");
/// # Ok::<(), savespec::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Chains<B, T> {
    /// The blocks, in the order in which they are stored.
    pub blocks: Vec<B>,
    /// What each chain holds, in the order of the chains' first blocks.
    pub payloads: Vec<T>,
}

impl<B, T> Chains<B, T> {
    /// Blocks, and one payload for each chain that their links make.
    pub fn new(blocks: Vec<B>, payloads: Vec<T>) -> Self {
        Self { blocks, payloads }
    }
}

/// A field that `first` and `next` can link.
#[diagnostic::on_unimplemented(
    message = "`first` and `next` need a `Chains`, and `{Self}` is none",
    label = "not a `Chains`"
)]
pub trait Linked: Sized {
    /// The type of its blocks.
    type Item;

    /// As [`Field::read`].
    fn read(reader: &mut Reader<'_>, site: Site<'_>, links: Links<'_, Self::Item>) -> Result<Self>;
    /// As [`Field::write`].
    fn write(
        &self,
        writer: &mut Writer,
        site: Site<'_>,
        links: Links<'_, Self::Item>,
    ) -> Result<()>;
    /// As [`Field::generate`].
    #[cfg(feature = "arbitrary")]
    fn generate(
        generator: &mut Generator<'_, '_>,
        site: Site<'_>,
        links: Links<'_, Self::Item>,
    ) -> Result<Self>;
}

#[diagnostic::do_not_recommend]
impl<B: Field, T: Field> Linked for Chains<B, T> {
    type Item = B;

    fn read(reader: &mut Reader<'_>, site: Site<'_>, links: Links<'_, B>) -> Result<Self> {
        read::read(reader, site, links)
    }

    fn write(&self, writer: &mut Writer, site: Site<'_>, links: Links<'_, B>) -> Result<()> {
        write::write(self, writer, site, links)
    }

    #[cfg(feature = "arbitrary")]
    fn generate(
        generator: &mut Generator<'_, '_>,
        site: Site<'_>,
        links: Links<'_, B>,
    ) -> Result<Self> {
        generate(generator, site, links)
    }
}

/// The directives of the field are those of its blocks. A payload takes only the byte order.
fn payload_site<'a>(site: Site<'_>) -> Site<'a> {
    Site { endian: site.endian, ..Site::root::<Vec<u8>>() }
}

#[cold]
fn without_links() -> Error {
    Error::new(
        ErrorKind::Usage,
        "only the field that has `first` and `next` knows how these blocks are linked",
    )
}

/// Generates blocks, and for each chain that they happen to make a payload that fills it.
#[cfg(feature = "arbitrary")]
fn generate<B: Field, T: Field>(
    generator: &mut Generator<'_, '_>,
    site: Site<'_>,
    links: Links<'_, B>,
) -> Result<Chains<B, T>> {
    let blocks = Vec::<B>::generate(generator, site)?;
    let room_of = |&index: &usize| {
        let share = part::Share { is_in_chain: true, ..part::Share::default() };
        write::write_block(&blocks[index], &mut Writer::for_a_part(), site, index, share)
    };
    let mut payloads = Vec::new();
    for chain in write::sound_chains(&blocks, &site, &links)? {
        let room = chain.iter().map(room_of).sum::<Result<usize>>()?;
        let payload = generator.nested(|generator| generator.valid::<T>(payload_site(site)))?;
        payloads.push(generator.fitted(payload, payload_site(site), room)?);
    }
    Ok(Chains { blocks, payloads })
}

#[diagnostic::do_not_recommend]
impl<B: Field, T: Field> Field for Chains<B, T> {
    const SHAPE: Shape = Shape::Wrapped(Wrapper::Chains(T::SHAPE_FN), &B::SHAPE);
    const ITEM_FACTS: Option<Facts> = Some(B::FACTS);

    fn blank() -> Option<Self> {
        Some(Self::new(Vec::new(), Vec::new()))
    }

    fn read(reader: &mut Reader<'_>, _: Site<'_>) -> Result<Self> {
        Err(reader.blame(without_links()))
    }

    fn write(&self, _: &mut Writer, _: Site<'_>) -> Result<()> {
        Err(without_links())
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self, site: Site<'_>) -> Json {
        let payloads = self.payloads.to_json_value(payload_site(site));
        Json::from_iter([("blocks", self.blocks.to_json_value(site)), ("payloads", payloads)])
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json, site: Site<'_>, nesting: Nesting) -> Result<Self> {
        let object = crate::json::fields::Object::with_keys(json, &["blocks", "payloads"])?;
        let blocks =
            object.required_with("blocks", |json| Vec::from_json_value(json, site, nesting))?;
        let payloads = |json: &Json| Vec::from_json_value(json, payload_site(site), nesting);
        Ok(Self { blocks, payloads: object.required_with("payloads", payloads)? })
    }

    #[cfg(feature = "arbitrary")]
    fn generate(_: &mut Generator<'_, '_>, _: Site<'_>) -> Result<Self> {
        Err(without_links())
    }
}
