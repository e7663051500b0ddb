//! Has a service solve the policy's problems, for `--server`.

use std::net::IpAddr;
use std::sync::Arc;
use std::time::Duration;

use serde::Deserialize;
use ureq::Agent;
use ureq::http::Uri;
use ureq::tls::{RootCerts, TlsConfig};

use super::error::Error;
use crate::policy::{Planner, Run};
use crate::token::Token;
use crate::wire::problem_json;
use crate::{Options, Problem};

const LARGEST_ANSWER: u64 = 1 << 30;

pub(crate) struct Server {
    agent: Agent,
    route: String,
    /// Without any password that the URL holds.
    host: String,
    token: Option<Token>,
    /// For each search.
    time_limit: Option<Duration>,
}

#[derive(Deserialize)]
struct Answer {
    jobs: Vec<AnsweredJob>,
}

#[derive(Deserialize)]
struct AnsweredJob {
    /// The job's position in the problem.
    id: String,
    start: f64,
    finish: f64,
    speed: f64,
}

#[derive(Deserialize)]
struct ErrorDocument {
    detail: String,
}

impl Server {
    pub fn new(
        url: &str,
        token: Option<Token>,
        timeout: Duration,
        time_limit: Option<Duration>,
    ) -> Result<Self, Error> {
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
        let mut config = Agent::config_builder()
            .tls_config(tls.build())
            .timeout_global(Some(timeout))
            .http_status_as_error(false)
            .max_redirects(0);
        // A proxy would see the token, and its loopback is not ours.
        if uri.as_ref().and_then(Uri::host).is_some_and(is_loopback) {
            config = config.proxy(None);
        }
        Ok(Self {
            agent: config.build().into(),
            route: format!("{}/v1/solve", url.trim_end_matches('/')),
            host: host.to_owned(),
            token,
            time_limit,
        })
    }

    fn post(&self, problem: &[u8]) -> Result<Vec<u8>, String> {
        let failure = |what: String| format!("the server at {} {what}", self.host);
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

impl Planner for Server {
    fn plan(&self, problem: &Problem, options: &Options) -> Result<Vec<Option<Run>>, String> {
        let answer = self.post(&problem_json(problem, options, self.time_limit))?;
        let answer: Answer = serde_json::from_slice(&answer)
            .map_err(|error| format!("the answer is not a plan: {error}"))?;
        let mut runs = vec![None; problem.jobs.len()];
        for job in answer.jobs {
            let position = job.id.parse::<usize>().ok();
            if let Some(run) = position.and_then(|position| runs.get_mut(position)) {
                *run = Some(Run {
                    start: job.start,
                    finish: job.finish,
                    speed: job.speed,
                });
            }
        }
        Ok(runs)
    }
}

fn is_loopback(host: &str) -> bool {
    let host = host.trim_matches(['[', ']']).to_ascii_lowercase();
    match host.parse::<IpAddr>() {
        Ok(address) => address.to_canonical().is_loopback(),
        Err(_) => host.trim_end_matches('.').rsplit('.').next() == Some("localhost"),
    }
}

#[cfg(test)]
mod tests {
    use super::is_loopback;

    #[test]
    fn loopback_is_known_in_all_its_spellings() {
        for host in [
            "127.0.0.1",
            "127.8.9.1",
            "[::1]",
            "[::ffff:127.0.0.1]",
            "LocalHost.",
            "a.localhost",
        ] {
            assert!(is_loopback(host), "{host}");
        }
        for host in [
            "192.0.2.1",
            "[2001:db8::1]",
            "localhost.example",
            "notlocalhost",
        ] {
            assert!(!is_loopback(host), "{host}");
        }
    }
}
