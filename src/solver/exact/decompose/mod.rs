//! The decomposition algorithm of Fujishige and Groenevelt, shared by all solvers and engines.
//!
//! Find the price at which a part's demand meets its supply, then run a maximum flow. If all
//! demand is met, the part is done. Otherwise the crowded jobs will pay more, and the others
//! less for the machines that the crowded ones leave. The two sides are independent, so they
//! can run on different threads.

mod access;
mod allocation;
mod ledger;
mod market;
mod placement;

use std::sync::Mutex;
use std::sync::PoisonError;

use super::engine::{Flow, Method};
use super::flow::Outcome;
use super::part::Part;
use crate::solver::restate::instance::Instance;
use crate::support::Meter;
use crate::support::parallel::WORTH_A_THREAD;
use crate::{Error, Stop};
use access::{Access, AccessLog};
pub use allocation::Allocation;
use ledger::{Ledger, Standing};
pub use market::{Bracket, Market, Offer};
pub use placement::Holding;

/// A part that waits to be solved.
struct Pending {
    part: Part,
    standing: Standing,
    method: Method,
}

struct Decomposition<'a, M: Market> {
    instance: &'a Instance,
    market: &'a M,
    stop: &'a Stop,
    access: AccessLog,
    ledgers: Mutex<Vec<Result<Ledger<M::Grant>, Error>>>,
}

/// One thread's share of the work. A stack stands in for recursion, which could be n deep.
struct Worker<'a, M: Market> {
    shared: &'a Decomposition<'a, M>,
    stack: Vec<Pending>,
    ledger: Ledger<M::Grant>,
    meter: Meter<'a>,
    /// The intervals that the side being split off has come to own.
    owned: Vec<u32>,
}

pub fn decompose<M: Market>(
    instance: &Instance,
    market: &M,
    method: Method,
    stop: &Stop,
) -> Result<Allocation<M::Grant>, Error> {
    let shared = Decomposition {
        instance,
        market,
        stop,
        access: AccessLog::new(instance.machines.len()),
        ledgers: Mutex::default(),
    };
    let mut worker = Worker::new(&shared, Vec::new());
    let standing = Standing {
        rank: 0,
        prices: market.bracket(),
    };
    worker.descend(&mut Part::whole(instance), |_| true, standing, method)?;
    if instance.jobs.len() < WORTH_A_THREAD {
        worker.finish(None);
    } else {
        rayon::scope(|scope| worker.finish(Some(scope)));
    }
    let ledgers = shared
        .ledgers
        .into_inner()
        .unwrap_or_else(PoisonError::into_inner);
    let ledgers = ledgers.into_iter().collect::<Result<_, _>>()?;
    stop.check()?;
    Ok(Allocation::new(instance, ledgers, shared.access.finish()))
}

impl<'a, M: Market> Worker<'a, M> {
    fn new(shared: &'a Decomposition<'a, M>, stack: Vec<Pending>) -> Self {
        Self {
            shared,
            stack,
            ledger: Ledger::default(),
            meter: Meter::new(shared.stop),
            owned: Vec::new(),
        }
    }

    fn finish(mut self, scope: Option<&rayon::Scope<'a>>) {
        let mut result = Ok(());
        let mut may_share = true;
        while result.is_ok()
            && let Some(pending) = self.stack.pop()
        {
            if let Some(scope) = scope.filter(|_| may_share) {
                self.share_out(scope);
            }
            // Only a large part leaves enough behind to look again.
            may_share = pending.part.jobs.len() >= WORTH_A_THREAD;
            result = self.solve(pending);
        }
        let ledgers = self.shared.ledgers.lock();
        (ledgers.unwrap_or_else(PoisonError::into_inner)).push(result.map(|()| self.ledger));
    }

    /// Offers the waiting parts to other threads, in batches that are worth it.
    fn share_out(&mut self, scope: &rayon::Scope<'a>) {
        let mut batch = Vec::new();
        let mut jobs = 0;
        for pending in std::mem::take(&mut self.stack) {
            jobs += pending.part.jobs.len();
            batch.push(pending);
            if jobs >= WORTH_A_THREAD {
                let worker = Worker::new(self.shared, std::mem::take(&mut batch));
                scope.spawn(|scope| worker.finish(Some(scope)));
                jobs = 0;
            }
        }
        self.stack = batch;
    }

    fn solve(&mut self, pending: Pending) -> Result<(), Error> {
        let Pending {
            part,
            standing,
            method,
        } = pending;
        let (instance, market) = (self.shared.instance, self.shared.market);
        self.meter.spend(part.jobs.len())?;
        if let Some(dear) = market.known_cut(&part) {
            return self.split(part, &dear, standing.rank, [standing.prices; 2], method);
        }
        let mut offer = market.offer(&part, &mut self.meter)?;
        self.meter.spend(part.jobs.len())?;
        let Flow {
            outcome,
            next,
            taken_over,
        } = method.max_flow(&part, &mut offer.grid, &mut self.meter)?;
        self.ledger.takeovers += usize::from(taken_over);

        let mut crowded = match outcome {
            Outcome::Fits(runs) => {
                for slot in &part.slots {
                    self.shared
                        .access
                        .set(slot.interval, Access::Shared(standing.rank));
                }
                self.ledger
                    .settle((instance, market), &part, &offer, &runs, standing);
                return self.meter.spend(runs.len());
            }
            Outcome::Crowded(crowded) => crowded,
        };
        // A job that wants nothing is on either side of a minimum cut, and belongs on the cheap one.
        for (crowded, job) in crowded.iter_mut().zip(&offer.grid.flow.jobs) {
            *crowded &= job.amount > 0;
        }
        let prices = standing.prices.split(offer.price);
        drop(offer);
        self.split(part, &crowded, standing.rank, prices, next)
    }

    /// Queues the `dear` jobs of a part of that `rank` and then the others, each with its prices.
    fn split(
        &mut self,
        mut part: Part,
        dear: &[bool],
        rank: u32,
        prices: [Bracket; 2],
        method: Method,
    ) -> Result<(), Error> {
        let cheap_jobs = dear.iter().filter(|&&dear| !dear).count() as u32;
        let sides = [(true, rank + cheap_jobs), (false, rank)];
        for ((side, rank), prices) in sides.into_iter().zip(prices) {
            let standing = Standing { rank, prices };
            self.descend(&mut part, |job| dear[job] == side, standing, method.clone())?;
        }
        Ok(())
    }

    /// Queues what is left of one side of a part once it owns all it can.
    fn descend(
        &mut self,
        part: &mut Part,
        on_side: impl Fn(usize) -> bool,
        mut standing: Standing,
        method: Method,
    ) -> Result<(), Error> {
        let (shared, owned) = (self.shared, &mut self.owned);
        owned.clear();
        let pieces = part.shrink(on_side, |interval| owned.push(interval), &mut self.meter)?;
        for &interval in owned.iter() {
            shared.access.set(interval, Access::Owned(standing.rank));
        }
        (shared.market).note_owned(owned, &pieces.parts, &mut self.meter)?;
        for job in &pieces.loners {
            self.meter
                .spend(shared.instance.effort(job.index as usize))?;
            let grant = shared.market.grant_alone(job, standing.prices);
            self.ledger.add_job(job, grant, standing.rank);
        }
        for part in pieces.parts {
            let jobs = part.jobs.len() as u32;
            let method = method.clone();
            self.stack.push(Pending {
                part,
                standing,
                method,
            });
            standing.rank += jobs;
        }
        Ok(())
    }
}
