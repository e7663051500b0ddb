//! Every flag and variable of the service.

use std::net::SocketAddr;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use bytesize::ByteSize;

use crate::token::Token;
use crate::units::wall_time;
use crate::wire::Limits;

pub(crate) const DEFAULT_LISTEN: &str = "127.0.0.1:8080";

/// Every flag and variable of the service.
#[derive(Debug, Clone, clap::Args)]
#[command(about = None, long_about = None)]
pub(crate) struct Settings {
    /// Address to listen on; port 0 takes a free one
    #[arg(
        long,
        env = "SLACKWATT_LISTEN",
        value_name = "ADDRESS",
        default_value = DEFAULT_LISTEN
    )]
    pub listen: SocketAddr,

    /// Bearer token that /v1/* and /metrics require; prefer the variable or a file to the flag
    #[arg(
        long,
        env = "SLACKWATT_TOKEN",
        hide_env_values = true,
        conflicts_with = "token_file"
    )]
    pub(super) token: Option<Token>,

    /// File that holds the bearer token
    #[arg(long, env = "SLACKWATT_TOKEN_FILE", value_name = "FILE")]
    pub(super) token_file: Option<PathBuf>,

    /// How log lines are written to standard error
    #[arg(
        long,
        env = "SLACKWATT_LOG_FORMAT",
        value_name = "FORMAT",
        default_value = "text"
    )]
    pub(super) log_format: LogFormat,

    /// Least level logged: off, error, warn, info, or debug, which adds probes
    #[arg(
        long,
        env = "SLACKWATT_LOG_LEVEL",
        value_name = "LEVEL",
        default_value = "info"
    )]
    pub(super) log_level: tracing::level_filters::LevelFilter,

    /// Threads for one solve [default: the cores, or the container's CPU quota]
    #[arg(long, env = "SLACKWATT_THREADS", value_name = "N", help_heading = LOAD)]
    threads: Option<NonZeroUsize>,

    /// Medium problems solved at once; as many again of large ones, small searches and large searches
    #[arg(long, env = "SLACKWATT_CONCURRENCY", value_name = "N", default_value = "2", help_heading = LOAD)]
    pub(super) concurrency: NonZeroUsize,

    /// Requests of each size class that may wait for a solver
    #[arg(long, env = "SLACKWATT_MAX_QUEUE", value_name = "N", default_value = "256", help_heading = LOAD)]
    pub(super) max_queue: usize,

    /// Open connections; further ones wait to be accepted
    #[arg(long, env = "SLACKWATT_MAX_CONNECTIONS", value_name = "N", default_value = "10000", value_parser = clap::value_parser!(u32).range(1..), help_heading = LOAD)]
    pub(super) max_connections: u32,

    /// Largest request body, also after decompression
    #[arg(long, env = "SLACKWATT_MAX_BODY_BYTES", value_name = "SIZE", default_value = "256MiB", value_parser = size, help_heading = LOAD)]
    pub(super) max_body_bytes: usize,

    /// Bodies and answers held in memory at once, over all requests
    #[arg(long, env = "SLACKWATT_MAX_INFLIGHT_BYTES", value_name = "SIZE", default_value = "2GiB", value_parser = size, help_heading = LOAD)]
    pub(super) max_inflight_bytes: usize,

    /// Time from a body's last byte to its answer, queueing included
    #[arg(long, env = "SLACKWATT_TIME_LIMIT", value_name = "TIME", default_value = "60s", value_parser = wall_time, help_heading = TIME)]
    pub(super) time_limit: Duration,

    /// Time for a request's headers; an idle connection is closed after it too
    #[arg(long, env = "SLACKWATT_HEADER_TIMEOUT", value_name = "TIME", default_value = "10s", value_parser = wall_time, help_heading = TIME)]
    pub(super) header_timeout: Duration,

    /// Time for a request's whole body, and for a client to take more of its answer
    #[arg(long, env = "SLACKWATT_BODY_TIMEOUT", value_name = "TIME", default_value = "60s", value_parser = wall_time, help_heading = TIME)]
    pub(super) body_timeout: Duration,

    /// Time after SIGTERM in which /readyz fails but new requests are still solved
    #[arg(long, env = "SLACKWATT_SHUTDOWN_DELAY", value_name = "TIME", default_value = "0s", value_parser = wall_time, help_heading = TIME)]
    pub(super) shutdown_delay: Duration,

    /// Most time from SIGTERM to the exit, the delay included
    #[arg(long, env = "SLACKWATT_SHUTDOWN_GRACE", value_name = "TIME", default_value = "20s", value_parser = wall_time, help_heading = TIME)]
    pub(super) shutdown_grace: Duration,

    #[command(flatten)]
    pub(super) limits: Limits,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
pub(super) enum LogFormat {
    Text,
    Json,
}

const LOAD: &str = "Load";
const TIME: &str = "Time-outs";

impl Settings {
    pub(super) fn threads(&self) -> usize {
        let threads = self
            .threads
            .or_else(|| std::thread::available_parallelism().ok());
        threads.map_or(1, NonZeroUsize::get)
    }
}

fn size(text: &str) -> Result<usize, &'static str> {
    let size = text.parse::<ByteSize>().ok();
    size.and_then(|size| size.as_u64().try_into().ok())
        .ok_or("expected a size such as 1048576, 500MB or 2GiB")
}
