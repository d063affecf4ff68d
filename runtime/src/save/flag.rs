//! The options that one format adds to the shared operations.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt::{self, Display};
use core::str::FromStr;

use crate::{Error, ErrorKind, Result};

/// The operations that a [`Flag`] is offered for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// All of them, since the flag says how to read the file.
    Any,
    /// [`extract`](super::SaveFormat::extract).
    Extract,
    /// [`repair`](super::SaveFormat::repair).
    Repair,
}

/// An option of one format, tied to the field that it sets. A command shows it as `--name`.
///
/// ```
/// use savespec::save::{Flag, Operation};
///
/// let mut slot: Option<usize> = None;
/// Flag::value("slot", "N", "the slot, counted from 0", &mut slot).of(Operation::Extract).set("2")?;
/// assert_eq!(slot, Some(2));
/// # Ok::<(), savespec::Error>(())
/// ```
#[non_exhaustive]
pub struct Flag<'a> {
    /// Its name. Formats may share one, but none may take that of a flag that the command has.
    pub name: &'static str,
    /// What stands for its value in the help, such as `N`; `None` if it takes no value.
    pub placeholder: Option<&'static str>,
    /// What it means.
    pub help: &'static str,
    /// The values that it takes, unless it takes any.
    pub choices: Vec<&'static str>,
    /// What it is offered for.
    pub operation: Operation,
    /// Whether it is a choice about one save, which a folder of several cannot take.
    pub is_about_one_save: bool,
    store: Box<Store<'a>>,
}

type Store<'a> = dyn FnMut(&str) -> Result<()> + 'a;

impl<'a> Flag<'a> {
    fn new(name: &'static str, help: &'static str, store: Box<Store<'a>>) -> Self {
        Self {
            name,
            placeholder: None,
            help,
            choices: Vec::new(),
            operation: Operation::Any,
            is_about_one_save: false,
            store,
        }
    }

    /// A flag without a value.
    pub fn switch(name: &'static str, help: &'static str, field: &'a mut bool) -> Self {
        let store = move |_: &str| {
            *field = true;
            Ok(())
        };
        Self::new(name, help, Box::new(store))
    }

    /// A flag whose value is read by `parse`.
    pub fn parsed<T, E: Display>(
        name: &'static str,
        placeholder: &'static str,
        help: &'static str,
        field: &'a mut Option<T>,
        parse: impl Fn(&str) -> Result<T, E> + 'a,
    ) -> Self {
        let store = move |text: &str| {
            *field = Some(parse(text).map_err(|cause| Error::new(ErrorKind::Usage, cause))?);
            Ok(())
        };
        Self { placeholder: Some(placeholder), ..Self::new(name, help, Box::new(store)) }
    }

    /// A flag whose value is a number, or anything else that can be parsed.
    pub fn value<T: FromStr<Err: Display>>(
        name: &'static str,
        placeholder: &'static str,
        help: &'static str,
        field: &'a mut Option<T>,
    ) -> Self {
        Self::parsed(name, placeholder, help, field, |text| text.parse::<T>())
    }

    /// A flag whose value is one of some names, in any letter case.
    pub fn choice<T: Clone>(
        name: &'static str,
        placeholder: &'static str,
        help: &'static str,
        field: &'a mut Option<T>,
        choices: impl IntoIterator<Item = (&'static str, T)>,
    ) -> Self {
        let choices: Vec<_> = choices.into_iter().collect();
        let names: Vec<_> = choices.iter().map(|(name, _)| *name).collect();
        let refusal = alloc::format!("expected one of {}", names.join(", "));
        let parse = move |text: &str| {
            let chosen = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
            chosen.map(|(_, value)| value.clone()).ok_or_else(|| refusal.clone())
        };
        Self { choices: names, ..Self::parsed(name, placeholder, help, field, parse) }
    }

    /// Offers it for one operation alone.
    #[must_use]
    pub fn of(self, operation: Operation) -> Self {
        Self { operation, ..self }
    }

    /// Sets [`is_about_one_save`](Self::is_about_one_save).
    #[must_use]
    pub fn about_one_save(self) -> Self {
        Self { is_about_one_save: true, ..self }
    }

    /// Stores a value in its field. A switch takes any.
    ///
    /// # Errors
    /// [`ErrorKind::Usage`] for a value that it does not take.
    pub fn set(&mut self, value: &str) -> Result<()> {
        (self.store)(value)
    }
}

impl fmt::Debug for Flag<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Flag").field("name", &self.name).finish_non_exhaustive()
    }
}
