//! The items of the formats' own modules that took the types of this one.

#[cfg(feature = "agb")]
pub(crate) mod agb {
    use savespec::Result;

    use crate::Account;
    use crate::agb::Image;
    use crate::table::{Change, Settings, Source};

    /// What `edit` makes of the image in a file. It notes what it does in the account.
    ///
    /// # Errors
    /// Those of `edit`, or a file that holds no image.
    #[deprecated = "use `Agb::edit`"]
    pub fn edit_file(
        source: &Source,
        settings: &Settings,
        edit: impl FnOnce(&mut Image, &mut Account) -> Result<()>,
    ) -> Result<Change> {
        settings.agb().edit(&source.inner, &settings.limits, edit).map(Change::of)
    }
}

#[cfg(feature = "nethack")]
pub(crate) mod nethack {
    use savespec::Result;

    use crate::nethack::Target;
    use crate::table::{Change, Settings, Source};

    /// Works out the log that ends with the state of `target`. Nothing is written.
    ///
    /// # Errors
    /// As [`Reader::cut_after`](crate::nethack::Reader::cut_after).
    #[deprecated = "use `NetHack::rewind`"]
    pub fn rewind(source: &Source, settings: &Settings, target: Target) -> Result<Change> {
        settings.nethack().rewind(&source.inner, &settings.limits, target).map(Change::of)
    }
}

#[cfg(feature = "vortex")]
pub(crate) mod vortex {
    use savespec::Result;

    use crate::table::{Settings, Source};
    use crate::vortex::Document;

    /// The document in a file, which may also be hex text or Intel HEX.
    ///
    /// # Errors
    /// Failed I/O, an exceeded limit, or a misspelt line of text.
    #[deprecated = "use `Document::read`"]
    pub fn read_file(source: &Source, settings: &Settings) -> Result<Document> {
        Document::read(&source.inner, &settings.limits)
    }
}

#[cfg(feature = "proffie")]
pub(crate) mod proffie {
    use alloc::vec::Vec;
    use core::panic::AssertUnwindSafe;

    use savespec::Result;

    use crate::proffie::{Content, PairFiles};
    use crate::table::{Change, Settings, Source};

    /// A ProffieOS save on a card. Each method is that of [`PairFiles`].
    #[deprecated = "use `PairFiles`"]
    #[derive(Debug)]
    pub struct SaveFiles(AssertUnwindSafe<PairFiles>);

    #[expect(missing_docs, reason = "they are documented where they are implemented")]
    impl SaveFiles {
        pub fn open(source: &Source, settings: &Settings) -> Result<Self> {
            let files = PairFiles::open(&source.inner, &settings.proffie(), &settings.limits)?;
            Ok(Self(AssertUnwindSafe(files)))
        }

        pub fn name_for(content: &Content) -> &'static str {
            PairFiles::name_for(content)
        }

        pub fn exists(&self) -> bool {
            self.0.exists()
        }

        pub fn loaded(&self) -> Result<Content> {
            self.0.loaded()
        }

        pub fn text(&self) -> Result<Vec<u8>> {
            self.0.text()
        }

        pub fn set(&self, assignments: &[(&str, &str)]) -> Result<Change> {
            self.0.set(assignments).map(Change::of)
        }

        pub fn seal(&mut self, text: &[u8]) -> Result<Change> {
            self.0.seal(text).map(Change::of)
        }

        pub fn unlock(&self) -> Result<Change> {
            self.0.unlock().map(Change::of)
        }

        pub fn repair(&self) -> Result<Change> {
            self.0.repair().map(Change::of)
        }
    }
}
