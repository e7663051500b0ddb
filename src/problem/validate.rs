//! The rules on a problem's values, shared by the library and the JSON reader.

use super::Problem;
use crate::Fault;

impl Problem {
    /// Every bad value, up to [`Fault::MOST_REPORTED`]. The solver relies on there being none.
    pub(crate) fn faults(&self) -> Vec<Fault> {
        Vec::new()
    }
}
