//! Finds machines for blocks whose times are given, among several pools.
//!
//! That is NP-hard, but between two pools it is a flow. So the blocks are seated greedily, pools
//! being overdrawn where need be, and each overdraft is then traded away with another pool along a
//! cycle of that flow. Where no pool has such a cycle, the overdraft is moved to another at random.

use fastrand::Rng;

use super::trade::Trade;
use crate::Error;
use crate::solver::batch::model::gang::{Block, Gang};
use crate::solver::batch::model::pools::{Share, add_share, held};
use crate::solver::batch::model::{Placement, Plan, Site};
use crate::solver::batch::room::load::Load;
use crate::solver::batch::room::occupancy::{LOOK, Occupancy};
use crate::solver::batch::search::draft::Draft;
use crate::support::{Meter, sort_key};

/// Gives shares to the placements of `plan`, and leaves out those that get none within `steps`.
pub fn plan(
    gangs: &[Gang],
    site: &Site,
    plan: Plan,
    steps: u64,
    meter: &mut Meter,
) -> Result<Plan, Error> {
    let mut order: Vec<(usize, Block)> = (plan.iter().enumerate())
        .filter_map(|(gang, placed)| Some((gang, placed.as_ref()?.block)))
        .collect();
    let hinted_shares = |gang: usize| site.hinted_shares.get(&(gangs[gang].position as usize));
    order.sort_by_key(|&(gang, block)| {
        let takes_any = (gangs[gang].pinned.is_empty(), hinted_shares(gang).is_none());
        (takes_any, sort_key(block.start))
    });
    let mut seater = Seater {
        draft: Draft::empty(gangs, site),
        fixed: Draft::empty(gangs, site),
        free: Vec::new(),
        rng: Rng::with_seed(0),
    };
    for &(gang, block) in &order {
        seater.seat(gang, block, hinted_shares(gang));
        seater.draft.charge(meter)?;
    }
    seater.free.sort_by_key(|(_, block)| sort_key(block.start));
    let until = meter.steps().saturating_add(steps);
    while let Some((pool, time)) = seater.overdraft().filter(|_| meter.steps() < until) {
        seater.mend(pool, time, meter)?;
    }
    let mut draft = Draft::empty(gangs, site);
    order.sort_by_key(|&(gang, block)| (block.mode.draw >= 0.0, !sort_key(gangs[gang].priority)));
    for (gang, _) in order {
        let fits = (seater.draft.plan()[gang].as_ref()).is_some_and(|to| draft.restore(gang, to));
        draft.keep_if(fits);
        draft.charge(meter)?;
    }
    Ok(draft.into_plan())
}

struct Seater<'a> {
    draft: Draft<'a>,
    /// Only the gangs that name their machines.
    fixed: Draft<'a>,
    /// The others by start.
    free: Vec<(usize, Block)>,
    rng: Rng,
}

impl Seater<'_> {
    /// Takes the `hinted` machines if they are free. Else takes those that are, and for the rest
    /// any that could be made so.
    fn seat(&mut self, gang: usize, block: Block, hinted: Option<&Vec<Share>>) {
        let own = &self.draft.gangs[gang];
        if !own.pinned.is_empty() {
            for draft in [&mut self.draft, &mut self.fixed] {
                let fits = draft.seat(gang, block);
                draft.keep_if(fits);
            }
            return;
        }
        let occupancy = &self.draft.occupancy;
        let (mut shares, mut lacking) = match hinted {
            Some(shares) if occupancy.has_free(shares, &block) => (shares.clone(), 0),
            _ => occupancy.free_seats(own.width, &block, None),
        };
        for pool in 0..self.draft.occupancy.pools.len() as u32 {
            if lacking > 0 {
                let more = self.could_take(pool, &block, &shares).min(lacking);
                add_share(&mut shares, pool, more as i32);
                lacking -= more;
            }
        }
        if lacking == 0 {
            self.draft
                .set(gang, Some(self.draft.placement(gang, block, shares)));
            self.draft.keep_if(true);
            self.free.push((gang, block));
        }
    }

    /// The machines of a pool that a block could have besides its `shares`, if others made way.
    fn could_take(&self, pool: u32, block: &Block, shares: &[Share]) -> u32 {
        self.draft.occupancy.spend(LOOK);
        self.fixed
            .occupancy
            .free_in(pool, block)
            .saturating_sub(held(shares, pool))
    }

    /// The earliest moment at which a pool is overdrawn, and that pool.
    fn overdraft(&self) -> Option<(u32, f64)> {
        let Occupancy {
            pools, start, end, ..
        } = &self.draft.occupancy;
        self.draft.occupancy.spend(LOOK * pools.len());
        let first = |pool: u32| pools[pool as usize].first_short(*start, *end, Load::default());
        let all = (0..pools.len() as u32).filter_map(|pool| Some((pool, first(pool)?.0)));
        all.min_by(|a, b| a.1.total_cmp(&b.1))
    }

    fn mend(&mut self, pool: u32, time: f64, meter: &mut Meter) -> Result<(), Error> {
        // Mostly the gangs nearby are enough, and now and then all are looked at.
        let reach = 64 << (self.rng.u32(..) | 1 << 20).trailing_zeros();
        let middle = self.free.partition_point(|(_, block)| block.start <= time);
        let near = middle.saturating_sub(reach)..(middle + reach).min(self.free.len());
        let near = self.free[near].to_vec();
        let mut others: Vec<u32> = (0..self.draft.occupancy.pools.len() as u32).collect();
        self.rng.shuffle(&mut others);
        for &other in &others {
            let spare = self.draft.occupancy.pools[other as usize].least(time, time.next_up());
            let trade = (spare.machines > 0).then(|| Trade::new(&self.draft, &near, [pool, other]));
            self.draft.charge(meter)?;
            if let Some((steps, machines)) = trade.and_then(|trade| trade.cycle(time)) {
                for (gang, side) in steps {
                    self.shift(gang, [pool, other][side], [other, pool][side], machines);
                }
                return Ok(());
            }
        }
        let shares = |gang: usize| {
            self.draft.plan()[gang]
                .as_ref()
                .map_or(&[][..], |p| &p.shares)
        };
        let holders = (near.iter())
            .filter(|(gang, _)| self.draft.runs_at(*gang, time) && held(shares(*gang), pool) > 0);
        if let Some(&(gang, block)) = self.rng.choice(holders.collect::<Vec<_>>())
            && let Some(&other) = (others.iter())
                .find(|&&other| other != pool && self.could_take(other, &block, shares(gang)) > 0)
        {
            self.shift(gang, pool, other, 1);
        }
        meter.spend(near.len())
    }

    fn shift(&mut self, gang: usize, from: u32, to: u32, machines: i32) {
        let mut placement: Option<Placement> = self.draft.plan()[gang].clone();
        if let Some(Placement { shares, .. }) = &mut placement {
            add_share(shares, from, -machines);
            add_share(shares, to, machines);
        }
        self.draft.set(gang, placement);
        self.draft.keep_if(true);
    }
}
