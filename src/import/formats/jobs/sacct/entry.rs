//! What Slurm recorded of one run, and the job that its columns agree on.
//!
//! End − Start = Elapsed + Suspended. Where that fails, the durations hold: unlike dates, they
//! do not depend on a zone.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::steps::is_cut;
use crate::import::formats::jobs::log::{Assumption, LoggedJob, Skip, Submission, Tally};
use crate::import::text::value::CENTRAL_EUROPE;

const HOUR: f64 = 3600.0;
/// Slurm rounds each of its figures to a second by itself.
const ROUNDING: f64 = 1.0;
/// The clocks of most clusters change on the same days as those of one of these.
const CHANGING_ZONES: [&str; 3] = [CENTRAL_EUROPE, "America/New_York", "Australia/Sydney"];
const UNFINISHED: [&str; 5] = ["running", "suspended", "r", "s", "stopped"];

/// The earlier and the later reading of a time, which differ only as the clocks go back.
pub type Moment = [f64; 2];

#[derive(Clone, Copy)]
pub struct Figure {
    pub value: f64,
    /// Whether it is neither rounded nor open to another reading.
    pub is_exact: bool,
}

pub struct Entry<'a> {
    pub line: usize,
    pub id: String,
    pub cluster: Option<String>,
    pub state: &'a str,
    pub submit: Option<Moment>,
    pub eligible: Option<Moment>,
    pub start: Option<Moment>,
    pub end: Option<Moment>,
    /// Whether the log has the column, so that a job without the time has not come that far.
    pub logs_start: bool,
    pub logs_end: bool,
    pub zone_is_assumed: bool,
    pub elapsed: Option<Figure>,
    pub suspended: Option<f64>,
    pub time_limit: Option<f64>,
    pub allocated: Option<Figure>,
    pub requested: Option<Figure>,
    /// These are noted only if the entry becomes a job.
    pub assumed: Vec<Assumption>,
}

