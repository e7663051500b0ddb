//! What comes of joining exports: runs that are listed twice, and several clusters in one log.

use super::{Log, LoggedJob, Skip};

impl Log {
    /// Leaves one job for each run. No job runs beside itself, so its rows that overlap in time
    /// are one run, perhaps cut to each export's period. A requeued job's runs follow each other.
    pub fn join_repeats(&mut self) {
        let jobs = &mut self.jobs;
        let mut order: Vec<usize> = (0..jobs.len()).collect();
        order.sort_by(|&a, &b| {
            let (a, b) = (&jobs[a], &jobs[b]);
            a.id.cmp(&b.id).then(a.start.total_cmp(&b.start))
        });
        let mut is_repeat = vec![false; jobs.len()];
        // Each row is compared with the last run before it that was kept.
        let mut kept = None;
        for later in order {
            if let Some(kept) = kept
                && let Ok([run, row]) = jobs.get_disjoint_mut([kept, later])
                && run.is_same_run(row)
            {
                run.extend_to(row);
                is_repeat[later] = true;
                self.tally.skip(Skip::Repeat);
            } else {
                kept = Some(later);
            }
        }
        let mut is_repeat = is_repeat.into_iter();
        jobs.retain(|_| is_repeat.next() == Some(false));
    }

    /// Exports of several clusters can be joined by mistake, or by `sacct --allclusters`.
    pub fn note_several_clusters(&mut self) {
        let submissions = self.jobs.iter().filter_map(|job| job.submission.as_ref());
        let mut clusters = submissions.filter_map(|submission| submission.cluster.as_ref());
        if let Some(first) = clusters.next()
            && clusters.any(|other| other != first)
        {
            let note = "the log's several clusters are planned as one; export each by itself";
            self.tally.remark(note);
        }
    }
}

impl LoggedJob {
    fn is_same_run(&self, later: &Self) -> bool {
        let (Some(one), Some(other)) = (&self.submission, &later.submission) else {
            return false;
        };
        self.id == later.id
            && later.start < self.finish()
            && (later.start == self.start || later.width == self.width)
            && may_agree(&one.time, &other.time)
            && may_agree(&one.cluster, &other.cluster)
    }

    /// Takes in what another row of the same run adds. Either may lack a column.
    fn extend_to(&mut self, later: &Self) {
        let span = self.finish().max(later.finish()) - self.start;
        let unsuspended = span - self.suspended.max(later.suspended);
        self.run_time = unsuspended.max(self.run_time).max(later.run_time);
        self.suspended = (span - self.run_time).max(0.0);
        self.release = self.release.min(later.release);
        self.time_limit = self.time_limit.or(later.time_limit);
    }
}

fn may_agree<T: PartialEq>(one: &Option<T>, other: &Option<T>) -> bool {
    one.is_none() || other.is_none() || one == other
}
