//! Fits a series to the time of the jobs.

use super::flags::PriceFlags;
use super::replay::{note_if_undated, replay};
use super::series::Series;
use crate::import::error::ImportError;
use crate::import::text::value::HOUR;
use crate::problem::Step;
use crate::wire::Limits;
use crate::words::{counted, figure, is_unix_seconds};

/// Prices change little within this time, and it covers an hour lost as the clocks change.
const SHORT_HOLE: f64 = 3.0 * HOUR;
/// Longer holes are filled too while together they are at most this share of the jobs' time,
/// since they can then move the bill but little.
const NEGLIGIBLE: f64 = 0.01;

impl Series {
    /// The steps that meet the jobs' `horizon`, without a hole.
    pub fn cover(
        &self,
        horizon: (f64, f64),
        flags: &PriceFlags,
        notes: &mut Vec<String>,
    ) -> Result<Vec<Step>, ImportError> {
        let usual_limit = Limits::default().max_price_steps;
        let most_steps = flags.most_steps.unwrap_or(usual_limit);
        if let (Some(tariff), Some(zone)) = (&self.tariff, &self.zone) {
            note_if_undated(horizon, notes);
            return tariff.steps(horizon, zone, most_steps);
        }
        let usually_short = if self.is_dated() { SHORT_HOLE } else { 0.0 };
        let short = flags.fill_holes.unwrap_or(usually_short);
        let (first, last) = self.extent();
        let replayed;
        let steps = if first <= horizon.0 && horizon.1 <= last {
            &self.steps
        } else if flags.replay_prices {
            replayed = replay(self, horizon, short, most_steps, notes)?;
            &replayed
        } else {
            let (prices, jobs) = (self.in_words((first, last)), self.in_words(horizon));
            let advice = if self.is_dated() {
                "; --replay-prices repeats them over the jobs' dates"
            } else if is_unix_seconds(horizon.0) {
                "; if those are hours of the day, write them like 06:00"
            } else {
                ""
            };
            return Err(ImportError::new(format!(
                "the prices run {prices}, but the jobs {jobs}{advice}"
            )));
        };
        let from = steps
            .partition_point(|step| step.start <= horizon.0)
            .saturating_sub(1);
        let to = steps.partition_point(|step| step.end < horizon.1);
        let mut steps = steps[from..steps.len().min(to + 1)].to_vec();
        let holes = steps.array_windows().map(|[a, b]| (a.end, b.start));
        let holes: Vec<_> = holes.filter(|(start, end)| start < end).collect();
        self.judge(&holes, horizon, short, notes)?;
        for next in 1..steps.len() {
            steps[next - 1].end = steps[next].start;
        }
        steps.retain(|step| step.start < horizon.1);
        Ok(steps)
    }

    /// Refuses holes that are too long to fill, and notes the others.
    fn judge(
        &self,
        holes: &[(f64, f64)],
        horizon: (f64, f64),
        short: f64,
        notes: &mut Vec<String>,
    ) -> Result<(), ImportError> {
        let length = |&(start, end): &(f64, f64)| end - start;
        let Some(longest) = holes.iter().max_by(|a, b| length(a).total_cmp(&length(b))) else {
            return Ok(());
        };
        let long = holes.iter().filter(|hole| length(hole) > short);
        let unpriced: f64 = long
            .map(|hole| hole.1.min(horizon.1) - hole.0.max(horizon.0))
            .sum();
        let when = self.in_words(*longest);
        if unpriced > NEGLIGIBLE * length(&horizon) {
            let allowance = match self.is_dated() {
                true => format!("{}h", (length(longest) / HOUR).ceil()),
                false => figure(length(longest)),
            };
            return Err(ImportError::new(format!(
                "there is no price {when}, which is too long to guess; \
                 --fill-holes {allowance} takes the price before the hole"
            )));
        }
        let which = if holes.len() > 1 {
            "the longest is "
        } else {
            ""
        };
        let count = counted(holes.len(), "hole");
        notes.push(format!(
            "filled {count} in the prices with the price before: {which}{when}"
        ));
        Ok(())
    }
}
