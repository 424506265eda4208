//! Enums whose variants each have a word, for links and flags, and a label, for the page.

/// An enum whose variants are the words that a parameter accepts.
pub trait Choice: Copy + PartialEq + 'static {
    const ALL: &'static [Self];
    /// For each variant, its word in links and flags, then its label on the page.
    const WORDS: &'static [(&'static str, &'static str)];

    fn index(self) -> usize;

    fn word(self) -> &'static str {
        Self::WORDS[self.index()].0
    }

    fn label(self) -> &'static str {
        Self::WORDS[self.index()].1
    }
}

macro_rules! choices {
    ($($(#[$meta:meta])* $name:ident { $($(#[$doc:meta])* $variant:ident = $word:literal $label:literal,)+ })+) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        pub enum $name {
            $($(#[$doc])* #[cfg_attr(feature = "serde", serde(rename = $word))] $variant),+
        }

        impl $crate::choice::Choice for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];
            const WORDS: &'static [(&'static str, &'static str)] = &[$(($word, $label)),+];

            fn index(self) -> usize {
                self as usize
            }
        }
    )+};
}

pub(crate) use choices;
