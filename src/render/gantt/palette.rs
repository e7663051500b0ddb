//! Colours for speeds. Each job is coloured within the speeds that it is allowed, so that only one
//! at its top speed looks it.

use super::canvas::Key;
use crate::render::Names;
use crate::words::{figure, short_label};
use crate::{Cost, Problem, Schedule};

/// A table with more levels than this gets a ramp for its key.
const MOST_LEVELS_LISTED: usize = 7;
const LONGEST_LABEL: usize = 16;
/// Red, green and blue, from a cool blue to a hot red. Dark text can be read on all of them, and
/// none is as pale as idle time.
const STOPS: [[f64; 3]; 7] = [
    [128.0, 158.0, 228.0],
    [132.0, 193.0, 238.0],
    [156.0, 219.0, 228.0],
    [247.0, 232.0, 148.0],
    [251.0, 198.0, 108.0],
    [248.0, 156.0, 92.0],
    [238.0, 112.0, 90.0],
];

/// Colours from slow to fast, named by their shade `0..SHADES`.
pub(super) struct Palette<'a> {
    problem: &'a Problem,
    /// By cost, its lowest and highest speed.
    ranges: Vec<(f64, f64)>,
    /// For each cost that the plan uses, one of its jobs.
    examples: Vec<usize>,
    /// The speeds of the table that all jobs share, if it is short; else empty.
    listed: Vec<f64>,
    /// What stands in for a top speed where there is none, if some job passes it.
    exceeded: Option<f64>,
}

impl<'a> Palette<'a> {
    pub const SHADES: usize = 24;

    pub fn new(problem: &'a Problem, schedule: &Schedule) -> Self {
        let peak = schedule.summary.peak_speed;
        let exceeded = Some(usual_top(schedule)).filter(|&usual| peak > 2.0 * usual);
        let range = |cost: &Cost| {
            let lowest = cost.usable_levels().first().map(|level| level.speed);
            let top = cost.top_level().map(|level| level.speed);
            (
                lowest.unwrap_or(cost.min_speed),
                top.or(exceeded).unwrap_or(peak),
            )
        };
        let mut examples = vec![None; problem.costs.len()];
        for plan in &schedule.jobs {
            examples[problem.jobs[plan.job].cost.0] = Some(plan.job);
        }
        let examples: Vec<usize> = examples.into_iter().flatten().collect();
        let mut costs = examples
            .iter()
            .map(|&job| &problem.costs[problem.jobs[job].cost.0]);
        let shared = costs
            .next()
            .filter(|&first| costs.all(|cost| cost == first));
        let levels = shared.map(Cost::usable_levels);
        let listed = levels.filter(|levels| levels.len() <= MOST_LEVELS_LISTED);
        Self {
            problem,
            ranges: problem.costs.iter().map(range).collect(),
            examples,
            listed: listed.iter().flatten().map(|level| level.speed).collect(),
            exceeded,
        }
    }

    pub fn shade(&self, job: usize, speed: f64) -> usize {
        let (lowest, highest) = self.range(job);
        let short_of_top = (highest - speed) / (highest - lowest).max(1e-6 * highest);
        let last = Self::SHADES - 1;
        last.saturating_sub((short_of_top * last as f64).round() as usize)
    }

    pub fn colour(shade: usize) -> String {
        let along = (shade * (STOPS.len() - 1)) as f64 / (Self::SHADES - 1) as f64;
        let [from, to] = [along.floor(), along.ceil()].map(|stop| STOPS[stop as usize]);
        let mixed = |i: usize| (from[i] + (to[i] - from[i]) * along.fract()).round() as u8;
        format!("#{:02x}{:02x}{:02x}", mixed(0), mixed(1), mixed(2))
    }

    pub fn lists_levels(&self) -> bool {
        !self.listed.is_empty()
    }

    /// The levels, where all jobs share a few, and else the scale between its ends.
    pub fn keys(&self, names: &dyn Names) -> Vec<Key> {
        let name = |job, speed| match level_label(names, job, speed) {
            Some(label) => label,
            None if Some(speed) == self.exceeded && self.cost(job).top_level().is_none() => {
                figure(speed) + "+"
            }
            None => figure(speed),
        };
        let Some(&job) = self.examples.first() else {
            return Vec::new();
        };
        if self.lists_levels() {
            let key = |speed| Key::Fill(Self::colour(self.shade(job, speed)), name(job, speed));
            return self.listed.iter().copied().map(key).collect();
        }
        let end = |pick: fn((f64, f64)) -> f64, otherwise: &str| {
            let of = |job| name(job, pick(self.range(job)));
            let first = of(job);
            let is_common = self.examples.iter().all(|&other| of(other) == first);
            if is_common {
                first
            } else {
                otherwise.to_owned()
            }
        };
        let colours = (0..Self::SHADES).map(Self::colour).collect();
        let (slowest, top) = (
            end(|range| range.0, "slowest"),
            end(|range| range.1, "each job's top"),
        );
        vec![Key::Ramp(slowest, colours, top)]
    }

    fn cost(&self, job: usize) -> &Cost {
        &self.problem.costs[self.problem.jobs[job].cost.0]
    }

    fn range(&self, job: usize) -> (f64, f64) {
        self.ranges[self.problem.jobs[job].cost.0]
    }
}

/// The label of the level at which `job` runs at `speed`, unless it only repeats that number.
pub(super) fn level_label(names: &dyn Names, job: usize, speed: f64) -> Option<String> {
    let label = names.label(job, speed)?;
    (label.parse() != Ok(speed)).then(|| short_label(label, LONGEST_LABEL))
}

/// The highest speed but for a hundredth of the jobs, so that a few outliers do not leave one colour
/// for all the rest.
fn usual_top(schedule: &Schedule) -> f64 {
    let mut speeds: Vec<f64> = schedule.jobs.iter().map(|plan| plan.speed).collect();
    match speeds.len() / 100 {
        0 => schedule.summary.peak_speed,
        outliers => {
            *speeds
                .select_nth_unstable_by(outliers, |a, b| b.total_cmp(a))
                .1
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Job, Options, solve};

    /// The shades of jobs that must run at `speeds`.
    fn shades(cost: Cost, speeds: &[f64]) -> Vec<usize> {
        let mut problem = Problem::new();
        problem.add_machines(speeds.len());
        problem.set_default_cost(cost);
        for &speed in speeds {
            problem.add_job(Job::new(0.0, 1.0, speed));
        }
        let palette = Palette::new(&problem, &solve(&problem, &Options::new()).unwrap());
        speeds
            .iter()
            .map(|&speed| palette.shade(0, speed))
            .collect()
    }

    #[test]
    fn shades_span_the_speeds_allowed_and_not_those_used() {
        let cubic = || Cost::power_law(1.0, 3.0);
        let bounded = cubic().with_min_speed(1.0).with_max_speed(24.0);
        assert_eq!(shades(bounded, &[2.0, 17.0]), [1, 16]);
        assert_eq!(shades(Cost::table([(1.0, 1.0), (24.0, 99.0)]), &[1.0]), [0]);
        assert_eq!(shades(Cost::table([(2.0, 1.0)]), &[2.0]), [23]);
        assert_eq!(shades(cubic(), &[5.0, 23.0]), [5, 23]);
    }

    #[test]
    fn without_a_top_speed_an_outlier_does_not_hide_the_other_speeds() {
        let speeds = [&[1000.0], &[5.0, 23.0].repeat(60)[..]].concat();
        assert_eq!(shades(Cost::power_law(1.0, 3.0), &speeds)[..3], [23, 5, 23]);
    }
}
