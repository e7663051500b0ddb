//! Lower bounds, and the prices that prove them and guide the search.
//!
//! The exact solver's [`relaxation`] gives [`job_prices`] and a first price of machine time on a
//! [`grid`], which the [`ascent`] raises into shadow prices.

pub mod ascent;
pub mod grid;
pub mod job_prices;
pub mod relaxation;
