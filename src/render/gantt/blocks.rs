//! The machines as rows, with each job an outlined block on them.

use std::collections::BTreeMap;

use super::block::{Block, Piece};
use super::canvas::{Canvas, Key};
use super::chart::Chart;
use super::rows::Rows;
use super::svg::{ASLEEP, INK, LATE, OUTAGE, Svg};
use crate::Error;

/// Beyond this many in view, outages included, blocks would be too thin to tell apart.
pub(crate) const MOST_BLOCKS: usize = 2_500;
/// Bounds the picture's size where jobs are often preempted, or machines often sleep.
const MOST_PIECES: usize = 6_000;

/// By job, its pieces in view.
pub(super) struct Blocks(BTreeMap<usize, Vec<Piece>>);

impl Blocks {
    /// `None` if the schedule names no machines, or there is no room for what is in view.
    pub fn of(chart: &Chart) -> Result<Option<Self>, Error> {
        let machines = &chart.schedule.machines;
        let outages = chart.outages().count();
        let is_crowded = outages > MOST_BLOCKS || chart.sleeps_in_view().count() > MOST_PIECES;
        if machines.len() != chart.problem.machine_count() || is_crowded {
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
        let (machines, mut keys) = (chart.problem.machine_count(), chart.speed_keys());
        if self.0.keys().any(|&job| chart.is_running(job)) {
            keys.push(Key::Fill(INK.to_owned(), "already running".to_owned()));
        }
        if self.0.keys().any(|&job| chart.lateness(job).is_some()) {
            keys.push(Key::Line(LATE, "late".to_owned()));
        }
        let area = canvas.plot("Jobs by machine and speed", &keys, Rows::height(machines));
        let (svg, rows) = (&mut canvas.svg, Rows { area, machines });
        rows.draw(svg, chart.names);
        chart.time.rule(svg, area);
        if !chart.sleeps.is_empty() {
            // Smoothed edges would show as seams between neighbouring machines.
            let paint = r#"class="asleep" shape-rendering="crispEdges""#;
            svg.group(paint, None, |svg| draw_sleeps(svg, chart, &rows));
        }
        for outage in chart.outages() {
            let tooltip = format!("outage: {}", chart.time.describe(outage.start, outage.end));
            let area = rows.place(&outage.machines, &chart.time, outage.start, outage.end);
            svg.rect_with_tooltip(area.at_least_a_pixel(), OUTAGE, &tooltip);
        }
        let blocks: Vec<_> = (self.0.iter())
            .map(|(&job, pieces)| Block::new(chart, &rows, job, pieces))
            .collect();
        let has_room_for_details = self.0.values().map(Vec::len).sum::<usize>() <= MOST_BLOCKS;
        for block in &blocks {
            block.fill(svg, has_room_for_details);
        }
        // After all the fills, which would cover half of a neighbour's outline.
        let paint =
            format!(r#"fill="none" stroke="{INK}" stroke-linecap="square" pointer-events="none""#);
        svg.group(&paint, None, |svg| {
            blocks.iter().for_each(|block| block.outline(svg));
        });
        blocks.iter().for_each(|block| block.label(svg));
    }
}

fn draw_sleeps(svg: &mut Svg, chart: &Chart, rows: &Rows) {
    for rest in chart.sleeps_in_view() {
        let tooltip = format!("asleep: {}", chart.time.describe(rest.start, rest.end));
        let machines = rest.machines.start as usize..rest.machines.end as usize;
        let area = rows.place(&machines, &chart.time, rest.start, rest.end);
        svg.rect_with_tooltip(area, ASLEEP, &tooltip);
    }
}
