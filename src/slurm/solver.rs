//! Gets a problem solved, here or by a service. Both take and give the same JSON.

use std::sync::Arc;
use std::time::{Duration, Instant};

use serde::Deserialize;
use ureq::Agent;
use ureq::http::Uri;
use ureq::tls::{RootCerts, TlsConfig};

use super::Error;
use crate::Stop;
use crate::token::Token;
use crate::wire::{Limits, read_problem};

const LARGEST_ANSWER: u64 = 1 << 30;

pub(crate) enum Solver {
    InProcess(Limits),
    Remote(Server),
}

impl Solver {
    pub(super) fn solve(&self, problem: &[u8]) -> Result<Vec<u8>, Error> {
        match self {
            Self::InProcess(limits) => read_problem(problem, limits, &Stop::new(), Instant::now())
                .and_then(|request| request.answer(&request.solve()?))
                .map(|chunks| chunks.concat())
                .map_err(|refusal| Error::Failed(format!("the queue got no plan: {refusal}"))),
            Self::Remote(server) => server.solve(problem),
        }
    }
}

pub(crate) struct Server {
    agent: Agent,
    route: String,
    /// Without any password that the URL holds.
    host: String,
    token: Option<Token>,
}

#[derive(Deserialize)]
struct ErrorDocument {
    detail: String,
}

impl Server {
    pub fn new(url: &str, token: Option<Token>, timeout: Duration) -> Result<Self, Error> {
        let uri = url.parse::<Uri>().ok();
        let uri = uri.filter(|uri| matches!(uri.scheme_str(), Some("http" | "https")));
        let host = uri.as_ref().and_then(|uri| {
            let authority = uri.authority().filter(|_| uri.query().is_none())?;
            authority.as_str().rsplit('@').next()
        });
        let Some(host) = host else {
            let message = "--server must be a URL such as http://127.0.0.1:8080";
            return Err(Error::BadInput(message.to_owned()));
        };
        #[allow(
            deprecated,
            reason = "ring has no post-quantum key exchange, but builds in seconds"
        )]
        let provider = rustls::crypto::ring::default_provider();
        let tls = TlsConfig::builder()
            .unversioned_rustls_crypto_provider(Arc::new(provider))
            .root_certs(RootCerts::PlatformVerifier);
        let config = Agent::config_builder()
            .tls_config(tls.build())
            .timeout_global(Some(timeout))
            .http_status_as_error(false)
            .max_redirects(0);
        Ok(Self {
            agent: config.build().into(),
            route: format!("{}/v1/solve", url.trim_end_matches('/')),
            host: host.to_owned(),
            token,
        })
    }

    fn solve(&self, problem: &[u8]) -> Result<Vec<u8>, Error> {
        let failure = |what: String| Error::Failed(format!("the server at {} {what}", self.host));
        let silence = |error| match error {
            ureq::Error::Timeout(_) => failure("did not answer in time (--timeout)".to_owned()),
            error => failure(format!("did not answer: {error}")),
        };
        let mut request = self
            .agent
            .post(&self.route)
            .content_type("application/json");
        if let Some(token) = &self.token {
            request = request.header("Authorization", token.bearer());
        }
        let mut response = request.send(problem).map_err(silence)?;
        let body = response.body_mut().with_config().limit(LARGEST_ANSWER);
        let body = body.read_to_vec().map_err(silence)?;
        match response.status().as_u16() {
            200 => Ok(body),
            401 if self.token.is_none() => Err(failure("wants a token (--token-file)".to_owned())),
            401 => Err(failure("refused the token".to_owned())),
            status => Err(failure(match serde_json::from_slice(&body) {
                Ok(ErrorDocument { detail }) => format!("answered {status}: {detail}"),
                Err(_) => format!("answered {status}"),
            })),
        }
    }
}
