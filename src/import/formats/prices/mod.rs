//! A series of energy prices or carbon intensities, as it is downloaded or typed.
//!
//! Nothing here knows a provider's layout. [`find`] looks for rows that have a time, [`times`]
//! and [`choice`] tell the columns apart, [`clock`] places each row in time, and [`steps`] says how
//! long its price holds. Rows without dates are a [`tariff`]. Last, [`cover`] and [`replay`] fit
//! the series to the jobs.

mod amount;
mod choice;
mod clock;
mod column_names;
mod context;
mod counting;
mod cover;
mod currency;
mod find;
mod flags;
mod hours_across;
mod labels;
mod listed;
mod numbering;
mod read;
mod replay;
mod rows;
mod series;
mod stamp;
mod steps;
mod tariff;
#[cfg(test)]
mod tests;
mod time_column;
mod times;
mod unit;
mod unit_names;
mod zone;

pub(crate) use find::{has_price_column, has_times};
pub(crate) use flags::PriceFlags;
pub(crate) use read::read_prices;
pub(crate) use series::Series;
