//! Bytes in and out, charged to the memory budget.

mod headers;
mod reply;
mod upload;

pub use headers::{check_media_type, is_gzipped, prefers_gzip};
pub use reply::{JSON, PROBLEM_JSON, Packer, SVG};
pub use upload::Upload;
