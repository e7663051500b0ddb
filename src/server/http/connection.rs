//! Accepts connections and sees each to its end. `axum::serve` would do neither with time-outs.

use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};
use tokio_io_timeout::TimeoutWriter;

use crate::server::app::App;

const MOST_HEADER_BYTES: usize = 32 << 10;
/// How long a connection that is being closed may stay silent.
const PARTING_SILENCE: Duration = Duration::from_secs(1);
/// Accepting fails when file descriptors run out, and would fail again at once.
const PAUSE_AFTER_FAILURE: Duration = Duration::from_millis(100);

/// Goes on during a shutdown, so that `/readyz` can tell of it.
pub async fn accept(listener: TcpListener, router: Router, app: Arc<App>) {
    let room = Arc::new(Semaphore::new(app.settings.max_connections as usize));
    while let Ok(permit) = room.clone().acquire_owned().await {
        match listener.accept().await {
            Ok((mut stream, _)) => {
                let (router, app) = (router.clone(), app.clone());
                tokio::spawn(async move {
                    converse(&mut stream, router, &app).await;
                    timeout(app.settings.body_timeout, linger(stream))
                        .await
                        .ok();
                    drop(permit);
                });
            }
            Err(error) => {
                tracing::warn!(%error, "cannot accept a connection");
                sleep(PAUSE_AFTER_FAILURE).await;
            }
        }
    }
}

/// Errors are left unreported: they are clients that hang up, stall or do not speak HTTP.
async fn converse(stream: &mut TcpStream, router: Router, app: &App) {
    stream.set_nodelay(true).ok();
    let shutdown = &app.shutdown;
    let late = shutdown.draining.is_cancelled();
    // Those that come during the drain only get refusals, and must not prolong it.
    let _awaited = (!late).then(|| shutdown.connections.token());

    // A client that stops reading must not hold its answer's memory for ever.
    let mut stream = TimeoutWriter::new(stream);
    stream.set_timeout(Some(app.settings.body_timeout));
    let stream = pin!(stream);

    let router = TowerToHyperService::new(router);
    let has_asked = AtomicBool::new(false);
    let service = service_fn(|request| {
        has_asked.store(true, Relaxed);
        router.call(request)
    });
    let mut connection = pin!(
        http1::Builder::new()
            .timer(TokioTimer::new())
            .header_read_timeout(app.settings.header_timeout)
            .max_header_size(MOST_HEADER_BYTES)
            .keep_alive(!late)
            .serve_connection(TokioIo::new(stream), service)
    );
    tokio::select! {
        biased;
        _ = &mut connection => return,
        () = shutdown.draining.cancelled(), if !late => {}
    }

    // A first request that is on its way gets an answer; a header that stays half sent does not.
    if !has_asked.load(Relaxed) && timeout(PARTING_SILENCE, &mut connection).await.is_ok() {
        return;
    }
    if has_asked.load(Relaxed) {
        connection.as_mut().graceful_shutdown();
        connection.await.ok();
    }
}

/// Reads and drops what the client still sends. Closing on unread bytes resets the connection, and
/// a client that sends its whole body before it reads would never see an early 413 or 503.
async fn linger(mut stream: TcpStream) {
    stream.shutdown().await.ok();
    let mut unwanted = vec![0; 32 << 10];
    while let Ok(Ok(1..)) = timeout(PARTING_SILENCE, stream.read(&mut unwanted)).await {
        // As for an upload: a flood of these must not keep the probes waiting.
        tokio::task::yield_now().await;
    }
}
