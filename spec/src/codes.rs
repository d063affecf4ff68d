//! Declares the codes of a format's findings.

/// Gives each code a constant for the checks, and lists them all with their meanings in `ALL`.
macro_rules! finding_codes {
    ($(#[doc = $meaning:literal] $name:ident = $code:literal;)*) => {
        $(
            #[doc = $meaning]
            #[cfg_attr(not(feature = "table"), allow(dead_code, reason = "the commands use it"))]
            pub const $name: &str = $code;
        )*

        #[cfg(feature = "table")]
        pub const ALL: &[(&str, &str)] = &[$(($code, $meaning.trim_ascii())),*];
    };
}

pub(crate) use finding_codes;
