//! The machines as rows, with each job an outlined block on them.

use std::collections::BTreeMap;
use std::ops::Range;

use super::canvas::Canvas;
use super::chart::Chart;
use super::palette::Palette;
use super::rows::Rows;
use super::svg::{Anchor, Area, INK, OUTAGE, Svg, px};
use super::{outline, text};
use crate::render::words::{counted, figure, printable};
use crate::{Error, Segment, Solver};

/// Beyond this many in view, outages included, blocks would be too thin to tell apart.
pub(crate) const MOST_BLOCKS: usize = 2_500;
/// With these caps the picture stays within about 2 MB, whatever the names.
const MOST_PIECES: usize = 6_000;
const LONGEST_NAME: usize = 40;
const LONGEST_LABEL: usize = 16;

/// A rectangle of a job's block: a segment that is the same on some neighbouring machines.
struct Piece {
    segment: Segment,
    machines: Range<usize>,
}

/// By job, its pieces in view.
pub(super) struct Blocks(BTreeMap<usize, Vec<Piece>>);

impl Blocks {
    /// `None` if the schedule names no machines, or there is no room for what is in view.
    pub fn of(chart: &Chart) -> Result<Option<Self>, Error> {
        let machines = &chart.schedule.machines;
        let outages = chart.outages().count();
        if machines.len() != chart.problem.machine_count() || outages > MOST_BLOCKS {
            return Ok(None);
        }
        let (from, until) = chart.time.range();
        let mut pieces: Vec<Piece> = Vec::new();
        // By job and start, the piece that a segment on the next machine may add to.
        let mut latest = BTreeMap::<(usize, u64), usize>::new();
        for (machine, segments) in machines.iter().enumerate() {
            chart.stop.check()?;
            let later = &segments[segments.partition_point(|segment| segment.end <= from)..];
            for &segment in later.iter().take_while(|segment| segment.start < until) {
                let key = (segment.job, segment.start.to_bits());
                match latest.get(&key).map(|&piece| &mut pieces[piece]) {
                    Some(piece) if piece.machines.end == machine && piece.segment == segment => {
                        piece.machines.end += 1;
                    }
                    _ => {
                        latest.insert(key, pieces.len());
                        let machines = machine..machine + 1;
                        pieces.push(Piece { segment, machines });
                    }
                }
                if pieces.len() > MOST_PIECES {
                    return Ok(None);
                }
            }
        }
        let mut by_job = BTreeMap::<_, Vec<_>>::new();
        for piece in pieces {
            by_job.entry(piece.segment.job).or_default().push(piece);
        }
        Ok((by_job.len() + outages <= MOST_BLOCKS).then_some(Self(by_job)))
    }

