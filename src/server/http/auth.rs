//! Asks for the bearer token, as RFC 6750 says.

use std::sync::Arc;

use axum::extract::FromRequestParts;
use axum::http::HeaderMap;
use axum::http::header::{AUTHORIZATION, WWW_AUTHENTICATE};
use axum::http::request::Parts;
use axum::response::{IntoResponse, Response};

use crate::server::app::App;
use crate::server::refusals;

/// Proof that the request has the token, or that none is set.
pub(super) struct Authorized;

impl FromRequestParts<Arc<App>> for Authorized {
    type Rejection = Response;

    async fn from_request_parts(head: &mut Parts, app: &Arc<App>) -> Result<Self, Response> {
        let Some(token) = &app.token else {
            return Ok(Self);
        };
        let challenge = match offered_token(&head.headers) {
            Some(offered) if token.matches(offered) => return Ok(Self),
            Some(_) => r#"Bearer realm="slackwatt", error="invalid_token""#,
            None => r#"Bearer realm="slackwatt""#,
        };
        Err(([(WWW_AUTHENTICATE, challenge)], refusals::missing_token()).into_response())
    }
}

fn offered_token(headers: &HeaderMap) -> Option<&[u8]> {
    const SCHEME: &[u8] = b"Bearer ";
    let authorization = headers.get(AUTHORIZATION)?.as_bytes();
    let (scheme, token) = authorization.split_at_checked(SCHEME.len())?;
    (scheme.eq_ignore_ascii_case(SCHEME)).then(|| token.trim_ascii())
}
