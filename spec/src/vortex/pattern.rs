//! Building and reading one pattern.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use savespec::{Error, ErrorKind, Escaped, Format, Result};

use super::layout::{Argument, Arguments, ColourSet, Pattern, PatternId};
use super::patterns::{FIRST_MULTI, MATERIA};
use super::{Defaults, PATTERNS, PatternKind};

impl PatternId {
    /// Its row of the table, if it has one.
    pub fn kind(self) -> Option<&'static PatternKind> {
        PATTERNS.get(usize::from(self.0))
    }

    /// Whether it spans all LEDs.
    pub fn is_multi(self) -> bool {
        self.0 >= FIRST_MULTI && self.kind().is_some()
    }

    /// The engine plays an unknown pattern as a basic one.
    pub(super) fn played_as(self) -> &'static PatternKind {
        self.kind().unwrap_or(&PATTERNS[0])
    }

    pub(super) fn name(self, defaults: Defaults) -> String {
        if self.0 == MATERIA && defaults == Defaults::Old {
            "materia".into()
        } else {
            String::from(&self)
        }
    }
}

impl From<&PatternId> for String {
    fn from(id: &PatternId) -> Self {
        id.kind().map_or_else(|| id.0.to_string(), |kind| kind.name.into())
    }
}

impl TryFrom<String> for PatternId {
    type Error = Error;

    fn try_from(name: String) -> Result<Self> {
        let known = PATTERNS
            .iter()
            .position(|kind| kind.name.eq_ignore_ascii_case(&name))
            .map(|id| id as u8);
        known.or_else(|| name.parse().ok()).map(Self).ok_or_else(|| {
            Error::mismatch(
                ErrorKind::NoVariant,
                "the name of a pattern, such as \"strobe\", or its id",
                format_args!("\"{}\"", Escaped(name.as_bytes())),
            )
        })
    }
}

impl From<&ColourSet> for Vec<[u8; 3]> {
    fn from(ColourSet { red, green, blue }: &ColourSet) -> Self {
        red.iter().zip(green).zip(blue).map(|((red, green), blue)| [*red, *green, *blue]).collect()
    }
}

impl TryFrom<Vec<[u8; 3]>> for ColourSet {
    type Error = Error;

    fn try_from(colours: Vec<[u8; 3]>) -> Result<Self> {
        let [red, green, blue] =
            [0, 1, 2].map(|plane| colours.iter().map(|colour| colour[plane]).collect());
        let set = Self { red, green, blue };
        // The declaration knows how many fit, but its path would name a plane.
        set.to_bytes().map(|_| set).map_err(|error| Error::new(error.kind(), error.message()))
    }
}

impl From<&Arguments> for Vec<Argument> {
    fn from(Arguments { map, values }: &Arguments) -> Self {
        let indices = (0..u8::BITS as u8).filter(|index| map >> index & 1 == 1);
        indices.zip(values).map(|(index, &value)| Argument { index, value }).collect()
    }
}

impl TryFrom<Vec<Argument>> for Arguments {
    type Error = Error;

    fn try_from(mut stored: Vec<Argument>) -> Result<Self> {
        let map =
            stored.iter().enumerate().try_fold(0, |map, (place, Argument { index, .. })| {
                let bit = 1u8.checked_shl((*index).into()).filter(|bit| map & bit == 0);
                bit.map(|bit| map | bit).ok_or_else(|| {
                    Error::mismatch(
                        ErrorKind::OutOfRange,
                        "an index from 0 to 7 that no other argument has",
                        index,
                    )
                    .within(format_args!("[{place}].index"))
                })
            })?;
        stored.sort_by_key(|argument| argument.index);
        Ok(Self { map, values: stored.iter().map(|argument| argument.value).collect() })
    }
}

impl Pattern {
    /// The names of its arguments. Those of Materia are lost with that pattern.
    pub(super) fn argument_names(&self, defaults: Defaults) -> &'static [&'static str] {
        let is_materia = self.id.0 == MATERIA && defaults == Defaults::Old;
        if is_materia { &[] } else { self.id.played_as().arguments }
    }

    /// The pattern with that name, or that id in digits, with its default arguments.
    ///
    /// # Errors
    /// An unknown name, or more than eight colours.
    pub fn new(name: &str, colours: &[[u8; 3]]) -> Result<Self> {
        Ok(Self {
            id: String::from(name).try_into()?,
            colours: colours.to_vec().try_into()?,
            arguments: Arguments::default(),
        })
    }

    /// Sets the first arguments, and gives the others today's defaults.
    ///
    /// # Errors
    /// If the pattern has fewer.
    pub fn with_arguments(self, values: &[u8]) -> Result<Self> {
        let defaults = self.id.played_as().defaults(Defaults::New);
        if values.len() > defaults.len() {
            return Err(Error::mismatch(
                ErrorKind::OutOfRange,
                format_args!("at most {} arguments", defaults.len()),
                values.len(),
            ));
        }
        let changed =
            (0..).zip(values).zip(defaults).filter(|((_, value), default)| value != default);
        Ok(Self {
            arguments: changed
                .map(|((index, &value), _)| Argument { index, value })
                .collect::<Vec<_>>()
                .try_into()?,
            ..self
        })
    }

    /// Its colours as red, green and blue.
    pub fn rgb(&self) -> Vec<[u8; 3]> {
        (&self.colours).into()
    }

    /// All its arguments, the stored ones and the defaults.
    pub fn all_arguments(&self, defaults: Defaults) -> Vec<u8> {
        let mut values = self.id.played_as().defaults(defaults).to_vec();
        for Argument { index, value } in Vec::from(&self.arguments) {
            values.get_mut(usize::from(index)).into_iter().for_each(|default| *default = value);
        }
        values
    }

    /// Whether it plays otherwise under the old defaults than under the new.
    pub(super) fn depends_on_defaults(&self) -> bool {
        self.all_arguments(Defaults::Old) != self.all_arguments(Defaults::New)
    }

    /// Stores the old defaults as arguments, so that today's engine keeps the timing. Materia is
    /// gone, and its arguments mean nothing to the pattern that has its id.
    pub(super) fn pin_old_defaults(&mut self) -> Result<()> {
        if self.depends_on_defaults() && self.id.0 != MATERIA {
            *self = self.clone().with_arguments(&self.all_arguments(Defaults::Old))?;
        }
        Ok(())
    }
}
