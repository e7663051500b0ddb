//! The words above the picture: the saving, the jobs, the bill and the energy.

use super::Overview;
use super::canvas::Canvas;
use super::chart::Chart;
use super::svg::Anchor;
use crate::Status;
use crate::baseline::{Against, Baseline, Basis, Saving};
use crate::units::Scale;
use crate::words::{counted, figure, headline, percent};

/// The saving in words, for the heading and for the page.
#[derive(serde::Serialize)]
pub(super) struct Saved {
    amount: String,
    share: Option<String>,
    against: String,
    text: String,
    /// Where next to nothing is saved: the reason, and what to give.
    why: Option<String>,
    /// Whether the plan knew a log's jobs in advance.
    hindsight: bool,
    /// What sleep alone saves, and what the plan adds. Empty without sleep.
    parts: Vec<String>,
    caveats: Vec<&'static str>,
    proof: String,
}

impl Saved {
    pub fn of(chart: &Chart) -> Option<Self> {
        let (baseline, statement) = (chart.baseline.as_ref()?, chart.statement());
        let (saving, manner) = (baseline.saving(), manner(baseline, &chart.basis));
        let mut text = format!("Saving {}", statement.saved(saving));
        if saving.share().is_some() {
            text += &format!(" of the {}", statement.noun());
            // A hint is what a job would do anyway, so that saving needs no qualifier.
            if baseline.against != Against::Hints {
                text += &format!(" {manner}");
            }
        }
        if chart.basis.is_log {
            text += ", with hindsight";
        }
        Some(Self {
            amount: statement.total(saving.amount),
            share: saving.share().map(percent),
            against: format!("the jobs {manner}"),
            text,
            why: advice(chart).map(|advice| advice.join("; ")),
            hindsight: chart.basis.is_log,
            parts: statement.parts().into_iter().flatten().collect(),
            caveats: caveats(chart),
            proof: proof(chart),
        })
    }
}

/// How the baseline runs the jobs. A problem alone does not say whether its hints come from a log.
pub(super) fn manner(baseline: &Baseline, basis: &Basis) -> String {
    match baseline.against {
        Against::Hints if basis.is_log => "as logged".to_owned(),
        Against::Hints => "as logged or hinted".to_owned(),
        Against::TopSpeed => "at top speed".to_owned(),
        Against::PeakSpeed(speed) => format!("at a constant speed of {}", figure(speed)),
    }
}

pub(super) fn overview(chart: &Chart) -> Overview {
    Overview {
        start: chart.whole.0,
        end: chart.whole.1,
        figures: figures(chart),
        conditions: conditions(chart),
    }
}

pub(super) fn draw(canvas: &mut Canvas, overview: &Overview) {
    if let Some((first, others)) = overview.figures.split_first() {
        canvas.heading(first);
        canvas.paragraph(others, Anchor::Start);
    }
    canvas.paragraph(&overview.conditions, Anchor::Start);
}

/// For those who cannot see the picture.
pub(super) fn description(overview: &Overview) -> String {
    let phrases = [&overview.figures[..], &overview.conditions].concat();
    format!("Chart of a schedule. {}", phrases.join("; "))
}

/// The most telling first.
fn figures(chart: &Chart) -> Vec<String> {
    let (schedule, baseline) = (chart.schedule, chart.baseline.as_ref());
    let (statement, units) = (chart.statement(), chart.names.units());
    let mut phrases = Vec::from_iter(Saved::of(chart).map(|saved| saved.text));
    phrases.extend(statement.parts().into_iter().flatten());
    phrases.extend(advice(chart).map(|[reason, _]| reason.to_owned()));
    phrases.push(headline(chart.problem, schedule));
    if let Some(bill) = schedule.bill {
        let saving = baseline.and_then(|baseline| baseline.bill);
        let bill = total(bill, saving, &units.bill_scale());
        phrases.push(format!("{} {bill}", statement.noun()));
    }
    let saving = baseline.map(|baseline| baseline.energy);
    let typical = saving.map_or(schedule.energy, |saving| saving.baseline);
    let energy = total(schedule.energy, saving, &units.energy_scale(typical));
    phrases.push(format!("energy {energy}"));
    phrases.extend(
        schedule
            .summary
            .sleeps
            .map(|sleeps| counted(sleeps, "sleep")),
    );
    phrases
}

/// What the figures hold under. A chart is shown without its notes, so it must say this itself.
fn conditions(chart: &Chart) -> Vec<String> {
    let caveats = caveats(chart).into_iter().map(str::to_owned);
    caveats.chain([proof(chart)]).collect()
}

fn caveats(chart: &Chart) -> Vec<&'static str> {
    let mut caveats = vec![chart.statement().manner()];
    caveats.extend(chart.basis.caveats());
    if chart.basis.has_cores && chart.problem.sleep.is_some() {
        caveats.push("a limit, since really only whole nodes sleep");
    }
    caveats
}

fn proof(chart: &Chart) -> String {
    match chart.schedule.status {
        Status::Optimal => "proved optimal".to_owned(),
        Status::Feasible => chart.statement().shortfall(),
    }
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
    format!("{before} → {}", scale.show(saving.planned()))
}

fn advice(chart: &Chart) -> Option<[&'static str; 2]> {
    let baseline = chart.baseline.as_ref()?;
    let obstacle = baseline.obstacle(chart.problem)?;
    Some(obstacle.advice(baseline.against == Against::Hints))
}