impl Entry<'_> {
    pub fn job(mut self, tally: &mut Tally) -> Result<LoggedJob, Skip> {
        if UNFINISHED
            .iter()
            .any(|state| self.state.eq_ignore_ascii_case(state))
        {
            return Err(Skip::StillRunning);
        }
        let (start, end) = self.start_and_end()?;
        let (run_time, suspended) = self.lengths(start, end)?;
        let processors = self
            .allocated
            .or(self.requested)
            .ok_or(Skip::NoProcessors)?;
        self.assume_if(self.allocated.is_none(), Assumption::RequestedProcessors);
        self.assume_if(!processors.is_exact, Assumption::Rough);
        let release = self.release(start);
        self.assumed.sort();
        self.assumed.dedup();
        for &assumption in &self.assumed {
            tally.assume(assumption, &self.id);
        }
        Ok(LoggedJob {
            line: self.line,
            submission: (!is_cut(&self.id)).then_some(Submission {
                time: self
                    .submit
                    .filter(|[earlier, later]| earlier == later)
                    .map(|[time, _]| time),
                cluster: self.cluster,
            }),
            id: self.id,
            release,
            start,
            run_time,
            suspended,
            processors: processors.value as usize,
            time_limit: self.time_limit.filter(|&limit| limit > 0.0),
        })
    }

    fn assume_if(&mut self, condition: bool, assumption: Assumption) {
        self.assumed.extend(condition.then_some(assumption));
    }

    /// Of the readings that come in order, the first that agrees best with the durations.
    fn start_and_end(&mut self) -> Result<(f64, Option<f64>), Skip> {
        let times = [self.submit, self.eligible, self.start, self.end];
        let is_repeated = times
            .iter()
            .flatten()
            .any(|[earlier, later]| earlier != later);
        self.assume_if(is_repeated, Assumption::RepeatedHour);
        let span = self
            .elapsed
            .map(|elapsed| elapsed.value + self.suspended.unwrap_or(0.0));
        let before_end = || Some(self.end?.map(|end| end - span.unwrap_or(0.0)));
        let starts = if self.logs_start {
            self.start
        } else {
            before_end()
        };
        let starts = starts.ok_or(Skip::NeverRan)?;
        let ends = self.end.map_or([None; 2], |ends| ends.map(Some));
        let misfit = |&(start, end): &(f64, Option<f64>)| {
            let is_early = self.submit.is_some_and(|[submit, _]| start < submit);
            let length = end.map_or(0.0, |end| end - start);
            let error = span
                .filter(|_| end.is_some())
                .map_or(0.0, |span| (length - span).abs());
            (length < 0.0, error as u64, is_early)
        };
        let readings = starts
            .into_iter()
            .flat_map(|start| ends.map(|end| (start, end)));
        readings.min_by_key(misfit).ok_or(Skip::NeverRan)
    }

    /// The run time, and the time suspended.
    fn lengths(&mut self, start: f64, end: Option<f64>) -> Result<(f64, f64), Skip> {
        let stated = self.suspended.unwrap_or(0.0);
        let (run_time, suspended) = match (self.elapsed, end) {
            (
                Some(Figure {
                    value: 0.0,
                    is_exact: true,
                }),
                _,
            ) => return Err(Skip::NeverRan),
            (_, None) if self.logs_end && self.state.is_empty() => return Err(Skip::StillRunning),
            (None, None) => return Err(Skip::NoRunTime),
            (Some(elapsed), None) => {
                self.assume_if(!elapsed.is_exact, Assumption::Rough);
                self.assume_if(self.suspended.is_none(), Assumption::Unbroken);
                (elapsed.value, stated)
            }
            (
                Some(Figure {
                    value,
                    is_exact: true,
                }),
                Some(end),
            ) => (value, self.time_suspended(value, start, end)),
            (_, Some(end)) if end - start < stated => return Err(Skip::EndsEarly),
            (elapsed, Some(end)) => {
                let run_time = end - start - stated;
                let differs =
                    elapsed.is_some_and(|elapsed| (elapsed.value - run_time).abs() > ROUNDING);
                self.assume_if(differs, Assumption::UnclearElapsed);
                (run_time, stated)
            }
        };
        self.assume_if(
            suspended > 0.0 && self.suspended.is_some(),
            Assumption::Suspended,
        );
        (run_time > 0.0)
            .then_some((run_time, suspended))
            .ok_or(Skip::NeverRan)
    }

    fn time_suspended(&mut self, run_time: f64, start: f64, end: f64) -> f64 {
        let (gap, stated) = (end - start - run_time, self.suspended.unwrap_or(0.0));
        let excess = (gap - stated).abs();
        if excess <= ROUNDING {
            return if stated > 0.0 { gap.max(0.0) } else { 0.0 };
        }
        let (assumption, suspended) = if self.zone_is_assumed
            && (excess - HOUR).abs() <= ROUNDING
            && clocks_change(start, end)
        {
            (Assumption::ClockChange, stated)
        } else if self.suspended.is_none() && gap > 0.0 {
            (Assumption::Gap, gap)
        } else {
            (Assumption::OtherEnd, stated.min(gap.max(0.0)))
        };
        self.assumed.push(assumption);
        suspended
    }

    fn release(&mut self, start: f64) -> f64 {
        let Some(readings) = self.eligible.or(self.submit) else {
            self.assumed.push(Assumption::NoSubmitTime);
            return start;
        };
        let release = readings.into_iter().rfind(|&release| release <= start);
        self.assume_if(release.is_none(), Assumption::EarlyStart);
        release.unwrap_or(start)
    }
}

/// Whether they change somewhere between these local times, which were read as UTC.
fn clocks_change(start: f64, end: f64) -> bool {
    let Ok(before) = Timestamp::from_second((start - 24.0 * HOUR) as i64) else {
        return false;
    };
    let zones = CHANGING_ZONES
        .iter()
        .filter_map(|name| TimeZone::get(name).ok());
    let mut changes = zones.filter_map(|zone| Some(zone.following(before).next()?.timestamp()));
    changes.any(|change| change.as_second() as f64 <= end + 24.0 * HOUR)
}
