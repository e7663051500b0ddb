//! Makes the calls, while the queue moves on.

use std::collections::HashMap;

use super::change::{Call, Change};
use super::read::{Job, State, queue};
use super::report::Report;
use super::tools::{Invocation, Tools};
use super::{Error, Time};

/// Slurm has no conditional update, so a job is compared with a picture at most this old.
const FRESH: Time = 1;
/// A write of this many bytes to a pipe arrives whole or not at all.
const WHOLE_WRITE: usize = if cfg!(target_os = "linux") { 4096 } else { 512 };

/// Makes the report's calls, and marks each row with what came of them. Returns Slurm's refusals,
/// but for those about jobs that have started or gone meanwhile.
pub(crate) fn apply(tools: &dyn Tools, report: &mut Report) -> Result<Vec<String>, Error> {
    let mut rows: Vec<_> = (report.rows.iter_mut())
        .filter_map(|row| Some((row.change.as_ref()?, &mut row.is_applied)))
        .collect();
    let mut failures = Vec::new();
    let mut succeeds = |change, calls: &[Call]| match run(tools, calls) {
        Ok(()) => Ok(true),
        Err(Error::Failed(refusal)) => {
            failures.push((change, refusal));
            Ok(false)
        }
        Err(error) => Err(error),
    };
    let mut watch = Watch::new(tools);
    for &(change, _) in &rows {
        if let Some((call, _)) = &change.clearing
            && watch.still_shows(&change.job)?
        {
            succeeds(change, std::slice::from_ref(call))?;
        }
    }
    watch.forget();
    for (change, is_applied) in &mut rows {
        let job = (change.clearing.as_ref()).map_or(&change.job, |(_, cleared)| cleared);
        if watch.still_shows(job)? && succeeds(change, &change.main)? {
            **is_applied = true;
            succeeds(change, change.receipt.as_slice())?;
        }
    }
    watch.forget();
    let mut refusals = Vec::new();
    for (change, error) in failures {
        if (watch.find(&change.job.id)?).is_some_and(|job| was_refused(change, job)) {
            refusals.push(format!("job {}: {error}", change.job.id));
        }
    }
    Ok(refusals)
}

/// An update that only came too late still writes its record. So a job that runs without one was
/// started by our release, after a refusal.
fn was_refused(change: &Change, job: &Job) -> bool {
    job.state == State::Pending || change.receipt.is_some() && job.record().is_none()
}

/// Several calls go to one process where they can, so that no kill of this one comes between them.
fn run(tools: &dyn Tools, calls: &[Call]) -> Result<(), Error> {
    let script = calls.iter().map(Call::line).collect::<Option<String>>();
    let script = script.filter(|script| calls.len() > 1 && script.len() <= WHOLE_WRITE);
    if script.is_some() {
        let invocation = Invocation {
            program: "scontrol",
            script,
            ..Invocation::default()
        };
        return tools.run(&invocation).map(drop);
    }
    // As in a script, a refused update does not keep the job from being released.
    let mut first_failure = Ok(());
    for call in calls {
        let result = tools.run(&Invocation::new("scontrol", &call.0));
        first_failure = first_failure.and(result.map(drop));
    }
    first_failure
}

/// The queue, read again whenever the picture has aged.
struct Watch<'a> {
    tools: &'a dyn Tools,
    jobs: HashMap<String, Job>,
    read_at: Option<Time>,
}

impl<'a> Watch<'a> {
    fn new(tools: &'a dyn Tools) -> Self {
        Self {
            tools,
            jobs: HashMap::new(),
            read_at: None,
        }
    }

    fn forget(&mut self) {
        self.read_at = None;
    }

    fn find(&mut self, id: &str) -> Result<Option<&Job>, Error> {
        if (self.read_at).is_none_or(|then| (self.tools.now() - then).abs() > FRESH) {
            let jobs = queue(self.tools)?.into_iter();
            self.jobs = jobs.map(|job| (job.id.clone(), job)).collect();
            self.read_at = Some(self.tools.now());
        }
        Ok(self.jobs.get(id))
    }

    /// Whether the job waits, and nobody has changed what its plan rests on.
    fn still_shows(&mut self, expected: &Job) -> Result<bool, Error> {
        let tools = self.tools;
        let Some(job) = self.find(&expected.id)? else {
            return Ok(false);
        };
        let now = tools.now();
        let terms = |job: &Job| {
            let start = job.eligible.filter(|&start| start > now);
            (
                job.state,
                job.hold,
                job.limit,
                job.deadline,
                job.nodes,
                start,
            )
        };
        Ok(terms(job) == terms(expected)
            && job.partitions == expected.partitions
            && job.comment == expected.comment
            && job.admin_comment == expected.admin_comment)
    }
}
