//! The HTTP service: a shell around [`wire`](crate::wire) that stays up under load and faults.
//!
//! Each folder uses only those after it: [`http`] routes a request, [`work`] solves it, [`body`]
//! reads and writes its bytes, [`observe`] reports on it, and [`admission`] finds room for it.

mod admission;
mod app;
mod body;
mod http;
mod observe;
mod refusals;
mod settings;
mod shutdown;
mod work;

use std::io;
use std::sync::Arc;

use tokio::net::TcpListener;

use app::App;
pub(crate) use http::{openapi, probe};
pub(crate) use settings::{DEFAULT_LISTEN, Settings};

/// Bounds the bodies being decompressed at once; solving has threads of its own.
const MOST_BLOCKING_THREADS: usize = 32;

/// Serves until SIGTERM or Ctrl-C, and then until the requests in flight are answered.
pub(crate) fn run(settings: Settings) -> io::Result<()> {
    observe::start_logging(&settings)?;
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
    tokio::spawn(http::accept(listener, http::router(&app), app.clone()));
    app.shutdown.follow(signals, &app.settings).await;
    Ok(())
}
