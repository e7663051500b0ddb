//! The rows of a small schedule: a bar for each segment, or one block for a gang.

use std::collections::BTreeMap;
use std::ops::Range;

use super::chart::Chart;
use super::palette::Palette;
use super::rows::Rows;
use super::svg::{Anchor, Area, IDLE, INK, OUTAGE, Svg, px};
use crate::render::words::{counted, figure, printable};
use crate::{Segment, Solver};

/// Beyond this many, outages included, bars would be too thin to tell apart.
const MOST_BARS: usize = 2_500;
/// With these caps, the most bars there can be stay under 2 MB whatever their names.
const LONGEST_NAME: usize = 40;
const LONGEST_LABEL: usize = 16;

/// A segment that is the same on some neighbouring machines.
pub(super) struct Bar {
    segment: Segment,
    machines: Range<usize>,
}

/// The schedule's bars in the order of their first machines, if there is room for them.
pub(super) fn of(chart: &Chart, rows: &Rows) -> Option<Vec<Bar>> {
    let has_gangs = chart.schedule.solver == Solver::Batch;
    if !has_gangs && rows.machines_per_row > 1 {
        return None;
    }
    let room = MOST_BARS.checked_sub(chart.outages().count())?;
    let mut bars: Vec<Bar> = Vec::new();
    let mut latest_of_job = BTreeMap::<usize, usize>::new();
    for (machine, segments) in chart.schedule.machines.iter().enumerate() {
        for &segment in segments {
            match latest_of_job.get(&segment.job).map(|&bar| &mut bars[bar]) {
                Some(bar) if has_gangs && bar.machines.end == machine => bar.machines.end += 1,
                _ => {
                    if bars.len() == room {
                        return None;
                    }
                    latest_of_job.insert(segment.job, bars.len());
                    let machines = machine..machine + 1;
                    bars.push(Bar { segment, machines });
                }
            }
        }
    }
    Some(bars)
}

pub(super) fn draw(svg: &mut Svg, chart: &Chart, rows: &Rows, bars: &[Bar]) -> Palette {
    let palette = Palette::fit(bars.iter().map(|bar| bar.segment.speed));
    for row in 0..rows.count {
        svg.rect(inset(rows, rows.row(row)), IDLE);
    }
    for outage in chart.outages() {
        let tooltip = format!("outage: {}", during(chart, outage.start, outage.end));
        let area = place(chart, rows, outage.machines, outage.start, outage.end);
        svg.rect_with_tooltip(area, OUTAGE, &tooltip);
    }
    let mut gangs = BTreeMap::<usize, Vec<Area>>::new();
    for Bar { segment, machines } in bars {
        let area = place(chart, rows, machines.clone(), segment.start, segment.end);
        let shade = palette.shade(segment.speed);
        let name = printable(chart.names.job(segment.job), LONGEST_NAME);
        let tooltip = format!("{name}: {}", describe(chart, segment));
        svg.rect_with_tooltip(area, &Palette::colour(shade), &tooltip);
        if let Some(label) = label(area, &name) {
            let ink = Palette::ink(shade);
            svg.text(area.x(0.5), area.baseline(), Anchor::Middle, ink, &label);
        }
        if gang_width(chart, segment).is_some() {
            gangs.entry(segment.job).or_default().push(area);
        }
    }
    gangs.values().for_each(|blocks| outline(svg, blocks));
    palette
}

/// How many machines the segment's job runs on in step, if on several.
fn gang_width(chart: &Chart, segment: &Segment) -> Option<usize> {
    let width = chart.problem.jobs[segment.job].max_parallelism;
    (chart.schedule.solver == Solver::Batch && width > 1).then_some(width)
}

/// One path around a gang. Where its machines are not neighbours, a line ties its blocks together.
fn outline(svg: &mut Svg, blocks: &[Area]) {
    let mut data = String::new();
    for block in blocks {
        let [left, top, right, bottom] =
            [block.left, block.top, block.right(), block.bottom()].map(px);
        if !data.is_empty() {
            data += &format!("V{top}");
        }
        data += &format!("M{left} {top}H{right}V{bottom}H{left}zM{left} {bottom}");
    }
    // A thin block would be all outline.
    let width = px((blocks[0].width / 12.0).clamp(0.2, 1.5));
    let paint = format!(
        r#"class="gang" fill="none" stroke="{INK}" stroke-width="{width}" pointer-events="none""#
    );
    svg.path(&data, &paint);
}

fn describe(chart: &Chart, segment: &Segment) -> String {
    let (when, speed) = (
        during(chart, segment.start, segment.end),
        figure(segment.speed),
    );
    let mut text = format!("{when} at speed {speed}");
    if let Some(label) = chart.names.label(segment.job, segment.speed) {
        text += &format!(" ({})", printable(label, LONGEST_LABEL));
    }
    if let Some(width) = gang_width(chart, segment) {
        text += &format!(" on {}", counted(width, "machine"));
    }
    text
}

fn during(chart: &Chart, start: f64, end: f64) -> String {
    let [start, end] = [start, end].map(|time| chart.time.describe(time));
    format!("{start} to {end}")
}

/// A band of rows, less the space between rows. One machine of very many can still be seen.
fn inset(rows: &Rows, band: Area) -> Area {
    let margin = (rows.band(0..1).height / 12.0).min(2.0);
    Area {
        top: band.top + margin,
        height: (band.height - 2.0 * margin).max(0.5),
        ..band
    }
}

/// A wide bar leaves a gap before the next; a thin one is widened until it can be seen.
fn place(chart: &Chart, rows: &Rows, machines: Range<usize>, start: f64, end: f64) -> Area {
    let track = inset(rows, rows.band(machines));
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
