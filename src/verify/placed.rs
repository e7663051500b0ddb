//! A segment together with its machine.

use super::{Violation, ViolationKind};
use crate::Segment;

#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub machine: usize,
    pub segment: Segment,
}

impl Placed {
    pub fn breaks(self, kind: ViolationKind, time: f64, amount: f64) -> Violation {
        Violation {
            kind,
            job: self.segment.job,
            machine: Some(self.machine),
            time,
            amount,
        }
    }
}
