//! A schedule as an SVG picture: a lane for each machine, and total power beneath.
//!
//! The picture's size is bounded whatever the schedule's: a small schedule is drawn segment by
//! segment, a large one as a grid of averages.

mod axis;
mod bars;
mod columns;
mod heatmap;
mod palette;
mod power;
mod svg;

use super::words::{figure, headline, percent, printable};
use crate::{Error, Problem, Schedule, Segment, Stop};
use axis::TimeAxis;
use svg::{Anchor, Area, INK, MUTED, Svg};

const WIDTH: f64 = 960.0;
const PLOT_LEFT: f64 = 96.0;
const PLOT_WIDTH: f64 = 840.0;
const LANES_TOP: f64 = 84.0;
const POWER_HEIGHT: f64 = 96.0;
/// Beyond this, neighbouring machines share a lane.
const MOST_LANES: usize = 160;
/// Beyond this many segments and outages, bars would be too thin to tell apart.
const MOST_BARS: usize = 2_500;

/// What every part of the picture is drawn from.
struct Chart<'a> {
    problem: &'a Problem,
    schedule: &'a Schedule,
    time: TimeAxis,
    /// Where the lanes are.
    area: Area,
    machines_per_lane: usize,
    lanes: usize,
    stop: &'a Stop,
}

/// Draws `schedule`, naming jobs and machines by their positions in `problem`.
pub(crate) fn gantt<'a>(
    problem: &Problem,
    schedule: &Schedule,
    job_id: impl Fn(usize) -> &'a str,
    machine_id: impl Fn(usize) -> String,
    stop: &Stop,
) -> Result<String, Error> {
    let chart = Chart::new(problem, schedule, stop);
    let power_area = Area {
        top: chart.area.bottom() + 32.0,
        height: POWER_HEIGHT,
        ..chart.area
    };
    let (title, subtitle) = (headline(problem, schedule), chart.subtitle());
    let description = format!("Schedule of {title}: {subtitle}");
    let mut svg = Svg::new(WIDTH, power_area.bottom() + 52.0, &description);
    svg.heading(16.0, 28.0, &title);
    svg.text(16.0, 47.0, Anchor::Start, MUTED, &subtitle);

    let palette = if chart.has_room_for_bars() {
        bars::draw(&mut svg, &chart, job_id)
    } else {
        heatmap::draw(&mut svg, &chart)?
    };
    palette.draw_legend(
        &mut svg,
        chart.area.right(),
        chart.outages().next().is_some(),
    );
    chart.label_lanes(&mut svg, machine_id);
    power::draw(&mut svg, &chart, power_area)?;
    chart.time.draw(&mut svg, &[chart.area, power_area]);
    Ok(svg.finish())
}

impl<'a> Chart<'a> {
    fn new(problem: &'a Problem, schedule: &'a Schedule, stop: &'a Stop) -> Self {
        let machines = schedule.machines.len().max(1);
        let machines_per_lane = machines.div_ceil(MOST_LANES);
        let lanes = machines.div_ceil(machines_per_lane);
        let lane_height = (480 / lanes).clamp(3, 36);
        Self {
            problem,
            schedule,
            time: TimeAxis::new(problem.horizon()),
            area: Area {
                left: PLOT_LEFT,
                top: LANES_TOP,
                width: PLOT_WIDTH,
                height: (lanes * lane_height) as f64,
            },
            machines_per_lane,
            lanes,
            stop,
        }
    }

    fn subtitle(&self) -> String {
        let energy = figure(self.schedule.energy);
        match self.schedule.summary.savings.map(percent) {
            Some(savings) => format!("energy {energy}, {savings} less than at top speed"),
            None => format!("energy {energy}"),
        }
    }

    fn has_room_for_bars(&self) -> bool {
        let outages = self.outages().map(|outage| outage.machines.len());
        self.machines_per_lane == 1
            && self.schedule.summary.segments + outages.sum::<usize>() <= MOST_BARS
    }

    /// The outages, cut to the time that the chart shows.
    fn outages(&self) -> impl Iterator<Item = Outage> {
        let (first, last) = self.time.range();
        let mut next_machine = 0;
        self.problem.machines.iter().flat_map(move |group| {
            let machines = next_machine..next_machine + group.count;
            next_machine = machines.end;
            let outages = group.merged_outages().into_iter();
            outages
                .map(move |(start, end)| Outage {
                    machines: machines.clone(),
                    start: start.max(first),
                    end: end.min(last),
                })
                .filter(|outage| outage.start < outage.end)
        })
    }

    /// Visits the segments of `machines`, giving up if the stop signal is raised.
    fn for_each_segment(
        &self,
        machines: &[Vec<Segment>],
        mut visit: impl FnMut(&Segment),
    ) -> Result<(), Error> {
        for batch in machines.iter().flat_map(|segments| segments.chunks(4096)) {
            self.stop.check()?;
            batch.iter().for_each(&mut visit);
        }
        Ok(())
    }

    fn lane(&self, index: usize) -> Area {
        let height = self.area.height / self.lanes as f64;
        Area {
            top: self.area.top + index as f64 * height,
            height,
            ..self.area
        }
    }

    /// Names as many lanes as there is room for, each by its first machine.
    fn label_lanes(&self, svg: &mut Svg, machine_id: impl Fn(usize) -> String) {
        let stride = match self.lane(0).height {
            13.0.. => 1,
            height => (32.0 / height) as usize,
        };
        let machines = 0..self.schedule.machines.len();
        for machine in machines.step_by(stride * self.machines_per_lane) {
            let lane = self.lane(machine / self.machines_per_lane);
            let name = lane_name(&machine_id(machine));
            svg.text(lane.left - 8.0, lane.baseline(), Anchor::End, INK, &name);
        }
        let heading = (self.area.left - 8.0, self.area.top - 6.0);
        svg.text(heading.0, heading.1, Anchor::End, MUTED, "machine");
    }
}

/// A long name loses its middle, since the machines of a group differ only at the end.
fn lane_name(id: &str) -> String {
    match id.char_indices().nth_back(3) {
        Some((tail, _)) if id.chars().count() > 11 => {
            printable(&id[..tail], 6) + &printable(&id[tail..], 4)
        }
        _ => printable(id, 11),
    }
}

/// A stretch of time in which some neighbouring machines are down.
struct Outage {
    machines: std::ops::Range<usize>,
    start: f64,
    end: f64,
}
