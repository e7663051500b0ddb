//! `slackwatt solve`.

use super::console;
use super::failure::{Exit, Failure};
use super::input::{Input, Loaded};
use super::output::Printer;
use super::summary::Summary;
use crate::render::{Csv, View};
use crate::solver::as_planned;
use crate::wire::Request;
use crate::words::counted;
use crate::{OnInfeasible, Schedule};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    /// What POST /v1/solve answers
    Json,
    /// A row for each segment and sleep, with dates and money where the units are known
    Csv,
    /// A Gantt chart, as POST /v1/gantt draws it
    Svg,
    /// Energy, bill, saving, proof and the tightest jobs
    Summary,
}

pub(super) fn solve(input: &Input, format: Option<Format>, view: &View) -> Result<(), Failure> {
    let output = &input.output;
    let format = format.unwrap_or_else(|| output.format(Format::Summary, Format::Json));
    if format != Format::Svg && (view.zoom.is_some() || view.width.is_some()) {
        let message = "--zoom and --width are for the chart; add --format svg";
        return Err(Failure::new(Exit::BadInput, message));
    }
    match format {
        Format::Json => {
            print(input, Format::Json, view).map_err(|failure| output.print_document(failure))
        }
        format => print(input, format, view),
    }
}

fn print(input: &Input, format: Format, view: &View) -> Result<(), Failure> {
    let Loaded {
        mut request,
        sources,
        basis,
    } = input.load()?;
    match format {
        Format::Json => {}
        Format::Csv => request.set_segments(!input.flags.overrides.no_segments),
        Format::Svg => request.set_segments_for_chart(view),
        Format::Summary => request.set_segments(false),
    }
    let failure = |refusal| input.failure(&refusal, &sources, &basis);
    let activity = format!("Solving {}", counted(request.problem.jobs.len(), "job"));
    let schedule = console::with_progress(activity, || request.solve()).map_err(failure)?;
    match format {
        Format::Json => {
            let answer = request.answer(&schedule).map_err(failure)?;
            input.output.open()?.chunks(&answer)
        }
        Format::Svg => {
            let view = View {
                basis,
                ..view.clone()
            };
            let chart = request.gantt(&schedule, &view).map_err(failure)?;
            input.output.open()?.line(chart)
        }
        Format::Csv => print_csv(&mut input.output.open()?, &request, &schedule),
        Format::Summary => Summary::new(&request, &schedule, basis)
            .print(&mut input.output.open()?, input.flags.overrides.effort),
    }
}

fn print_csv(printer: &mut Printer, request: &Request, schedule: &Schedule) -> Result<(), Failure> {
    if !schedule.unscheduled.is_empty() {
        let dropped = counted(schedule.unscheduled.len(), "job");
        console::remark(
            "note",
            &format!("dropped {dropped}; --format json lists them"),
        );
    }
    let (problem, options) = (&request.problem, &request.options);
    let csv = Csv {
        problem: &as_planned(problem, options, schedule),
        schedule,
        names: request,
        has_lateness: options.on_infeasible == OnInfeasible::Late
            || problem.now.is_some()
            || schedule.jobs.iter().any(|plan| plan.lateness.is_some()),
    };
    printer.print(|output| {
        if options.segments {
            csv.segments(output)
        } else {
            csv.jobs(output)
        }
    })
}
