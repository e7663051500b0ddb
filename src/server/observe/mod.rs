//! What operators see: logs, metrics, request ids and `Server-Timing`.

mod logging;
pub mod metrics;
mod record;
mod timing;

pub use logging::start_logging;
pub use metrics::Metrics;
pub use record::{REQUEST_ID, record};
pub use timing::{SERVER_TIMING, Timing};
