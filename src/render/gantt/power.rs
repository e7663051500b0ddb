//! The plot of total power over time: the plan's, the baseline's, and the caps.

use super::canvas::{Canvas, Key};
use super::chart::Chart;
use super::curves::{Curves, lowest_caps};
use super::heading;
use super::panel::{Panel, line};
use super::svg::{Anchor, IDLE, MUTED, Svg};
use crate::Error;
use crate::baseline::{Against, Baseline};

const HEIGHT: f64 = 150.0;
const PLAN: &str = "#1d4f9c";
const BASELINE: &str = "#6b7380";
const CAP: &str = "#b3261e";
/// What both draw, what only the baseline draws, and what only the plan does.
const SHARED: &str = "#cfdcf2";
const LESS: &str = "#8fd6a8";
const MORE: &str = "#f8c99b";
/// A cap above this many times the highest draw is left out, or the curve would lie flat.
const FARTHEST_CAP: f64 = 4.0;
/// For the same reason a baseline is cut off at this many times what all machines could draw. It
/// starts each job at its hint or release, whether or not machines are free.
const FARTHEST_BASELINE: f64 = 1.5;

pub(super) fn draw(canvas: &mut Canvas, chart: &Chart, columns: usize) -> Result<(), Error> {
    let curves = Curves::of(chart, columns)?;
    let peak = chart.schedule.summary.peak_power;
    let scale = chart.names.units().power_scale(peak);
    let mut keys = vec![Key::Line(PLAN, format!("plan (peak {})", scale.show(peak)))];
    let mut top = highest(&curves.plan);
    if let Some((baseline, curve)) = chart.baseline.as_ref().zip(curves.baseline.as_ref()) {
        let (wanted, ceiling) = (highest(curve), top.max(ceiling(chart, baseline)));
        let remark = if wanted > ceiling {
            " (cut off)".to_owned()
        } else if baseline.against == Against::Hints {
            format!(" (peak {})", scale.show(baseline.peak_power(chart.problem)))
        } else {
            String::new()
        };
        top = top.max(wanted.min(ceiling));
        keys.push(Key::Line(
            BASELINE,
            heading::manner(baseline, &chart.basis) + &remark,
        ));
        keys.push(Key::Fill(LESS.to_owned(), "plan draws less".to_owned()));
        keys.push(Key::Fill(MORE.to_owned(), "plan draws more".to_owned()));
    }
    let caps = lowest_caps(chart, canvas.columns());
    let lowest_cap = caps.iter().flatten().copied().reduce(f64::min);
    keys.extend(lowest_cap.map(|cap| Key::Line(CAP, format!("cap (lowest {})", scale.show(cap)))));
    let is_near = |cap: &f64| *cap <= FARTHEST_CAP * top;
    let caps: Vec<_> = caps.iter().map(|cap| cap.filter(is_near)).collect();
    let top = caps.iter().flatten().copied().fold(top, f64::max);

    let area = canvas.plot(&scale.title("Total power"), &keys, HEIGHT);
    let (svg, panel) = (&mut canvas.svg, Panel::new(area, 0.0, 1.05 * top));
    fill(svg, &panel, &curves);
    panel.label(svg, scale.factor);
    chart.time.rule(svg, area);
    if let Some(baseline) = curves.baseline {
        let paint = line("baseline", BASELINE, 1.0);
        panel.trace(svg, baseline.into_iter().map(Some), &paint);
    }
    panel.trace(
        svg,
        curves.plan.into_iter().map(Some),
        &line("power", PLAN, 1.4),
    );
    if lowest_cap.is_some() {
        let paint = line("cap", CAP, 1.6) + r#" stroke-dasharray="6 3""#;
        panel.trace(svg, caps.into_iter(), &paint);
    }
    Ok(())
}

/// Each area covers the lower part of those before it.
fn fill(svg: &mut Svg, panel: &Panel, curves: &Curves) {
    let mut shared = curves.plan.clone();
    if let Some(baseline) = &curves.baseline {
        panel.fill(svg, baseline, 0.0, "less", LESS);
        panel.fill(svg, &curves.plan, 0.0, "more", MORE);
        shared = lower(&shared, baseline);
    }
    panel.fill(svg, &shared, 0.0, "shared", SHARED);
    let idle = lower(&curves.idle, &shared);
    panel.fill(svg, &idle, 0.0, "idle", IDLE);

    let (x, y) = (panel.area.left + 8.0, panel.area.bottom() - 6.0);
    let holds_text = |&idle: &f64| panel.y(idle) < y - 14.0;
    if idle[..idle.len() / 2].iter().all(holds_text) {
        svg.text(x, y, Anchor::Start, MUTED, "what idle machines draw anyway");
    }
}

fn ceiling(chart: &Chart, baseline: &Baseline) -> f64 {
    let draws = baseline.blocks.iter().map(|block| block.level.power);
    let most = draws.fold(chart.problem.idle_power, f64::max);
    FARTHEST_BASELINE * most * chart.problem.machine_count() as f64
}

fn highest(values: &[f64]) -> f64 {
    values.iter().copied().fold(0.0, f64::max)
}

fn lower(one: &[f64], other: &[f64]) -> Vec<f64> {
    one.iter().zip(other).map(|(a, &b)| a.min(b)).collect()
}
