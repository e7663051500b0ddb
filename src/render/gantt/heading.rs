//! The words above the picture: the jobs, the bill and the energy.

use super::chart::Chart;
use super::svg::{Anchor, MUTED, Svg};
use crate::Status;
use crate::render::words::{figure, headline, percent};

pub(super) fn draw(svg: &mut Svg, chart: &Chart) {
    svg.metadata(&scales(chart));
    svg.heading(16.0, 28.0, &headline(chart.problem, chart.schedule));
    svg.text(16.0, 47.0, Anchor::Start, MUTED, &figures(chart));
}

/// For those who cannot see the picture.
pub(super) fn description(chart: &Chart) -> String {
    let headline = headline(chart.problem, chart.schedule);
    format!("Schedule of {headline}: {}", figures(chart))
}

fn figures(chart: &Chart) -> String {
    let (schedule, units) = (chart.schedule, chart.names.units());
    let saved = |share: Option<f64>| match share.map(percent) {
        Some(share) => format!(", {share} less than at top speed"),
        None => String::new(),
    };
    let energy = format!("energy {}", units.energy(schedule.energy));
    let mut figures = match schedule.bill {
        Some(bill) => {
            let noun = if units.is_carbon() { "carbon" } else { "bill" };
            // A share of a bill that is not positive would mean nothing.
            let baseline = schedule.summary.baseline_bill;
            let baseline = baseline.filter(|&baseline| 0.0 < bill && bill <= baseline);
            let saved = saved(baseline.map(|baseline| 1.0 - bill / baseline));
            format!("{noun} {}{saved}; {energy}", units.bill(bill))
        }
        None => energy + &saved(schedule.summary.savings),
    };
    if schedule.status != Status::Optimal {
        figures += &format!("; within {}% of optimal", figure(100.0 * schedule.gap));
    }
    figures
}

/// As JSON, from which the page prints the answer's figures in the same units.
fn scales(chart: &Chart) -> String {
    let (schedule, units) = (chart.schedule, chart.names.units());
    let scales = serde_json::json!({
        "time": units.time_scale(),
        "energy": units.energy_scale(schedule.energy),
        "power": units.power_scale(schedule.summary.peak_power),
        "bill": units.bill_scale(),
        "is_carbon": units.is_carbon(),
    });
    scales.to_string()
}
