//! A problem in the solver's own terms: time cut into intervals, costs as demand curves, and
//! jobs in an order that does not depend on the caller's.

use std::cmp::Ordering;

use super::curve::{Curve, SpeedMix};
use super::{costs, outages};
use crate::solver::tolerance::{FITS, MOST_ROUNDING};
use crate::support::{Meter, from_sort_key, parallel, sort_key, spacing};
use crate::{Error, Job, Problem};

/// A job of the instance, open in the intervals `from..to`.
#[derive(Debug, Clone, Copy)]
pub struct InstanceJob {
    /// Position in the caller's problem.
    pub position: u32,
    pub from: u32,
    pub to: u32,
    /// Machines it may use at once, at most all.
    pub width: u32,
    pub curve: u32,
    pub work: f64,
}

#[derive(Debug, Clone)]
pub struct Instance {
    /// By release time.
    pub jobs: Vec<InstanceJob>,
    /// Every release, deadline and outage bound, ascending; interval `h` is `times[h]..times[h + 1]`.
    pub times: Vec<f64>,
    /// Machines that are up, by interval.
    pub machines: Vec<u32>,
    /// The distinct cost functions in use.
    pub curves: Vec<Curve>,
    pub idle_power: f64,
}

impl Instance {
    pub fn new(problem: &Problem, meter: &mut Meter) -> Result<Self, Error> {
        let jobs = &problem.jobs;
        let machine_count = problem.machine_count();
        let (mut releases, mut deadlines) = parallel::join(
            jobs.len(),
            || canonical_order(problem),
            || parallel::order_by(jobs.iter().map(|job| job.deadline)),
        );
        meter.spend(jobs.len())?;
        // A job without a window is dropped before it gets here, or it would have been refused.
        if problem.empty_windows().next().is_some() {
            let has_window = |&(_, job): &(u64, u32)| jobs[job as usize].has_window();
            releases.retain(has_window);
            deadlines.retain(has_window);
        }
        // Curves are numbered by first use, so that a pass over jobs reads them in order.
        let representatives = costs::representatives(&problem.costs);
        meter.spend(problem.costs.len())?;
        let (mut costs, mut curve_of) = (Vec::new(), vec![None; problem.costs.len()]);
        let restated = |&(_, index): &(u64, u32)| {
            let job = &jobs[index as usize];
            let cost = representatives[job.cost.0] as usize;
            let curve = *curve_of[cost].get_or_insert_with(|| {
                costs.push(&problem.costs[cost]);
                costs.len() as u32 - 1
            });
            InstanceJob {
                position: index,
                from: 0,
                to: 0,
                width: job.max_parallelism.min(machine_count) as u32,
                curve,
                work: job.work,
            }
        };
        let mut instance = Self {
            jobs: releases.iter().map(restated).collect(),
            times: Vec::with_capacity(2 * jobs.len()),
            machines: Vec::with_capacity(2 * jobs.len()),
            curves: parallel::map(costs.len(), costs, |cost| {
                Curve::new(cost, problem.idle_power)
            }),
            idle_power: problem.idle_power,
        };
        instance.cut_time(problem, &releases, &deadlines, meter)?;
        Ok(instance)
    }

    /// Merges the three sorted lists of moments into `times`, and notes where each falls.
    fn cut_time(
        &mut self,
        problem: &Problem,
        releases: &[(u64, u32)],
        deadlines: &[(u64, u32)],
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let changes = outages::switches(problem);
        let mut up = problem.machine_count() as i64;
        let mut deadline_of = vec![0; problem.jobs.len()];
        let (mut released, mut due, mut changed) = (0, 0, 0);
        while let Some(&(deadline, _)) = deadlines.get(due) {
            meter.spend(1)?;
            let release = releases.get(released).map_or(u64::MAX, |next| next.0);
            let change = changes.get(changed).map_or(u64::MAX, |next| next.at);
            let now = deadline.min(release).min(change);
            if self.times.last().map(|&last| sort_key(last)) != Some(now) {
                self.times.push(from_sort_key(now));
                self.machines.push(up as u32);
            }
            let interval = self.times.len() - 1;
            if now == change {
                up += changes[changed].change();
                self.machines[interval] = up as u32;
                changed += 1;
            } else if now == release {
                self.jobs[released].from = interval as u32;
                released += 1;
            } else {
                deadline_of[deadlines[due].1 as usize] = interval as u32;
                due += 1;
            }
        }
        self.machines.pop();
        for job in &mut self.jobs {
            job.to = deadline_of[job.position as usize];
        }
        Ok(())
    }

