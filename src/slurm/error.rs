//! Why a pass failed.

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Error {
    /// A flag is wrong, or a file that one names.
    #[error("{0}")]
    BadInput(String),
    /// Slurm or the server refused or failed.
    #[error("{0}")]
    Failed(String),
    /// One of Slurm's programs did not answer in time.
    #[error("{0}")]
    Hung(String),
}
