use savespec::Limits;

/// What the user said beyond naming a file. Each format uses the fields that concern it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The limits on untrusted input.
    pub limits: Limits,
    /// NetHack: the state to extract, counted from 0.
    pub state: Option<u64>,
    /// NetHack: the turn to extract.
    pub turn: Option<i32>,
    /// agb and Vortex: the slot to extract.
    pub slot: Option<usize>,
    /// agb: extract the metadata instead of the data.
    pub metadata: bool,
    /// agb: extract the older save that a damaged slot offers.
    pub older: bool,
    /// agb: the chip, where the file does not tell.
    #[cfg(feature = "agb")]
    pub chip: Option<crate::agb::Chip>,
    /// agb: the identifier for a global header that is rebuilt.
    pub game_id: Option<[u8; 32]>,
    /// agb: the number of slots for a global header that is rebuilt.
    pub slots: Option<u8>,
    /// Vortex: the default arguments that a file of version 1.1 means.
    #[cfg(feature = "vortex")]
    pub defaults: Option<crate::vortex::Defaults>,
    /// Vortex: a repair keeps the modes that parse under a wrong hash.
    pub unverified: bool,
    /// ProffieOS: the firmware. Without an install time, that of the newest valid file is assumed.
    #[cfg(feature = "proffie")]
    pub firmware: crate::proffie::Firmware,
    /// ProffieOS: the file whose text a repair keeps.
    #[cfg(feature = "proffie")]
    pub pick: Option<crate::proffie::Side>,
}

impl Settings {
    #[cfg(feature = "nethack")]
    pub(super) fn nethack(&self) -> crate::nethack::NetHack {
        let turn = self.turn.filter(|_| self.state.is_none());
        crate::nethack::NetHack { state: self.state, turn, cut: false }
    }

    #[cfg(feature = "agb")]
    pub(super) fn agb(&self) -> crate::agb::Agb {
        let Self { chip, slot, metadata, older, game_id, slots, .. } = *self;
        crate::agb::Agb { chip, slot, metadata, older, game_id, slots, accept_loss: false }
    }

    #[cfg(feature = "proffie")]
    pub(super) fn proffie(&self) -> crate::proffie::Proffie {
        crate::proffie::Proffie { firmware: self.firmware.clone(), pick: self.pick }
    }

    #[cfg(feature = "vortex")]
    pub(super) fn vortex(&self) -> crate::vortex::Vortex {
        let Self { defaults, slot, unverified, .. } = *self;
        crate::vortex::Vortex { defaults, slot, unverified }
    }
}
