//! The words above the picture: the saving, the jobs, the bill and the energy.

use super::canvas::Canvas;
use super::chart::Chart;
use super::svg::Anchor;
use crate::Status;
use crate::baseline::{Against, Baseline, Saving};
use crate::units::{Scale, Units};
use crate::words::{figure, headline, percent};

/// The saving in words, for the heading and for the page.
#[derive(serde::Serialize)]
pub(super) struct Saved {
    amount: String,
    share: Option<String>,
    against: String,
    text: String,
    /// Where next to nothing is saved: the reason, and what to give.
    why: Option<String>,
}

impl Saved {
    pub fn of(chart: &Chart) -> Option<Self> {
        let (baseline, units) = (chart.baseline.as_ref()?, chart.names.units());
        let (amount, whole) = match baseline.bill {
            Some(bill) => (units.bill(bill.amount), bill_name(units)),
            None => (units.energy(baseline.energy.amount), "energy"),
        };
        let share = baseline.saving().share().map(percent);
        let mut text = format!("Saving {amount}");
        text.extend(
            share
                .iter()
                .map(|share| format!(", or {share} of the {whole}")),
        );
        // A hint is what a job would do anyway, so that saving needs no qualifier.
        if share.is_some() && baseline.against != Against::Hints {
            text += &format!(" {}", manner(baseline));
        }
        let against = format!("the jobs {}", manner(baseline));
        let why = advice(chart).map(|advice| advice.join("; "));
        Some(Self {
            amount,
            share,
            against,
            text,
            why,
        })
    }
}

/// How the baseline runs the jobs. A problem does not say whether its hints come from a log.
pub(super) fn manner(baseline: &Baseline) -> String {
    match baseline.against {
        Against::Hints => "as logged or hinted".to_owned(),
        Against::TopSpeed => "at top speed".to_owned(),
        Against::PeakSpeed(speed) => format!("at a constant speed of {}", figure(speed)),
    }
}

pub(super) fn draw(canvas: &mut Canvas, chart: &Chart) {
    let phrases = phrases(chart);
    canvas.heading(&phrases[0]);
    canvas.paragraph(&phrases[1..], Anchor::Start);
}

/// For those who cannot see the picture.
pub(super) fn description(chart: &Chart) -> String {
    format!("Chart of a schedule. {}", phrases(chart).join("; "))
}

/// What there is to say, the most telling first.
fn phrases(chart: &Chart) -> Vec<String> {
    let (schedule, baseline, units) =
        (chart.schedule, chart.baseline.as_ref(), chart.names.units());
    let mut phrases = Vec::from_iter(Saved::of(chart).map(|saved| saved.text));
    phrases.extend(advice(chart).map(|[reason, _]| reason.to_owned()));
    phrases.push(headline(chart.problem, schedule));
    if let Some(bill) = schedule.bill {
        let saving = baseline.and_then(|baseline| baseline.bill);
        let bill = total(bill, saving, &units.bill_scale());
        phrases.push(format!("{} {bill}", bill_name(units)));
    }
    let saving = baseline.map(|baseline| baseline.energy);
    let typical = saving.map_or(schedule.energy, |saving| saving.baseline);
    let energy = total(schedule.energy, saving, &units.energy_scale(typical));
    phrases.push(format!("energy {energy}"));
    phrases.push(match schedule.status {
        Status::Optimal => "proved optimal".to_owned(),
        Status::Feasible => format!("within {}% of optimal", figure(100.0 * schedule.gap)),
    });
    phrases
}

/// "10 → 6 kWh". The plan's `own` total would count idle machines for its horizon, not for the
/// baseline's period.
fn total(own: f64, saving: Option<Saving>, scale: &Scale) -> String {
    let Some(saving) = saving else {
        return scale.show(own);
    };
    let before = scale.show(saving.baseline);
    let before = before
        .strip_suffix(&scale.unit)
        .unwrap_or(&before)
        .trim_end();
    format!("{before} → {}", scale.show(saving.baseline - saving.amount))
}

fn advice(chart: &Chart) -> Option<[&'static str; 2]> {
    let baseline = chart.baseline.as_ref()?;
    let obstacle = baseline.obstacle(chart.problem)?;
    Some(obstacle.advice(baseline.against == Against::Hints))
}

fn bill_name(units: &Units) -> &'static str {
    if units.is_carbon() { "carbon" } else { "bill" }
}
