//! A cluster manager that follows the service: it asks for a plan whenever a job arrives or ends,
//! and starts every job when and how the last answer says.

use super::Scenario;
use super::cluster::{Cluster, Manager, Waiting};
use super::published::Published;
use crate::policy::{InProcess, Movable, Plan, Request, Time};

pub(super) struct Follower<'a> {
    published: Published<'a>,
}

impl<'a> Follower<'a> {
    pub fn new(scenario: &'a Scenario) -> Self {
        Self {
            published: Published::new(scenario),
        }
    }

    /// The queue goes to the solver as it stands, with no margin and no forecast.
    fn plan(&mut self, cluster: &mut Cluster) -> Result<(), String> {
        let (now, scenario) = (cluster.now, cluster.scenario);
        let mut request = Request::new(&scenario.site, now, scenario.machines, 0.0);
        if let Some(prices) = self.published.since_midnight(now) {
            request.set_prices(&prices);
        }
        for running in cluster.running() {
            request.add_running(running.job.machines, running.level, now, running.limit_end);
        }
        for waiting in &cluster.waiting {
            request.add_movable(movable(waiting, cluster.delay));
        }
        let plans = request.solve(&InProcess, scenario.settings.effort)?;
        for (waiting, plan) in cluster.waiting.iter_mut().zip(plans) {
            // A job that the cap allows at no level has to run all the same.
            waiting.plan = plan.or(Some(Plan {
                start: now,
                level: 0,
            }));
        }
        Ok(())
    }
}

impl Manager for Follower<'_> {
    fn next_turn(&self, cluster: &Cluster) -> Option<Time> {
        let starts = cluster
            .waiting
            .iter()
            .filter_map(|waiting| Some(waiting.plan?.start));
        starts.filter(|&start| start > cluster.now).min()
    }

    fn act(&mut self, cluster: &mut Cluster) -> Result<(), String> {
        if cluster.has_news && !cluster.waiting.is_empty() {
            self.plan(cluster)?;
        }
        // A job that had to boot its machines keeps them longer than was planned. Whatever is
        // due then waits for its end, which brings a new plan.
        let (mut idle, mut starting) = (cluster.idle.count(), Vec::new());
        for (place, waiting) in cluster.waiting.iter().enumerate() {
            let is_due = waiting.plan.is_some_and(|plan| plan.start <= cluster.now);
            if is_due && waiting.job.machines <= idle {
                idle -= waiting.job.machines;
                starting.push(place);
            }
        }
        cluster.start(starting);
        Ok(())
    }
}

fn movable(waiting: &Waiting, delay: Time) -> Movable {
    let job = waiting.job;
    let (deadline, longest_limit) = match job.is_marked {
        true => (job.submit + delay + job.limit, Time::MAX),
        false => (job.submit, job.limit),
    };
    Movable {
        machines: job.machines,
        own_limit: job.limit,
        longest_limit,
        release: job.submit,
        deadline,
        hint: waiting.plan,
    }
}
