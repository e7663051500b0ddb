//! One job on the machines' rows: its colours, its outline and its words.

use std::ops::Range;

use super::chart::Chart;
use super::palette::{Palette, level_label};
use super::rows::Rows;
use super::svg::{Anchor, Area, INK, LATE, Svg, px};
use super::{outline, text};
use crate::words::{counted, figure, printable};
use crate::{Segment, Solver};

const LONGEST_NAME: usize = 40;
const LINE: f64 = 12.0;
/// The width of the bar at the start of a job that is already running.
const RUNNING_BAR: f64 = 4.0;

/// A rectangle of a block: a segment that is the same on some neighbouring machines.
pub(super) struct Piece {
    pub segment: Segment,
    pub machines: Range<usize>,
}

pub(super) struct Block<'a> {
    chart: &'a Chart<'a>,
    job: usize,
    name: String,
    /// Never empty.
    pieces: Vec<(&'a Piece, Area)>,
}

impl<'a> Block<'a> {
    pub fn new(chart: &'a Chart, rows: &Rows, job: usize, pieces: &'a [Piece]) -> Self {
        let placed = |piece: &'a Piece| {
            let Segment { start, end, .. } = piece.segment;
            (piece, rows.place(&piece.machines, &chart.time, start, end))
        };
        Self {
            chart,
            job,
            name: printable(chart.names.job(job), LONGEST_NAME),
            pieces: pieces.iter().map(placed).collect(),
        }
    }

    /// With `details` each piece has its own tooltip; else they share one.
    pub fn fill(&self, svg: &mut Svg, details: bool) {
        let shared = (!details).then(|| self.tooltip(&self.pieces));
        // Smoothed edges would show as seams between the pieces.
        let paint = r#"shape-rendering="crispEdges""#;
        svg.group(paint, shared.as_deref(), |svg| {
            for &(piece, area) in &self.pieces {
                let shade = self.chart.palette.shade(self.job, piece.segment.speed);
                let (seen, colour) = (area.at_least_a_pixel(), Palette::colour(shade));
                match details {
                    true => svg.rect_with_tooltip(seen, &colour, &self.tooltip(&[(piece, area)])),
                    false => svg.rect(seen, &colour),
                }
                if self.chart.is_running(self.job)
                    && piece.segment.start == self.chart.time.range().0
                {
                    let width = seen.width.min(RUNNING_BAR);
                    svg.rect(Area { width, ..seen }, INK);
                }
            }
        });
    }

    /// Takes its colour from the group that it is drawn in.
    pub fn outline(&self, svg: &mut Svg) {
        let areas = || self.pieces.iter().map(|&(_, area)| area);
        // A thin block would be all outline.
        let thickness = areas().map(|area| area.width.min(area.height));
        let width = px((thickness.fold(0.0, f64::max) / 8.0).clamp(0.2, 0.8));
        let paint = match self.chart.lateness(self.job) {
            Some(_) => format!(
                r#"class="job late" stroke="{LATE}" stroke-width="{}""#,
                px(3.0 * width)
            ),
            None => format!(r#"class="job" stroke-width="{width}""#),
        };
        svg.path(&outline::around(areas()), &paint);
    }

    /// Names the job on its largest piece with room, and on others that touch none named before.
    /// The level's label goes beneath, if the key does not list the levels.
    pub fn label(&self, svg: &mut Svg) {
        let mut pieces = self.pieces.clone();
        pieces.retain(|(_, area)| area.height >= LINE);
        pieces.sort_by(|(_, a), (_, b)| (b.width * b.height).total_cmp(&(a.width * a.height)));
        let mut named: Vec<Area> = Vec::new();
        for (piece, area) in pieces {
            let room = area.width - 3.0;
            let is_apart = named.iter().all(|other| !other.touches(area));
            let Some(name) = text::cut_to_fit(&self.name, room).filter(|_| is_apart) else {
                continue;
            };
            named.push(area);
            let wants_level = area.height >= 2.5 * LINE && !self.chart.palette.lists_levels();
            let level = self
                .level(piece.segment.speed)
                .map(|level| format!("at {level}"));
            let (x, y) = (area.x(0.5), area.baseline());
            match level.filter(|level| wants_level && text::width(level) <= room) {
                Some(level) => {
                    svg.text(x, y - 7.0, Anchor::Middle, INK, &name);
                    svg.text(x, y + 7.0, Anchor::Middle, INK, &level);
                }
                None => svg.text(x, y, Anchor::Middle, INK, &name),
            }
        }
    }

    fn level(&self, speed: f64) -> Option<String> {
        level_label(self.chart.names, self.job, speed)
    }

    /// When and how fast some of the pieces run.
    fn tooltip(&self, pieces: &[(&Piece, Area)]) -> String {
        let mut all = pieces[0].0.segment;
        let mut fastest = all.speed;
        for Segment {
            start, end, speed, ..
        } in pieces.iter().map(|(piece, _)| piece.segment)
        {
            (all.start, all.end) = (all.start.min(start), all.end.max(end));
            (all.speed, fastest) = (all.speed.min(speed), fastest.max(speed));
        }
        let speed = |speed| match self.level(speed) {
            Some(level) => format!("{} ({level})", figure(speed)),
            None => figure(speed),
        };
        let when = self.chart.time.describe(all.start, all.end);
        let mut text = format!("{}: {when} at speed {}", self.name, speed(all.speed));
        if fastest > all.speed {
            text += &format!(" to {}", speed(fastest));
        }
        let is_gang = self.chart.schedule.solver == Solver::Batch;
        let machines = match pieces {
            _ if is_gang => self.chart.problem.jobs[self.job].max_parallelism,
            [(piece, _)] => piece.machines.len(),
            _ => 1,
        };
        if machines > 1 {
            text += &format!(" on {}", counted(machines, "machine"));
        }
        if self.chart.is_running(self.job) {
            text += "; already running";
        }
        if let Some(lateness) = self.chart.lateness(self.job) {
            text += &format!("; late by {}", self.chart.names.units().length(lateness));
        }
        text
    }
}
