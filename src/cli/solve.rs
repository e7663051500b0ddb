//! `slackwatt solve`.

use super::console;
use super::failure::Failure;
use super::input::{Input, Loaded};
use super::summary::Summary;
use crate::Schedule;
use crate::render::csv;
use crate::render::words::counted;
use crate::wire::Request;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    /// What POST /v1/solve answers
    Json,
    /// A row for each segment
    Csv,
    /// A Gantt chart, as POST /v1/gantt draws it
    Svg,
    /// Energy, bill, saving, proof and the tightest jobs
    Summary,
}

pub(super) fn solve(input: &Input, format: Option<Format>) -> Result<(), Failure> {
    match format.unwrap_or(if console::is_terminal() {
        Format::Summary
    } else {
        Format::Json
    }) {
        Format::Json => print(input, Format::Json).map_err(console::print_document),
        format => print(input, format),
    }
}

fn print(input: &Input, format: Format) -> Result<(), Failure> {
    let Loaded {
        imported,
        mut request,
    } = input.load()?;
    match format {
        Format::Json => {}
        Format::Csv => request.set_segments(!input.flags.overrides.no_segments),
        Format::Svg => request.set_segments_for_chart(),
        Format::Summary => request.set_segments(false),
    }
    let failure = |refusal| input.failure(&refusal, &imported);
    let activity = format!("Solving {}", counted(request.problem.jobs.len(), "job"));
    let schedule = console::with_progress(activity, || request.solve()).map_err(failure)?;
    match format {
        Format::Json => console::print_chunks(&request.answer(&schedule).map_err(failure)?),
        Format::Svg => console::print_line(request.gantt(&schedule).map_err(failure)?),
        Format::Csv => print_csv(&request, &schedule, !input.flags.overrides.no_segments),
        Format::Summary => {
            let summary = Summary {
                request: &request,
                schedule: &schedule,
                basis: imported.basis,
            };
            summary.print(input.flags.overrides.effort)
        }
    }
}

fn print_csv(request: &Request, schedule: &Schedule, segments: bool) -> Result<(), Failure> {
    if !schedule.unscheduled.is_empty() {
        let dropped = counted(schedule.unscheduled.len(), "job");
        console::remark(
            "note",
            &format!("dropped {dropped}; --format json lists them"),
        );
    }
    console::print(|output| {
        if segments {
            csv::segments(output, &request.problem, schedule, request)
        } else {
            csv::jobs(output, schedule, request)
        }
    })
}
