//! Sells each moment of machine time to the open jobs that bid most for it.

use crate::Error;
use crate::support::{Meter, RankSet, parallel};

/// A job's price for up to `width` machines in the intervals `from..to`.
#[derive(Clone, Copy)]
pub struct Bid {
    pub from: u32,
    pub to: u32,
    pub width: u32,
    pub price: f64,
}

/// What a bid has won.
#[derive(Clone, Copy, Default)]
struct Share {
    width: u32,
    machines: u32,
    since: f64,
    /// Kept per bid, since a running total of prices would lose the small ones.
    sold: f64,
}

/// Bids are numbered by rank, highest price first.
struct Auction {
    shares: Vec<Share>,
    wanting: RankSet,
    holding: RankSet,
    free: i64,
    now: f64,
}

/// The machine time that goes to each bid. `bids` is by `from`; interval `h` is
/// `times[h]..times[h + 1]` and has `machines[h]` machines.
pub fn time_sold(
    times: &[f64],
    machines: &[u32],
    bids: &[Bid],
    meter: &mut Meter,
) -> Result<Vec<f64>, Error> {
    let wanted: u64 = bids.iter().map(|bid| u64::from(bid.width)).sum();
    if machines.iter().all(|&up| wanted <= u64::from(up)) {
        let window = |bid: &Bid| times[bid.to as usize] - times[bid.from as usize];
        return Ok(bids
            .iter()
            .map(|bid| f64::from(bid.width) * window(bid))
            .collect());
    }
    let by_price = parallel::order_by(bids.iter().map(|bid| -bid.price));
    let mut rank = vec![0_u32; bids.len()];
    for (position, &(_, bid)) in by_price.iter().enumerate() {
        rank[bid as usize] = position as u32;
    }
    meter.spend(bids.len())?;
    let mut by_deadline: Vec<u64> = (bids.iter().zip(&rank))
        .map(|(bid, &rank)| u64::from(bid.to) << 32 | u64::from(rank))
        .collect();
    parallel::sort_by_key(&mut by_deadline, |&key| key);

    let mut auction = Auction {
        shares: vec![Share::default(); bids.len()],
        wanting: RankSet::new(bids.len()),
        holding: RankSet::new(bids.len()),
        free: 0,
        now: 0.0,
    };
    let mut releases = bids.iter().zip(&rank).peekable();
    let mut deadlines = by_deadline.into_iter().peekable();
    let mut was_up = 0;
    for (interval, &now) in times.iter().enumerate() {
        auction.now = now;
        while let Some(due) = deadlines.next_if(|due| (due >> 32) as usize == interval) {
            auction.set_width(due as u32 as usize, 0);
        }
        while let Some((bid, &rank)) = releases.next_if(|(bid, _)| bid.from as usize == interval) {
            auction.set_width(rank as usize, bid.width);
        }
        let up = i64::from(machines.get(interval).copied().unwrap_or(0));
        auction.free += up - was_up;
        was_up = up;
        auction.settle(meter)?;
    }
    let sold = rank.iter().map(|&rank| auction.shares[rank as usize].sold);
    Ok(sold.collect())
}

impl Auction {
    fn set_width(&mut self, rank: usize, width: u32) {
        self.shares[rank].width = width;
        self.adjust(rank, i64::MIN / 2);
    }

    /// Moves machines until no bid is left wanting above one that holds some.
    fn settle(&mut self, meter: &mut Meter) -> Result<(), Error> {
        loop {
            meter.spend(1)?;
            match (self.wanting.first(), self.holding.last()) {
                (_, Some(lowest)) if self.free < 0 => self.adjust(lowest, self.free),
                (Some(highest), _) if self.free > 0 => self.adjust(highest, self.free),
                (Some(highest), Some(lowest)) if highest < lowest => {
                    let held = self.shares[lowest].machines;
                    self.adjust(highest, i64::from(held));
                }
                _ => return Ok(()),
            }
        }
    }

    /// Changes a bid's machines by as much of `change` as its width allows.
    fn adjust(&mut self, rank: usize, change: i64) {
        let share = &mut self.shares[rank];
        if share.machines > 0 {
            share.sold += f64::from(share.machines) * (self.now - share.since);
        }
        let machines = (i64::from(share.machines) + change).clamp(0, i64::from(share.width));
        self.free += i64::from(share.machines) - machines;
        (share.machines, share.since) = (machines as u32, self.now);
        self.wanting.set(rank, share.machines < share.width);
        self.holding.set(rank, share.machines > 0);
    }
}
