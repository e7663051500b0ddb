//! What was skipped or assumed while a log was read.

use std::collections::BTreeMap;

use crate::import::per::Per;
use crate::words::{counted, printable};

/// Why a row is not a job to schedule.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
pub enum Skip {
    #[error("job step")]
    JobStep,
    #[error("never ran")]
    NeverRan,
    #[error("still running")]
    StillRunning,
    #[error("ends before it has run")]
    EndsEarly,
    #[error("no run time")]
    NoRunTime,
    #[error("no submit time")]
    NoSubmitTime,
    #[error("no processor count")]
    NoProcessors,
    #[error("no node count")]
    NoNodes,
    #[error("no GPU")]
    NoGpus,
    #[error("times that cannot be right")]
    OddTimes,
    #[error("a whole array, whose tasks have their own rows")]
    WholeArray,
    #[error("another event than the end of a run")]
    OtherEvent,
    #[error("part of a job that has its own row")]
    Partial,
    #[error("repeats a run that another row has")]
    Repeat,
    #[error("rest of a text that spans lines")]
    Continuation,
    #[error("repeated header")]
    Header,
    #[error("above the header")]
    AboveHeader,
    #[error("not a job's row")]
    NoRow,
}

impl Skip {
    /// The reason for a job that has none of the machines that are counted.
    pub fn lacking(per: Per) -> Self {
        match per {
            Per::Cpu => Self::NoProcessors,
            Per::Node => Self::NoNodes,
            Per::Gpu => Self::NoGpus,
        }
    }
}

/// What a job's row leaves open, and how that is settled. It continues "3 jobs".
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
pub enum Assumption {
    #[error("with an unknown wait: taken to start when submitted")]
    UnknownWait,
    #[error("with no allocation on record: given the processors requested")]
    RequestedProcessors,
    #[error("logged in parts: joined, and suspended between them")]
    Parts,
    #[error("with a status of 2 to 4 and no other row: taken as whole")]
    LonePart,
    #[error("submitted at a Unix time: UnixStartTime is not added")]
    AbsoluteSubmitTime,
    #[error("with no submit time: released at the logged start")]
    NoSubmitTime,
    #[error("started before being eligible: released at the logged start")]
    EarlyStart,
    #[error("suspended for a time: due that much later, and hinted in one piece")]
    Suspended,
    #[error("with neither End nor Suspended: taken as never suspended")]
    Unbroken,
    #[error("with more time from Start to End than Elapsed: taken as suspended for the rest")]
    Gap,
    #[error("with End an hour off, as the clocks change: Elapsed is used; give --time-zone")]
    ClockChange,
    #[error("with an End that contradicts Start, Elapsed and Suspended: Elapsed is used")]
    OtherEnd,
    #[error("with an Elapsed that is not H:MM:SS and contradicts Start and End: those are used")]
    UnclearElapsed,
    #[error("with a duration that contradicts its raw column: the raw one is used")]
    RawDuration,
    #[error("with columns that disagree on the processors: the first exact one is used")]
    OtherProcessors,
    #[error("with a rounded or shortened figure: taken as written, and 01:40 as 100 seconds")]
    Rough,
    #[error("with a time in the hour that the clocks repeat: placed by the other columns")]
    RepeatedHour,
    #[error("with an id that is cut short: taken as a job of its own")]
    CutId,
    #[error("with text that looks like the cells beside it: the first that fit are used")]
    UnclearCells,
    #[error("with GPUs, which are not counted: if the power is a GPU's, give --per gpu")]
    Gpus,
}

#[derive(Default)]
pub struct Tally {
    skipped: BTreeMap<Skip, usize>,
    /// How many jobs each concerns, and the id of the first.
    assumed: BTreeMap<Assumption, (usize, String)>,
    remarks: Vec<String>,
}

impl Tally {
    pub fn skip(&mut self, reason: Skip) {
        *self.skipped.entry(reason).or_default() += 1;
    }

    pub fn assume(&mut self, assumption: Assumption, id: &str) {
        let entry = self.assumed.entry(assumption);
        entry.or_insert_with(|| (0, printable(id, 40))).0 += 1;
    }

    /// Adds a note on the whole log.
    pub fn remark(&mut self, note: impl Into<String>) {
        self.remarks.push(note.into());
    }

    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        for (reason, &rows) in &self.skipped {
            notes.push(format!("skipped {}: {reason}", counted(rows, "row")));
        }
        for (assumption, (jobs, first)) in &self.assumed {
            let which = if *jobs == 1 { "job" } else { "such as job" };
            let jobs = counted(*jobs, "job");
            notes.push(format!("{jobs} {assumption} ({which} {first})"));
        }
        notes.extend(self.remarks.iter().cloned());
        notes
    }
}
