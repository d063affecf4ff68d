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
}
