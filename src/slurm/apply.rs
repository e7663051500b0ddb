//! Makes the calls, while the queue moves on.

use std::collections::HashMap;

use super::backstop::Removal;
use super::call::Call;
use super::change::Change;
use super::error::Error;
use super::read::{Job, QueueReader, Reservation, State};
use super::report::{Report, Row};
use super::tools::Tools;
use crate::policy::Time;

/// Slurm has no conditional update, so a job is compared with a reading at most this old.
const FRESH: Time = 1;

/// Makes the report's calls, and marks each row with what came of them. Returns Slurm's refusals,
/// but for those about jobs that have started or gone meanwhile.
pub(crate) fn apply(tools: &dyn Tools, report: &mut Report) -> Result<Vec<String>, Error> {
    let mut session = Session {
        tools,
        reader: report.reader,
        queue: None,
        refusals: Vec::new(),
    };
    // These go first, since their nodes and their names may be needed for new backstops.
    for removal in &report.removals {
        session.remove(removal)?;
    }
    for row in &mut report.rows {
        session.carry_out(row)?;
    }
    Ok(session.refusals)
}

struct Session<'a> {
    tools: &'a dyn Tools,
    reader: QueueReader,
    /// When the whole queue was read, and its jobs. That happens only once; when the reading has
    /// aged, jobs are read one by one.
    queue: Option<(Time, HashMap<String, Job>)>,
    refusals: Vec<String>,
}

impl Session<'_> {
    fn carry_out(&mut self, row: &mut Row) -> Result<(), Error> {
        let Some(change) = &row.change else {
            return Ok(());
        };
        let current = self.recent(&change.job.id)?;
        if !self.is_as_planned(current, &change.job) {
            return Ok(());
        }
        if let Some(call) = &change.reserving
            && refusal(call.make(self.tools))?.is_some()
        {
            // Slurm refuses whenever the nodes are taken, so this is no fault.
            if let Some(fallback) = row.fallback.take() {
                *row = *fallback;
                return self.carry_out(row);
            }
            return Ok(());
        }
        row.is_applied = self.change(change)?;
        Ok(())
    }

    /// Returns whether the job was changed. If not, the next pass removes its new backstop.
    fn change(&mut self, change: &Change) -> Result<bool, Error> {
        let tools = self.tools;
        if let Some((call, cleared)) = &change.clearing {
            if !self.succeeds(change, call.make(tools))? {
                return Ok(false);
            }
            let current = self.reader.one(tools, &change.job.id)?;
            if !self.is_as_planned(current, cleared) {
                return Ok(false);
            }
        }
        if !self.succeeds(change, Call::make_together(&change.main, tools))? {
            return Ok(false);
        }
        if let Some(receipt) = &change.receipt {
            self.succeeds(change, receipt.make(tools))?;
        }
        if let Some(removal) = &change.removal {
            self.remove(removal)?;
        }
        Ok(true)
    }

    fn remove(&mut self, removal: &Removal) -> Result<(), Error> {
        // A job may have ended meanwhile. Only the deletion shows whether that matters.
        for call in &removal.detaching {
            refusal(call.make(self.tools))?;
        }
        if let Some(complaint) = refusal(removal.deletion.make(self.tools))? {
            let remaining = Reservation::read_all(self.tools, 0)?;
            if remaining.iter().any(|left| left.name == removal.name) {
                let name = &removal.name;
                self.refusals.push(format!("backstop {name}: {complaint}"));
            }
        }
        Ok(())
    }

    /// Keeps a refusal for the operator, unless the call only came too late.
    fn succeeds(&mut self, change: &Change, result: Result<(), Error>) -> Result<bool, Error> {
        let Some(complaint) = refusal(result)? else {
            return Ok(true);
        };
        if let Some(job) = self.reader.one(self.tools, &change.job.id)? {
            // An update that came too late still writes its record. So a job that runs without
            // one was started by our release, after a refusal.
            let ran_unplanned = change.receipt.is_some() && job.record().is_none();
            if job.state == State::Pending || ran_unplanned {
                self.refusals.push(format!("job {}: {complaint}", job.id));
            }
        }
        Ok(false)
    }

    fn recent(&mut self, id: &str) -> Result<Option<Job>, Error> {
        if self.queue.is_none() {
            let jobs = self.reader.all(self.tools)?.into_iter();
            let jobs = jobs.map(|job| (job.id.clone(), job)).collect();
            self.queue = Some((self.tools.now(), jobs));
        }
        match &self.queue {
            Some((read_at, jobs)) if (self.tools.now() - read_at).abs() <= FRESH => {
                Ok(jobs.get(id).cloned())
            }
            _ => self.reader.one(self.tools, id),
        }
    }

    /// Whether the job still waits, and nobody has changed what its plan rests on.
    fn is_as_planned(&self, current: Option<Job>, planned: &Job) -> bool {
        let Some(job) = current else {
            return false;
        };
        let now = self.tools.now();
        let future_start = |job: &Job| job.eligible.filter(|&start| start > now);
        job.state == planned.state
            && job.hold == planned.hold
            && job.limit == planned.limit
            && job.deadline == planned.deadline
            && job.nodes == planned.nodes
            && job.nice == planned.nice
            && future_start(&job) == future_start(planned)
            && job.partitions == planned.partitions
            && job.comment == planned.comment
            && job.admin_comment == planned.admin_comment
    }
}

/// Slurm's complaint, if it refused a call. A program that hangs ends the pass.
fn refusal(result: Result<(), Error>) -> Result<Option<String>, Error> {
    match result {
        Ok(()) => Ok(None),
        Err(Error::Failed(complaint)) => Ok(Some(complaint)),
        Err(error) => Err(error),
    }
}
