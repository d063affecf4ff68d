//! Our agb store and the published `agb_save` behind one face, for tests, sweeps and benchmarks.

mod reference;
pub mod sweep;

pub use reference::Peer;
use reference::Raw;
use savespec::storage::{Medium, Memory};
use savespec_formats::agb::{Identity, Opened, Reason, Slot, Store};

/// Which implementation runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Program {
    /// `savespec_formats::agb`.
    Ours,
    /// `agb_save`.
    Reference,
}

/// What a game does after it has opened, or else formatted, its medium.
#[derive(Clone, Debug)]
pub enum Action {
    /// Nothing more.
    Open,
    /// Saves data and metadata in a slot.
    Write(usize, Vec<u8>, Vec<u8>),
    /// Erases a slot.
    Erase(usize),
}

/// A slot as a game gets it.
#[derive(Clone, Debug, PartialEq)]
pub enum Seen {
    /// Nothing.
    Empty,
    /// Data and metadata.
    Save(Vec<u8>, Vec<u8>),
    /// Data and metadata that are marked as not the newest.
    Older(Vec<u8>, Vec<u8>),
    /// An error of any kind.
    Damaged,
}

/// The bytes that the verdicts spell as `[seed, len]`.
pub fn noise(mut seed: u32, len: usize) -> Vec<u8> {
    let mut next = || {
        seed ^= seed << 13;
        seed ^= seed >> 17;
        seed ^= seed << 5;
        seed as u8
    };
    (0..len).map(|_| next()).collect()
}

/// Starts our store as a game does whose player agrees to wipe another game's saves.
///
/// # Errors
/// If the medium fails.
pub fn open_or_format<M: Medium>(medium: M, identity: Identity) -> savespec::Result<Store<M>> {
    Store::start(medium, identity).or_else(|refusal| match refusal.reason {
        Reason::OtherGame => Store::format(refusal.medium, identity),
        Reason::Damaged => Store::restore(refusal.medium, identity),
        reason => Err(reason.into()),
    })
}

impl Action {
    /// Does it with our store.
    ///
    /// # Errors
    /// The store's.
    pub fn on(&self, store: &mut Store<impl Medium>) -> savespec::Result<()> {
        match self {
            Self::Open => Ok(()),
            Self::Write(slot, data, metadata) => store.write_bytes(*slot, data, metadata),
            Self::Erase(slot) => store.erase(*slot),
        }
    }
}

/// Every slot of our store.
pub fn slots_of(store: &mut Store<impl Medium>) -> Vec<Seen> {
    let len = store.slots().len();
    let see = |slot| match store.slot(slot) {
        Ok(Slot::Empty) => Seen::Empty,
        Ok(listed @ (Slot::Saved(metadata) | Slot::Older(metadata))) => {
            let (metadata, is_older) =
                (metadata.bytes().to_vec(), matches!(listed, Slot::Older(_)));
            let seen =
                if is_older && store.accept_older(slot).is_ok() { Seen::Older } else { Seen::Save };
            store.read_bytes(slot).map_or(Seen::Damaged, |data| seen(data, metadata))
        }
        _ => Seen::Damaged,
    };
    (0..len).map(see).collect()
}

impl Program {
    /// Opens or formats the medium, and does the actions.
    ///
    /// # Errors
    /// The first failure, as text.
    pub fn run(
        self,
        medium: impl Medium,
        identity: Identity,
        actions: &[Action],
    ) -> Result<(), String> {
        if self == Self::Ours {
            let store = open_or_format(medium, identity);
            return store
                .and_then(|mut store| actions.iter().try_for_each(|action| action.on(&mut store)))
                .map_err(|error| error.to_string());
        }
        let outcome = Peer::open::<Raw>(medium, identity).and_then(|mut manager| {
            actions.iter().try_for_each(|action| match action {
                Action::Open => Ok(()),
                Action::Write(slot, data, metadata) => {
                    manager.write(*slot, &Raw(data.clone()), &Raw(metadata.clone()))
                }
                Action::Erase(slot) => manager.erase(*slot),
            })
        });
        outcome.map_err(|error| format!("{error:?}"))
    }

    /// The slots of a game that starts on a copy of this medium.
    pub fn see(self, medium: &Memory, identity: Identity) -> Vec<Seen> {
        match self {
            Self::Ours => see_with_ours(medium.clone(), identity),
            Self::Reference => {
                let seen = std::panic::catch_unwind(|| reference::see(medium.clone(), identity));
                seen.ok().flatten().unwrap_or_else(|| vec![Seen::Damaged; identity.slots.into()])
            }
        }
    }
}

/// What [`open_or_format`] leads to. It does not format, which a stuck bit could prevent.
fn see_with_ours(medium: impl Medium, identity: Identity) -> Vec<Seen> {
    let all = |seen| vec![seen; identity.slots.into()];
    let store = match Store::open(medium, identity) {
        Ok(Opened::Ready(store)) => Ok(store),
        Ok(Opened::Damaged(medium)) => Store::restore(medium, identity),
        Ok(_) => return all(Seen::Empty),
        Err(error) => Err(error),
    };
    store.map_or(all(Seen::Damaged), |mut store| slots_of(&mut store))
}
