//! What operators see: logs, metrics, request ids and `Server-Timing`.

mod findings;
mod logging;
mod metrics;
mod record;
mod timing;

pub use findings::{refused, solved};
pub use logging::start_logging;
pub use metrics::render_metrics;
pub use record::{REQUEST_ID, record};
pub use timing::{SERVER_TIMING, Timing};
