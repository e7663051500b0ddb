//! `slackwatt replay`.

mod args;
mod chart;
mod json;
mod report;
mod setup;
mod summary;

use super::console;
use super::failure::{Exit, Failure};
use super::files::reading;
use crate::policy::{HOUR, Time};
use args::Format;
pub(super) use args::{Args, EXAMPLES};
use report::Report;
use setup::Setup;

const DELAY: Time = 8 * HOUR;
const DELAYS_OF_A_CHART: [Time; 4] = [HOUR, 4 * HOUR, 8 * HOUR, 24 * HOUR];

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    args.manner.apply()?;
    args.output.check(args.flags.files().chain([&*args.log]))?;
    let format = args.format;
    let format = format.unwrap_or_else(|| args.output.format(Format::Summary, Format::Json));
    let mut delays = match (args.delay.is_empty(), format) {
        (false, _) => args.delay.clone(),
        (true, Format::Svg) => DELAYS_OF_A_CHART.to_vec(),
        (true, _) => vec![DELAY],
    };
    delays.sort_unstable();
    delays.dedup();

    let setup = reading(|files, notes| Setup::read(args, files, notes))?;
    let jobs = setup.scenario.jobs.len() * delays.len();
    let rows = console::with_bar("Replaying", jobs, |on_job| {
        setup.scenario.replay(&delays, on_job)
    });
    let rows = rows.map_err(|message| Failure::new(Exit::Failed, message))?;
    let report = Report::new(&setup, &rows);
    let mut printer = args.output.open()?;
    match format {
        Format::Summary => printer.styled(&summary::summary(&report)),
        Format::Json => printer.line(json::json(&report).to_string()),
        Format::Svg => printer.line(chart::chart(&report)),
    }
}
