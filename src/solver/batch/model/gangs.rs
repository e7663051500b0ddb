//! Restates the jobs as gangs, and sets aside those that no cluster of this size could run.

use super::Site;
use super::gang::{AllowedSpeeds, Gang, Mode, on_curve};
use crate::solver::batch::room::Room;
use crate::solver::batch::room::cheapest::{self, Manner};
use crate::solver::restate::instance::{Instance, InstanceJob};
use crate::solver::restate::range;
use crate::support::{Meter, parallel};
use crate::{DropReason, Dropped, Error, Problem, Stop};

/// The gangs in the instance's order, and the jobs that are too wide or whose window is too short.
pub fn gangs<'a>(
    problem: &'a Problem,
    instance: &'a Instance,
    site: &'a Site,
    stop: &Stop,
) -> Result<(Vec<Gang<'a>>, Vec<Dropped>), Error> {
    let (crowds, machines) = (Crowds::new(instance), problem.machine_count());
    let restated = parallel::map_ranges(instance.jobs.len(), |range| {
        let (mut gangs, mut dropped) = (Vec::new(), Vec::new());
        let mut meter = Meter::new(stop);
        for job in &instance.jobs[range] {
            let position = job.position as usize;
            let crowd = crowds.around(job) / machines as f64;
            match gang(problem, instance, site, job, crowd) {
                Ok(gang) => gangs.push(priced(gang, instance, job, site, &mut meter)?),
                Err(reason) => dropped.push(Dropped {
                    job: position,
                    reason,
                }),
            }
        }
        Ok::<_, Error>((gangs, dropped))
    });
    let (mut gangs, mut dropped) = (Vec::with_capacity(instance.jobs.len()), Vec::new());
    for piece in restated {
        let piece = piece?;
        gangs.extend(piece.0);
        dropped.extend(piece.1);
    }
    Ok((gangs, dropped))
}

/// As [`gangs`], for a search that minds only time: each is hurried to its top speed, which it must
/// have, and none is priced.
pub fn gangs_at_top_speed<'a>(
    problem: &'a Problem,
    instance: &'a Instance,
    site: &'a Site,
) -> Result<(Vec<Gang<'a>>, Vec<Dropped>), Error> {
    let (mut gangs, mut dropped) = (Vec::new(), Vec::new());
    for job in &instance.jobs {
        let position = job.position as usize;
        match gang(problem, instance, site, job, 0.0).map(|gang| gang.hurried_to_top_speed()) {
            Ok(gang) if gang.hurried.starting(gang.release, gang.deadline).is_none() => {
                return Err(range::run_too_short_at(
                    position,
                    gang.release,
                    gang.release,
                ));
            }
            Ok(gang) => gangs.push(gang),
            Err(reason) => dropped.push(Dropped {
                job: position,
                reason,
            }),
        }
    }
    Ok((gangs, dropped))
}

/// Fails if the job is too wide, or late at any speed. `crowd` is how many times over the jobs
/// that meet its window could fill the cluster.
fn gang<'a>(
    problem: &'a Problem,
    instance: &'a Instance,
    site: &'a Site,
    job: &InstanceJob,
    crowd: f64,
) -> Result<Gang<'a>, DropReason> {
    let position = job.position as usize;
    let given = &problem.jobs[position];
    if given.max_parallelism > job.width as usize {
        return Err(DropReason::TooWide);
    }
    let links = site.links.get(&position);
    let is_running = problem.running.contains_key(&position);
    let cost = &problem.costs[given.cost.0];
    let mut gang = Gang {
        position: job.position,
        width: job.width,
        release: given.release,
        deadline: given.deadline,
        volume: job.work / f64::from(job.width),
        speeds: AllowedSpeeds::Smooth(cost, instance.curve(job)),
        idle_power: problem.idle_power,
        priority: if is_running {
            f64::INFINITY
        } else {
            links.map_or(given.priority, |links| links.priority)
        },
        is_running,
        pinned: site.kept_shares.get(&position).map_or(&[], Vec::as_slice),
        hurried: Mode::default(),
        least_cost: 0.0,
        links,
        toll: None,
    };
    let kept = site.kept_levels.get(&position);
    let levels = kept.map_or(&site.tables[given.cost.0][..], std::slice::from_ref);
    let fastest = if levels.is_empty() {
        let leaving_room = 2.0 * (1.0 + crowd) * gang.volume / gang.window();
        // A top speed may be any huge number, and then means none.
        let speed = leaving_room
            * if cost.max_speed.is_finite() {
                64.0
            } else {
                1.0
            };
        (gang.is_in_time_at(cost.max_speed)).then(|| on_curve(cost, speed))
    } else {
        let levels = &levels[levels.partition_point(|level| !gang.is_in_time_at(level.speed))..];
        gang.speeds = AllowedSpeeds::Levels(levels);
        levels.last().copied()
    };
    let Some(fastest) = fastest else {
        let is_held_back = kept.is_some() && gang.is_in_time_at(cost.top_speed());
        return Err(match is_held_back {
            true => DropReason::PinnedSpeed,
            false => DropReason::WindowTooShort,
        });
    };
    gang.hurried = gang.mode(fastest);
    Ok(gang)
}

/// Fills in the gang's least cost.
fn priced<'a>(
    gang: Gang<'a>,
    instance: &Instance,
    job: &InstanceJob,
    site: &Site,
    meter: &mut Meter,
) -> Result<Gang<'a>, Error> {
    let mut steps = 0;
    let (whole, cells) = ([Room::whole(&gang)], site.rates.cells());
    let alone = cheapest::block(&gang, &whole, cells, Manner::THOROUGH, &mut steps);
    meter.spend(steps)?;
    match alone {
        Some(block) => Ok(Gang {
            least_cost: cells.cost(&block, gang.width),
            ..gang
        }),
        None if gang.hurried.starting(gang.release, gang.deadline).is_none() => {
            Err(range::run_too_short(instance, job))
        }
        None => Err(range::job_overflows(job.position as usize)),
    }
}

/// By moment of the instance: the width of the jobs released before it, and of those due by it.
struct Crowds(Vec<(f64, f64)>);

impl Crowds {
    fn new(instance: &Instance) -> Self {
        let mut totals = vec![(0.0, 0.0); instance.times.len()];
        for job in &instance.jobs {
            totals[job.from as usize + 1].0 += f64::from(job.width);
            totals[job.to as usize].1 += f64::from(job.width);
        }
        for moment in 1..totals.len() {
            totals[moment].0 += totals[moment - 1].0;
            totals[moment].1 += totals[moment - 1].1;
        }
        Self(totals)
    }

    /// The width of all jobs whose windows meet this one's.
    fn around(&self, job: &InstanceJob) -> f64 {
        self.0[job.to as usize].0 - self.0[job.from as usize].1
    }
}
