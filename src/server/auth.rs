//! The optional bearer token.

use std::sync::Arc;
use std::{fmt, fs, io};

use axum::extract::FromRequestParts;
use axum::http::header::AUTHORIZATION;
use axum::http::request::Parts;
use subtle::ConstantTimeEq;

use super::{App, Settings};
use crate::wire::{Code, Refusal};

/// A secret that cannot be printed.
#[derive(Clone)]
pub(super) struct Token(String);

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
    pub(super) fn from_settings(settings: &Settings) -> io::Result<Option<Self>> {
        let token = match &settings.token_file {
            Some(path) => Some(Self::from(fs::read_to_string(path).map_err(|error| {
                let message = format!("cannot read the token file {}: {error}", path.display());
                io::Error::new(error.kind(), message)
            })?)),
            None => settings.token.clone(),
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

    fn admits(&self, authorization: &[u8]) -> bool {
        const SCHEME: &[u8] = b"Bearer ";
        let parts = authorization.split_at_checked(SCHEME.len());
        parts.is_some_and(|(scheme, offered)| {
            scheme.eq_ignore_ascii_case(SCHEME)
                && offered.trim_ascii().ct_eq(self.0.as_bytes()).into()
        })
    }
}

/// Proof that the request has the token, or that none is set.
pub(super) struct Authorized;

impl FromRequestParts<Arc<App>> for Authorized {
    type Rejection = Refusal;

    async fn from_request_parts(request: &mut Parts, app: &Arc<App>) -> Result<Self, Refusal> {
        let offered = request.headers.get(AUTHORIZATION);
        let admits = |token: &Token| offered.is_some_and(|header| token.admits(header.as_bytes()));
        let admitted = app.token.as_ref().is_none_or(admits);
        admitted.then_some(Self).ok_or_else(missing_token)
    }
}

pub(super) fn missing_token() -> Refusal {
    Refusal::new(
        Code::Unauthorized,
        "The token is missing or wrong. Send the server's as `Authorization: Bearer <token>`.",
    )
}
