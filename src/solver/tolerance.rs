//! The solver's tolerances. Flows need none: they run on integer ticks.

/// The promised bound on the gap, and on how far segments may be off a job's work.
pub const PROMISED: f64 = 1e-9;

/// The share of its time that a job may lack and still count as fitting. It stays just under
/// the promise, so that rounding cannot carry such a job past it.
pub const FITS: f64 = 0.999 * PROMISED;

/// Two results of a few floating-point operations that differ by less are taken as equal.
pub const ROUNDING: f64 = 1e-14;

/// A share of a job's time too small to be worth a segment, or a second table level.
pub const NEGLIGIBLE: f64 = 1e-12;

/// The most of a job's time that may be put down to the rounding of its window's ends.
pub const MOST_ROUNDING: f64 = 1e-2;

/// Moments closer than this share of the shortest job's time are printed as one.
pub const BLUR: f64 = 1e-11;

/// A segment shorter than this share of its job's time comes of rounding.
pub const SLIVER: f64 = 1e-10;
