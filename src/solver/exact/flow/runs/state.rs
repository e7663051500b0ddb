//! A flow as a schedule that may leave jobs short.

use super::budget::{Halt, StepBudget};
use super::holdings::Holdings;
use super::idle::IDLE;
use super::job_set::{BLOCK, JobSet};
use super::sweep::Start;
use crate::solver::exact::flow::{FlowJob, FlowProblem, Run, Ticks};
use crate::support::MaxTree;

pub struct RunFlow {
    pub holdings: Holdings,
    /// By start.
    pub idle: Vec<Run>,
    /// By job.
    demands: Vec<Ticks>,
    /// By job, the demand that is not met.
    pub missing: Vec<Ticks>,
    /// The jobs that are missing some.
    pub short: JobSet,
    /// The jobs with a demand that may yet reach idle time. Waves never bring one back.
    pub in_reach: JobSet,
    /// By job, how much it may be missing after giving time away in this wave.
    pub credit: Vec<Ticks>,
    /// The jobs whose demand leaves them a gap.
    pub with_gap: JobSet,
    /// By job. A search reads these far more often than anything else.
    pub deadlines: Vec<Ticks>,
    /// By block of jobs.
    pub first_releases: Vec<Ticks>,
    pub last_deadlines: MaxTree,
}

impl RunFlow {
    pub fn new(problem: &FlowProblem, start: Start) -> Self {
        let Start {
            runs,
            idle,
            missing,
        } = start;
        let short = JobSet::of(&missing, |&missing| missing > 0);
        let blocks = problem.jobs.chunks(BLOCK);
        let last_deadlines =
            blocks.map(|jobs| jobs.iter().fold(0, |last, job| job.deadline.max(last)));
        Self {
            holdings: Holdings::new(problem, &runs),
            idle,
            credit: vec![0; missing.len()],
            missing,
            demands: problem.jobs.iter().map(|job| job.amount).collect(),
            in_reach: JobSet::of(&problem.jobs, |job| job.amount > 0),
            short,
            with_gap: JobSet::of(&problem.jobs, has_gap),
            deadlines: problem.jobs.iter().map(|job| job.deadline).collect(),
            first_releases: problem
                .jobs
                .iter()
                .step_by(BLOCK)
                .map(|job| job.release)
                .collect(),
            last_deadlines: MaxTree::new(last_deadlines),
        }
    }

    /// Gives a slice to a job (`sign` 1) or takes it away (−1). Returns the steps that this took.
    pub fn adjust(&mut self, job: u32, slice: &Run, sign: Ticks) -> usize {
        let (job, change) = (job as usize, sign * Ticks::from(slice.machines));
        self.holdings.adjust(job, slice.start, slice.end, change);
        self.add_missing(job, -sign * slice.amount());
        self.holdings.run_count(job)
    }

    fn add_missing(&mut self, job: usize, amount: Ticks) {
        self.missing[job] += amount;
        self.short.set(job, self.missing[job] > 0);
    }

    /// How many demands differ in `problem`.
    pub fn changes(&self, problem: &FlowProblem) -> usize {
        let pairs = problem.jobs.iter().zip(&self.demands);
        pairs.filter(|&(job, &demand)| job.amount != demand).count()
    }

    /// Takes on the demands of `problem`. Time that is no longer wanted idles.
    pub fn with_demands(
        mut self,
        problem: &FlowProblem,
        budget: &mut StepBudget,
    ) -> Result<Self, Halt> {
        budget.spend(problem.jobs.len())?;
        for (index, job) in problem.jobs.iter().enumerate() {
            let change = job.amount - std::mem::replace(&mut self.demands[index], job.amount);
            if change != 0 {
                self.with_gap.set(index, has_gap(job));
                self.add_missing(index, change);
                self.give_up_surplus(index, budget)?;
            }
        }
        self.idle.sort_by_key(|run| run.start);
        self.in_reach = JobSet::of(&self.demands, |&demand| demand > 0);
        Ok(self)
    }

    fn give_up_surplus(&mut self, job: usize, budget: &mut StepBudget) -> Result<(), Halt> {
        while self.missing[job] < 0
            && let Some(&last) = self.holdings.runs(job).last()
        {
            // As many machines as can go throughout the run, or else one for its end.
            let (surplus, length) = (-self.missing[job], last.end - last.start);
            let slice = Run {
                start: last.end - surplus.min(length),
                end: last.end,
                job: IDLE,
                machines: (surplus / length).clamp(1, last.machines.into()) as u32,
            };
            budget.spend(self.adjust(job as u32, &slice, -1))?;
            self.idle.push(slice);
        }
        Ok(())
    }

    /// The minimum cut of a maximum flow, unless all demands are met.
    pub fn crowded(&self) -> Option<Vec<bool>> {
        let jobs = self.demands.iter().enumerate();
        let crowded = jobs.map(|(job, &demand)| demand > 0 && !self.in_reach.contains(job));
        (self.short.count() > 0).then(|| crowded.collect())
    }

    pub fn unused_credit(&self, job: u32) -> Ticks {
        self.credit[job as usize] - self.missing[job as usize]
    }
}

fn has_gap(job: &FlowJob) -> bool {
    job.amount < job.room()
}
