//! The HTTP service: a shell around [`wire`](crate::wire) that stays up under load and faults.
//!
//! A request passes [`connection`], [`observe`] and [`routes`]. Its body is read by [`upload`]
//! against the [`budget`], and [`dispatch`] has its [`task`] run in one of the [`lanes`](lane).

mod auth;
mod budget;
mod connection;
mod dispatch;
mod gzip;
mod lane;
mod logging;
mod metrics;
mod observe;
mod probe;
mod reply;
mod routes;
mod settings;
mod shutdown;
mod spec;
mod task;
#[cfg(test)]
mod tests;
mod timing;
mod upload;

use std::io;
use std::sync::Arc;

use tokio::net::TcpListener;

use auth::Token;
use budget::Budget;
use lane::Lane;
use metrics::Metrics;
pub(crate) use probe::probe;
pub(crate) use settings::{DEFAULT_LISTEN, Settings};
use shutdown::Shutdown;
pub(crate) use spec::openapi;

/// Bounds the bodies being decompressed at once; solving has threads of its own.
const MOST_BLOCKING_THREADS: usize = 32;

/// What all requests share.
struct App {
    settings: Settings,
    token: Option<Token>,
    budget: Arc<Budget>,
    /// For ever larger requests.
    lanes: [Arc<Lane>; 3],
    metrics: Metrics,
    shutdown: Shutdown,
}

impl App {
    fn new(settings: Settings) -> io::Result<Arc<Self>> {
        Ok(Arc::new(Self {
            token: Token::from_settings(&settings)?,
            budget: Budget::new(settings.max_inflight_bytes),
            lanes: Lane::all(&settings)?,
            metrics: Metrics::install()?,
            shutdown: Shutdown::default(),
            settings,
        }))
    }
}

/// Serves until SIGTERM or Ctrl-C, and then until the requests in flight are answered.
pub(crate) fn run(settings: Settings) -> io::Result<()> {
    logging::start(&settings)?;
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(settings.threads())
        .max_blocking_threads(MOST_BLOCKING_THREADS)
        .thread_name("http")
        .enable_all()
        .build()?;
    let outcome = runtime.block_on(serve(App::new(settings)?));
    // Work that outlived the grace period must not hold up the exit.
    runtime.shutdown_background();
    outcome
}

async fn serve(app: Arc<App>) -> io::Result<()> {
    let listen = app.settings.listen;
    let listener = TcpListener::bind(listen).await.map_err(|error| {
        let message = format!("cannot listen on {listen}: {error}; choose another with --listen");
        io::Error::new(error.kind(), message)
    })?;
    let signals = shutdown::Signals::listen()?;
    let address = listener.local_addr()?;
    tracing::info!(
        version = env!("CARGO_PKG_VERSION"),
        threads = app.settings.threads(),
        token_required = app.token.is_some(),
        "listening on http://{address}"
    );
    tokio::spawn(app.metrics.upkeep());
    tokio::spawn(connection::accept(
        listener,
        routes::router(&app),
        app.clone(),
    ));
    app.shutdown.follow(signals, &app.settings).await;
    Ok(())
}
