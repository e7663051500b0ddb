//! The lanes of a small schedule: a bar for each segment.

use super::Chart;
use super::palette::Palette;
use super::svg::{Anchor, Area, IDLE, OUTAGE, Svg};
use crate::render::words::{figure, printable};

/// With this cap, the most bars there can be stay under 2 MB whatever their names.
const LONGEST_NAME: usize = 40;

pub(super) fn draw<'a>(svg: &mut Svg, chart: &Chart, job_id: impl Fn(usize) -> &'a str) -> Palette {
    let machines = &chart.schedule.machines;
    let palette = Palette::fit(machines.iter().flatten().map(|segment| segment.speed));
    let during = |start, end| {
        let [start, end] = [start, end].map(|time| chart.time.describe(time));
        format!("{start} to {end}")
    };
    for (machine, segments) in machines.iter().enumerate() {
        svg.rect(track(chart, machine), IDLE);
        for segment in segments {
            let bar = bar(chart, machine, segment.start, segment.end);
            let shade = palette.shade(segment.speed);
            let name = printable(job_id(segment.job), LONGEST_NAME);
            let (when, speed) = (during(segment.start, segment.end), figure(segment.speed));
            let tooltip = format!("{name}: {when} at speed {speed}");
            svg.rect_with_tooltip(bar, &Palette::colour(shade), &tooltip);
            if let Some(label) = label(bar, &name) {
                let ink = Palette::ink(shade);
                svg.text(bar.x(0.5), bar.baseline(), Anchor::Middle, ink, &label);
            }
        }
    }
    for outage in chart.outages() {
        let tooltip = format!("outage: {}", during(outage.start, outage.end));
        for machine in outage.machines {
            let bar = bar(chart, machine, outage.start, outage.end);
            svg.rect_with_tooltip(bar, OUTAGE, &tooltip);
        }
    }
    palette
}

/// A machine's lane, less the space between lanes.
fn track(chart: &Chart, machine: usize) -> Area {
    let lane = chart.lane(machine);
    let margin = (lane.height / 12.0).clamp(0.25, 2.0);
    Area {
        top: lane.top + margin,
        height: lane.height - 2.0 * margin,
        ..lane
    }
}

/// A wide bar leaves a gap before the next; a thin one is widened until it can be seen.
fn bar(chart: &Chart, machine: usize, start: f64, end: f64) -> Area {
    let track = track(chart, machine);
    let [left, right] = [start, end].map(|time| track.x(chart.time.fraction(time)));
    let gap = ((right - left) / 8.0).min(1.0);
    Area {
        left,
        width: (right - left - gap).max(0.5),
        ..track
    }
}

/// As much of `name` as fits in the bar, if that is enough to tell it by.
fn label(bar: Area, name: &str) -> Option<String> {
    let length = name.chars().count();
    let mut cuts = (length.min(4)..=length)
        .rev()
        .map(|most| printable(name, most));
    let fits = |label: &String| label.chars().map(width).sum::<f64>() <= bar.width - 2.0;
    (bar.height >= 12.0).then(|| cuts.find(fits))?
}

/// About how many pixels a character takes, since the viewer chooses the font.
fn width(character: char) -> f64 {
    match character {
        'f' | 'i' | 'j' | 'l' | 'r' | 't' | '.' | '-' | '/' | ' ' => 4.2,
        // From here on come CJK and emoji.
        'm' | 'w' | 'M' | 'W' | '…' | '\u{2e80}'.. => 12.0,
        'A'..='Z' => 8.8,
        _ => 7.5,
    }
}
