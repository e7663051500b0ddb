//! Total power in each of equal slices of the time in view.

use std::collections::BTreeSet;

use super::chart::Chart;
use super::columns::Columns;
use crate::Error;
use crate::baseline::{Baseline, draws_of_sleeps};

/// Means, which include idle machines.
pub(super) struct Curves {
    /// The least that machines without a job can draw.
    pub idle: Vec<f64>,
    pub plan: Vec<f64>,
    pub baseline: Option<Vec<f64>>,
}

impl Curves {
    pub fn of(chart: &Chart, columns: usize) -> Result<Self, Error> {
        let problem = chart.problem;
        let idle = free_power(chart, columns, problem.idle_power);
        let least = problem
            .sleep
            .map_or(problem.idle_power, |sleep| sleep.power);
        let of_baseline = |baseline| baseline_power(chart, baseline, idle.clone());
        Ok(Self {
            idle: free_power(chart, columns, least).means().collect(),
            plan: plan_power(chart, idle.clone())?,
            baseline: chart.baseline.as_ref().map(of_baseline).transpose()?,
        })
    }
}

/// What the machines that are up would draw at `each` apiece.
fn free_power<'a>(chart: &'a Chart, columns: usize, each: f64) -> Columns<'a> {
    let (first, last) = chart.time.range();
    let mut power = Columns::new(&chart.time, columns);
    for (start, end, machines) in chart.problem.uptime_within(first, last) {
        power.add(start, end, each * machines);
    }
    power
}

fn plan_power(chart: &Chart, mut power: Columns) -> Result<Vec<f64>, Error> {
    let idle = chart.problem.idle_power;
    chart.for_each_load(|load| {
        power.add(load.start, load.end, load.machines * (load.power - idle))
    })?;
    for (start, end, draw) in draws_of_sleeps(chart.problem, &chart.sleeps) {
        power.add(start, end, draw);
    }
    Ok(power.means().collect())
}

/// Without the jobs that the plan drops, so that the area between the curves is the energy saved.
fn baseline_power(
    chart: &Chart,
    baseline: &Baseline,
    mut power: Columns,
) -> Result<Vec<f64>, Error> {
    let idle = chart.problem.idle_power;
    chart.for_each(&baseline.blocks[..chart.schedule.jobs.len()], |block| {
        power.add(
            block.start,
            block.end,
            block.machines * (block.level.power - idle),
        );
    })?;
    // Outside its period the baseline always sleeps, since sleep there is no saving.
    let (first, last) = baseline.period;
    for (start, end, draw) in draws_of_sleeps(chart.problem, &baseline.sleeps) {
        if baseline.is_sleeping {
            power.add(start, end, draw);
        } else {
            power.add(start, end.min(first), draw);
            power.add(start.max(last), end, draw);
        }
    }
    Ok(power.means().collect())
}

/// The lowest cap in each of `columns` slices of time. However brief, a cap gets one.
pub(super) fn lowest_caps(chart: &Chart, columns: usize) -> Vec<Option<f64>> {
    let caps = chart.problem.power_caps.iter();
    let mut caps: Vec<_> = caps
        .filter(|cap| chart.time.meets(cap.start, cap.end))
        .collect();
    caps.sort_by(|a, b| a.value.total_cmp(&b.value));
    let column = |time| (chart.time.fraction(time) * columns as f64).round() as usize;
    let mut lowest = vec![None; columns];
    let mut open: BTreeSet<usize> = (0..columns).collect();
    for cap in caps {
        let start = column(cap.start).min(columns - 1);
        for column in open.extract_if(start..column(cap.end).max(start + 1), |_| true) {
            lowest[column] = Some(cap.value);
        }
    }
    lowest
}