    pub fn draw(&self, canvas: &mut Canvas, chart: &Chart) {
        let machines = chart.problem.machine_count();
        let area = canvas.plot(
            "Jobs by machine and speed",
            &chart.speed_keys(),
            Rows::height(machines),
        );
        let (svg, rows) = (&mut canvas.svg, Rows { area, machines });
        rows.draw(svg, chart.names);
        chart.time.rule(svg, area);
        for outage in chart.outages() {
            let tooltip = format!("outage: {}", chart.time.describe(outage.start, outage.end));
            let area = place(chart, &rows, outage.machines, outage.start, outage.end);
            svg.rect_with_tooltip(visible(area), OUTAGE, &tooltip);
        }
        let placed = |Piece { segment, machines }: &Piece| {
            place(chart, &rows, machines.clone(), segment.start, segment.end)
        };
        let has_room_for_details = self.0.values().map(Vec::len).sum::<usize>() <= MOST_BLOCKS;
        for pieces in self.0.values() {
            let areas: Vec<Area> = pieces.iter().map(placed).collect();
            fill(svg, chart, pieces, &areas, has_room_for_details);
        }
        // After all the fills, which would cover half of a neighbour's outline.
        let paint =
            format!(r#"fill="none" stroke="{INK}" stroke-linecap="square" pointer-events="none""#);
        svg.group(&paint, None, |svg| {
            for pieces in self.0.values() {
                // A thin block would be all outline.
                let sizes = pieces
                    .iter()
                    .map(placed)
                    .map(|area| area.width.min(area.height));
                let width = px((sizes.fold(0.0, f64::max) / 8.0).clamp(0.2, 0.8));
                let paint = format!(r#"class="job" stroke-width="{width}""#);
                svg.path(&outline::around(pieces.iter().map(placed)), &paint);
            }
        });
    }
}

/// Colours and names a job's pieces. With `details` each has its own tooltip; else they share one.
fn fill(svg: &mut Svg, chart: &Chart, pieces: &[Piece], areas: &[Area], details: bool) {
    let name = printable(chart.names.job(pieces[0].segment.job), LONGEST_NAME);
    let tooltip = |pieces| format!("{name}: {}", describe(chart, pieces));
    let shared = (!details).then(|| tooltip(pieces));
    // Smoothed edges would show as seams between the pieces.
    svg.group(
        r#"shape-rendering="crispEdges""#,
        shared.as_deref(),
        |svg| {
            for (piece, &area) in pieces.iter().zip(areas) {
                let shade = chart.palette.shade(piece.segment.job, piece.segment.speed);
                let (area, colour) = (visible(area), Palette::colour(shade));
                if details {
                    svg.rect_with_tooltip(area, &colour, &tooltip(std::slice::from_ref(piece)));
                } else {
                    svg.rect(area, &colour);
                }
            }
        },
    );
    label(svg, &name, areas);
}

/// Names a job on its largest piece, and on those with room that touch none named before.
fn label(svg: &mut Svg, name: &str, areas: &[Area]) {
    let mut areas: Vec<Area> = areas
        .iter()
        .copied()
        .filter(|area| area.height >= 12.0)
        .collect();
    areas.sort_by(|a, b| (b.width * b.height).total_cmp(&(a.width * a.height)));
    let mut named: Vec<Area> = Vec::new();
    for area in areas {
        let is_apart = named.iter().all(|other| !other.touches(area));
        if is_apart && let Some(label) = text::cut_to_fit(name, area.width - 3.0) {
            svg.text(area.x(0.5), area.baseline(), Anchor::Middle, INK, &label);
            named.push(area);
        }
    }
}

/// When and how fast some pieces of one job run.
fn describe(chart: &Chart, pieces: &[Piece]) -> String {
    let least = |of: fn(&Segment) -> f64| {
        pieces
            .iter()
            .map(|piece| of(&piece.segment))
            .fold(f64::INFINITY, f64::min)
    };
    let most = |of: fn(&Segment) -> f64| {
        pieces
            .iter()
            .map(|piece| of(&piece.segment))
            .fold(f64::NEG_INFINITY, f64::max)
    };
    let job = pieces[0].segment.job;
    let speed = |speed| match chart.names.label(job, speed) {
        Some(label) => format!("{} ({})", figure(speed), printable(label, LONGEST_LABEL)),
        None => figure(speed),
    };
    let when = chart
        .time
        .describe(least(|segment| segment.start), most(|segment| segment.end));
    let (slowest, fastest) = (
        least(|segment| segment.speed),
        most(|segment| segment.speed),
    );
    let mut text = format!("{when} at speed {}", speed(slowest));
    if fastest > slowest {
        text += &format!(" to {}", figure(fastest));
    }
    let machines = match pieces {
        _ if chart.schedule.solver == Solver::Batch => chart.problem.jobs[job].max_parallelism,
        [piece] => piece.machines.len(),
        _ => return text,
    };
    if machines > 1 {
        text += &format!(" on {}", counted(machines, "machine"));
    }
    text
}

fn place(chart: &Chart, rows: &Rows, machines: Range<usize>, start: f64, end: f64) -> Area {
    let band = rows.band(machines);
    let [left, right] = [start, end].map(|time| px(band.x(chart.time.fraction(time))));
    let [top, bottom] = [band.top, band.bottom()].map(px);
    Area {
        left,
        top,
        width: right - left,
        height: bottom - top,
    }
}

/// However brief a job is, and on however few of the machines, it gets a pixel.
fn visible(area: Area) -> Area {
    Area {
        width: area.width.max(1.0),
        height: area.height.max(1.0),
        ..area
    }
}
