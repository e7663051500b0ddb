//! What a scheduler recorded of one run, and the job that its columns agree on.
//!
//! End − Start = Elapsed + Suspended. Where that fails, the durations hold: unlike dates, they
//! do not depend on a zone.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::{Assumption, LoggedJob, Skip, Submission, Tally};
use crate::import::per::Per;
use crate::import::text::value::{CENTRAL_EUROPE, HOUR, Readings};

/// Slurm rounds each of its figures to a second by itself.
const ROUNDING: f64 = 1.0;
/// The clocks of most clusters change on the same days as those of one of these.
const CHANGING_ZONES: [&str; 3] = [CENTRAL_EUROPE, "America/New_York", "Australia/Sydney"];
const UNFINISHED: [&str; 6] = ["running", "run", "suspended", "r", "s", "stopped"];
/// No job runs for ten years. Such a figure is the difference from a time that was never set.
const LONGEST_RUN: f64 = 10.0 * 365.0 * 24.0 * HOUR;

#[derive(Clone, Copy)]
pub struct Figure {
    pub value: f64,
    /// Whether it is neither rounded nor open to another reading.
    pub is_exact: bool,
}

impl Figure {
    pub fn exact(value: f64) -> Self {
        Self {
            value,
            is_exact: true,
        }
    }
}

pub struct RecordedRun<'a> {
    pub line: usize,
    pub id: String,
    /// Whether rows with this id are surely of one job.
    pub has_unique_id: bool,
    pub cluster: Option<String>,
    pub state: &'a str,
    pub submit: Option<Readings>,
    pub eligible: Option<Readings>,
    pub start: Option<Readings>,
    pub end: Option<Readings>,
    /// Whether the log has the column, so that a job without the time has not come that far.
    pub logs_start: bool,
    pub logs_end: bool,
    pub zone_is_assumed: bool,
    pub elapsed: Option<Figure>,
    pub suspended: Option<f64>,
    pub time_limit: Option<f64>,
    /// These two count the machines that `--per` names.
    pub allocated: Option<Figure>,
    pub requested: Option<Figure>,
    pub has_gpus: bool,
    /// These are noted only if the run becomes a job.
    pub assumed: Vec<Assumption>,
}

impl RecordedRun<'_> {
    pub fn job(mut self, per: Per, tally: &mut Tally) -> Result<LoggedJob, Skip> {
        let is_state = |state: &&str| self.state.eq_ignore_ascii_case(state);
        if UNFINISHED.iter().any(is_state) {
            return Err(Skip::StillRunning);
        }
        let (start, end) = self.start_and_end()?;
        let (run_time, suspended) = self.lengths(start, end)?;
        if run_time + suspended > LONGEST_RUN {
            return Err(Skip::OddTimes);
        }
        let width = self
            .allocated
            .or(self.requested)
            .ok_or(Skip::lacking(per))?;
        self.assume_if(self.allocated.is_none(), Assumption::RequestedProcessors);
        self.assume_if(!width.is_exact, Assumption::Rough);
        self.assume_if(self.has_gpus && per != Per::Gpu, Assumption::Gpus);
        let release = self.release(start);
        self.assumed.sort();
        self.assumed.dedup();
        for &assumption in &self.assumed {
            tally.assume(assumption, &self.id);
        }
        Ok(LoggedJob {
            line: self.line,
            submission: self.has_unique_id.then_some(Submission {
                time: self.submit.and_then(Readings::only),
                cluster: self.cluster,
            }),
            id: self.id,
            release,
            start,
            run_time,
            suspended,
            width: width.value as usize,
            time_limit: self.time_limit.filter(|&limit| limit > 0.0),
        })
    }

    fn assume_if(&mut self, condition: bool, assumption: Assumption) {
        if condition {
            self.assumed.push(assumption);
        }
    }

    /// Where times have two readings, this takes the first pair that is in order, agrees best with
    /// the durations, and starts after the submission.
    fn start_and_end(&mut self) -> Result<(f64, Option<f64>), Skip> {
        let times = [self.submit, self.eligible, self.start, self.end];
        let is_repeated = times.iter().flatten().any(|time| time.only().is_none());
        self.assume_if(is_repeated, Assumption::RepeatedHour);
        let span = self
            .elapsed
            .map(|it| it.value + self.suspended.unwrap_or(0.0));
        let starts = match self.logs_start {
            true => self.start,
            false => self.end.map(|end| end.moved_by(-span.unwrap_or(0.0))),
        };
        let starts = starts.ok_or(Skip::NeverRan)?.both();
        let ends = self.end.map_or([None; 2], |ends| ends.both().map(Some));
        let misfit = |&(start, end): &(f64, Option<f64>)| {
            let is_backwards = end.is_some_and(|end| end < start);
            let error = end
                .zip(span)
                .map(|(end, span)| (end - start - span).abs() as u64);
            let is_early = self.submit.is_some_and(|submit| start < submit.earlier);
            (is_backwards, error, is_early)
        };
        let pairs = starts
            .into_iter()
            .flat_map(|start| ends.map(|end| (start, end)));
        pairs.min_by_key(misfit).ok_or(Skip::NeverRan)
    }

    /// The run time, and the time suspended.
    fn lengths(&mut self, start: f64, end: Option<f64>) -> Result<(f64, f64), Skip> {
        let stated = self.suspended.unwrap_or(0.0);
        let (run_time, suspended) = match (self.elapsed, end) {
            (Some(elapsed), _) if elapsed.is_exact && elapsed.value == 0.0 => {
                return Err(Skip::NeverRan);
            }
            (_, None) if self.logs_end && self.state.is_empty() => return Err(Skip::StillRunning),
            (None, None) => return Err(Skip::NoRunTime),
            (Some(elapsed), None) => {
                self.assume_if(!elapsed.is_exact, Assumption::Rough);
                self.assume_if(self.suspended.is_none(), Assumption::Unbroken);
                (elapsed.value, stated)
            }
            (Some(elapsed), Some(end)) if elapsed.is_exact => (
                elapsed.value,
                self.time_suspended(elapsed.value, start, end),
            ),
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
        let release = readings
            .both()
            .into_iter()
            .rfind(|&release| release <= start);
        self.assume_if(release.is_none(), Assumption::EarlyStart);
        release.unwrap_or(start)
    }
}

/// Whether the clocks change somewhere between these local times, which were read as UTC.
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
