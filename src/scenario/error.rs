use super::Key;

/// Input that cannot be used. The message names the field, the cause and what is allowed, on one line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{field}: {reason}")]
pub struct InputError {
    field: String,
    pub(crate) reason: String,
}

impl InputError {
    pub(crate) fn new(key: Key, reason: impl Into<String>) -> Self {
        Self::at(key.name(), reason)
    }

    /// An error in something that is not a parameter, such as the link itself.
    pub(crate) fn at(field: &str, reason: impl Into<String>) -> Self {
        Self { field: excerpt(field), reason: reason.into() }
    }

    /// The name of the parameter at fault, as in links and flags.
    pub fn field(&self) -> &str {
        &self.field
    }
}

/// The user's text, cut short and freed of control characters so that a message stays on one line.
pub fn excerpt(text: &str) -> String {
    const MOST_CHARACTERS: usize = 40;
    let mut shown: String = text.chars().take(MOST_CHARACTERS).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(MOST_CHARACTERS).is_some() {
        shown.push('…');
    }
    shown
}
