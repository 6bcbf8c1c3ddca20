//! Wrong usage, which has an exit status of its own.

use std::fmt;

/// The command line asks for something that cannot be meant.
#[derive(Debug)]
pub struct Usage(pub String);

impl fmt::Display for Usage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Usage {}

/// Options that contradict each other are wrong usage; other errors stay what they are.
pub fn as_usage(error: ulcz::Error) -> anyhow::Error {
    match error {
        ulcz::Error::Options { cause, .. } => Usage(cause).into(),
        other => other.into(),
    }
}
