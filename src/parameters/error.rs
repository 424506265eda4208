//! The error that the library gives for input. `cause.rs` has the wording.

use super::{Cause, Key};
use crate::text::printable;

/// Input that cannot be used. The message names the field, the cause and what is allowed, on one line.
///
/// ```
/// use slotwise::{InputErrorKind, Scenario};
///
/// let error = Scenario::from_pairs(&[("nodes", "0")]).unwrap_err();
/// assert_eq!((error.field(), error.kind()), ("nodes", InputErrorKind::OutOfRange));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{field}: {cause}")]
pub struct InputError {
    field: String,
    pub(crate) cause: Cause,
}

/// The sort of an [`InputError`], for a program to match on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum InputErrorKind {
    /// No parameter has this name.
    UnknownParameter,
    /// The text is not a value of the parameter's sort, or could be read in two ways.
    Unreadable,
    /// The value is past a limit.
    OutOfRange,
    /// The value does not go with another parameter.
    Conflict,
    /// The PHY has no such setting or value.
    Unsupported,
    /// The link is malformed, or of a version that this release does not read.
    BadLink,
}

impl InputError {
    pub(crate) fn new(key: Key, cause: impl Into<Cause>) -> Self {
        Self::at(key.name(), cause)
    }

    /// An error in something that is not a parameter, such as the link itself.
    pub(crate) fn at(field: &str, cause: impl Into<Cause>) -> Self {
        Self { field: excerpt(field), cause: cause.into() }
    }

    /// The name of the parameter at fault, as in links and flags.
    pub fn field(&self) -> &str {
        &self.field
    }

    /// What sort of fault it is.
    pub fn kind(&self) -> InputErrorKind {
        self.cause.kind()
    }
}

/// The user's text, cut short and freed of control characters so that a message stays on one line.
pub fn excerpt(text: &str) -> String {
    const MOST_CHARACTERS: usize = 40;
    let mut shown = printable(&text.chars().take(MOST_CHARACTERS).collect::<String>());
    if text.chars().nth(MOST_CHARACTERS).is_some() {
        shown.push('…');
    }
    shown
}
