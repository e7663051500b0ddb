//! Bytes in and out, charged to the memory budget.

mod headers;
mod parts;
mod reply;
mod upload;

pub use headers::{Format, is_gzipped, prefers_gzip};
pub use parts::{JOBS_PART, Part};
pub use reply::{JSON, PROBLEM_JSON, Packer, SVG};
pub use upload::Upload;
