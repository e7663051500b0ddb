//! A series of energy prices or carbon intensities, as it is downloaded.
//!
//! Nothing here knows a provider's layout. [`find`] looks for rows that have a time, [`times`]
//! and [`choice`] tell the columns apart, [`clock`] places each row in time, [`steps`] says how
//! long its price holds, and [`cover`] and [`replay`] fit the series to the jobs.

mod choice;
mod clock;
mod cover;
mod entries;
mod find;
mod flags;
mod read;
mod replay;
mod series;
mod stamp;
mod steps;
#[cfg(test)]
mod tests;
mod time_column;
mod times;
mod unit;
mod zone;

pub(crate) use flags::PriceFlags;
pub(crate) use read::read_prices;
pub(crate) use series::Series;