    /// Cuts the intervals at the ascending `moments` too.
    pub fn cut_at(&mut self, moments: &[f64]) {
        let mut times = Vec::with_capacity(self.times.len() + moments.len());
        let mut machines = Vec::with_capacity(times.capacity());
        let mut new_index = Vec::with_capacity(self.times.len());
        let mut moments = moments.iter().peekable();
        for (bounds, &up) in self.times.windows(2).zip(&self.machines) {
            new_index.push(times.len() as u32);
            times.push(bounds[0]);
            while let Some(&moment) = moments.next_if(|&&moment| moment < bounds[1]) {
                times.extend((moment > bounds[0]).then_some(moment));
            }
            machines.resize(times.len(), up);
        }
        new_index.push(times.len() as u32);
        times.extend(self.times.last());
        for job in &mut self.jobs {
            (job.from, job.to) = (new_index[job.from as usize], new_index[job.to as usize]);
        }
        (self.times, self.machines) = (times, machines);
    }

    pub fn curve(&self, job: &InstanceJob) -> &Curve {
        &self.curves[job.curve as usize]
    }

    /// Steps to charge for working out a job's figures.
    pub fn effort(&self, job: usize) -> usize {
        self.curve(&self.jobs[job]).effort()
    }

    pub fn window(&self, job: &InstanceJob) -> (f64, f64) {
        (self.times[job.from as usize], self.times[job.to as usize])
    }

    /// For each job, whether any machine is up at any time in its window.
    pub fn has_machine(&self) -> impl Iterator<Item = bool> {
        let mut up_before = vec![0_u32; self.times.len()];
        for (interval, &machines) in self.machines.iter().enumerate() {
            up_before[interval + 1] = up_before[interval] + u32::from(machines > 0);
        }
        (self.jobs.iter()).map(move |job| up_before[job.to as usize] > up_before[job.from as usize])
    }

    /// `time`, or the release, deadline or outage bound in the job's window within `blur` of it.
    pub fn snapped(&self, job: &InstanceJob, time: f64, blur: f64) -> f64 {
        let times = &self.times[job.from as usize..=job.to as usize];
        let next = times.get(times.partition_point(|&bound| bound < time - blur));
        next.copied()
            .filter(|&bound| bound <= time + blur)
            .unwrap_or(time)
    }

    /// The time a job takes at top speed; 0 where it has none.
    pub fn least_time(&self, job: &InstanceJob) -> f64 {
        job.work * self.curve(job).least_pace
    }

    /// How much of the `time` it needs a job may lack and still count as fitting.
    pub fn forgivable_time(&self, job: &InstanceJob, time: f64) -> f64 {
        FITS * time + self.rounding(job, time)
    }

    /// How much of `time` a job may lose to the rounding of its window's ends.
    fn rounding(&self, job: &InstanceJob, time: f64) -> f64 {
        let (release, deadline) = self.window(job);
        // Each machine that it surely uses has ends of its own.
        let machines = (time / (deadline - release))
            .round()
            .clamp(1.0, f64::from(job.width));
        (machines * spacing(release, deadline)).min(MOST_ROUNDING * time)
    }

    /// How a job uses `time`. A table level that it misses only by the rounding of its window
    /// counts as met, so that no moment at a faster one is needed.
    pub fn speeds(&self, job: &InstanceJob, time: f64) -> SpeedMix {
        let speeds = self.curve(job).speeds(job.work, time);
        let unmixed = job.work / speeds.main.speed;
        if speeds.boost.is_some() && unmixed - time <= self.rounding(job, unmixed) {
            return self.curve(job).speeds(job.work, unmixed);
        }
        speeds
    }
}

/// By release, then by all else that tells jobs apart.
fn canonical_order(problem: &Problem) -> Vec<(u64, u32)> {
    let jobs = &problem.jobs;
    let traits = |job: &Job| {
        let (work, priority) = (sort_key(job.work), sort_key(job.priority));
        (work, job.max_parallelism, priority)
    };
    let cost = |job: &Job| &problem.costs[job.cost.0];
    let compare = |a: u32, b: u32| -> Ordering {
        let (first, second) = (&jobs[a as usize], &jobs[b as usize]);
        // Of jobs released together, the one due last comes first: windows nest in order.
        (sort_key(second.deadline).cmp(&sort_key(first.deadline)))
            .then_with(|| traits(first).cmp(&traits(second)))
            .then_with(|| cost(first).compare(cost(second)))
            .then_with(|| (first.tie_break, a).cmp(&(second.tie_break, b)))
    };
    let mut order = parallel::order_by(jobs.iter().map(|job| job.release));
    for together in order.chunk_by_mut(|a, b| a.0 == b.0) {
        together.sort_unstable_by(|a, b| compare(a.1, b.1));
    }
    order
}
