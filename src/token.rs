//! The optional bearer token.

use std::path::Path;
use std::{fmt, fs, io};

use subtle::ConstantTimeEq;

/// A secret that cannot be printed.
#[derive(Clone)]
pub(crate) struct Token(String);

impl From<String> for Token {
    fn from(text: String) -> Self {
        Self(text.trim_start_matches('\u{feff}').trim().to_owned())
    }
}

impl fmt::Debug for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Token(..)")
    }
}

impl Token {
    /// An empty token is an error: a secret that failed to arrive must not open the service.
    pub(crate) fn load(given: Option<&Self>, file: Option<&Path>) -> io::Result<Option<Self>> {
        let token = match file {
            Some(path) => Some(Self::from(fs::read_to_string(path).map_err(|error| {
                let message = format!("cannot read the token file {}: {error}", path.display());
                io::Error::new(error.kind(), message)
            })?)),
            None => given.cloned(),
        };
        let unusable = |token: &Self| token.0.is_empty() || token.0.contains(char::is_control);
        if token.as_ref().is_some_and(unusable) {
            return Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                "the token must be one line and not empty; to run without one, \
                 unset SLACKWATT_TOKEN and SLACKWATT_TOKEN_FILE",
            ));
        }
        Ok(token)
    }

    /// The value of the header `Authorization`, for a client.
    pub(crate) fn bearer(&self) -> String {
        format!("Bearer {}", self.0)
    }

    /// Takes the same time wherever the two differ.
    pub(crate) fn matches(&self, offered: &[u8]) -> bool {
        offered.ct_eq(self.0.as_bytes()).into()
    }
}
