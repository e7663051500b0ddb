//! Values that change with time: energy prices and power caps.

/// A value that holds from `start` to `end`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Step {
    pub start: f64,
    pub end: f64,
    pub value: f64,
}

impl From<(f64, f64, f64)> for Step {
    fn from((start, end, value): (f64, f64, f64)) -> Self {
        Self { start, end, value }
    }
}
