//! A replay as one object, for scripts. Times are in seconds, and other figures in its `units`.

use serde_json::{Value, json};

use super::report::Report;
use crate::replay::{Amount, Figures, Verdict};

pub(super) fn json(report: &Report) -> Value {
    let (scenario, units) = (report.scenario, report.units);
    let rows: Vec<_> = report
        .rows
        .iter()
        .map(|figures| row(report, figures))
        .collect();
    json!({
        "jobs": scenario.jobs.len(),
        "marked": report.marked,
        "machines": scenario.machines,
        "jobs_without_limit": report.without_limit,
        "optimistic": report.is_optimistic(),
        "assumed": report.assumed,
        "units": {
            "energy": units.energy_scale(f64::INFINITY).unit,
            "bill": report.has_prices().then(|| units.bill_scale().unit),
            "power": units.power_scale(0.0).unit,
        },
        "rows": rows,
        "verdict": report.verdict,
        "advice": report.advice,
    })
}

fn row(report: &Report, figures: &Figures) -> Value {
    let units = report.units;
    let amount = |amount: Amount| {
        json!({
            "energy": amount.energy * units.energy_scale(f64::INFINITY).factor,
            "bill": report.has_prices().then(|| amount.bill * units.bill_scale().factor),
            "share": figures.share(amount),
        })
    };
    // A manager that starts every job has no line to keep a job out of.
    let of_the_policy = |count: usize| (!report.scenario.follows_the_service).then_some(count);
    let power = |power: f64| power * units.power_scale(0.0).factor;
    json!({
        "delay": figures.delay,
        "period": {"start": figures.period.0, "end": figures.period.1},
        "busy": figures.busy,
        "baseline": amount(figures.baseline),
        "saving": amount(figures.saved()),
        "by_sleep": amount(figures.by_sleep),
        "by_frequency": amount(figures.by_frequency),
        "by_shifting": amount(figures.by_shifting),
        "spread": figures.spread,
        "peak_power": {
            "before": power(figures.peak_power.before),
            "after": power(figures.peak_power.after),
        },
        "wait": {"logged": figures.logged_waits, "baseline": figures.baseline_waits},
        "added_wait": {"marked": figures.added_for_marked, "others": figures.added_for_others},
        "late": figures.late,
        "removed": figures.removed,
        "slowed": figures.slowed,
        "deferred": of_the_policy(figures.deferred),
        "deferred_and_failed": of_the_policy(figures.deferred_and_failed),
        "verdict": Verdict::of(figures),
    })
}
