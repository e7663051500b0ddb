//! What a schedule lacks to be shown to people.

use crate::Schedule;
use crate::units::Units;

/// The words that a request has for its jobs, machines, levels and numbers. Jobs and machines go
/// by their positions in the problem.
pub(crate) trait Names {
    fn job(&self, job: usize) -> &str;

    fn machine(&self, machine: usize) -> String;

    /// Whether any level has a label.
    fn has_labels(&self) -> bool;

    /// The label of the level at which `job` runs at `speed`.
    fn label(&self, job: usize, speed: f64) -> Option<&str>;

    /// By job, the label of its level if it uses only one.
    fn job_labels(&self, schedule: &Schedule) -> Vec<Option<&str>>;

    fn units(&self) -> &Units;
}
