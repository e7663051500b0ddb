//! The cheapest way to do an amount of work in given machine time at several energy prices: the
//! least work price θ at which the speeds s(θ, c) do it.

use crate::problem::Level;
use crate::solver::exact::decompose::Bracket;
use crate::solver::restate::response::Response;
use crate::solver::tolerance::ROUNDING;
use crate::support::{Sum, from_sort_key, sort_key, sum};

/// Machine time by price step.
pub struct Supply<'a> {
    pub response: &'a Response,
    pub prices: &'a [f64],
    pub times: &'a [f64],
}

/// One step's move to its next corner. Jumps at the same θ are taken one at a time, in the order of
/// these fields, so that only one step mixes two speeds.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
struct Jump {
    work_price: f64,
    corner: u32,
    step: u32,
}

impl Jump {
    fn before_all_at(work_price: f64) -> Self {
        Self {
            work_price,
            corner: 0,
            step: 0,
        }
    }

    fn after_all_at(work_price: f64) -> Self {
        Self {
            work_price,
            corner: u32::MAX,
            step: 0,
        }
    }

    /// A place after this jump and before any later one.
    fn successor(self) -> Self {
        let step = self.step.saturating_add(1);
        Self { step, ..self }
    }
}

/// A speed for every step. In a greater one none is lower.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Clearing {
    /// All jumps before this one are taken.
    next: Jump,
    /// The part of its step's time for which `next` is taken as well.
    share: f64,
    /// Where no float θ does the work to rounding: how far speeds go towards those of the next.
    blend: f64,
}

/// A step runs at `fast` for `share` of its time, and else at `slow`. Speed 0 is idle.
#[derive(Debug, Clone, Copy)]
pub struct Mix {
    pub slow: Level,
    pub fast: Level,
    pub share: f64,
}

impl Mix {
    pub const IDLE: Self = Self::steady(Level {
        speed: 0.0,
        power: 0.0,
    });

    pub const fn steady(level: Level) -> Self {
        Self {
            slow: level,
            fast: level,
            share: 0.0,
        }
    }
}

impl Clearing {
    fn at(next: Jump) -> Self {
        Self {
            next,
            share: 0.0,
            blend: 0.0,
        }
    }

    /// θ; infinite where even top speeds do not do the work.
    pub fn work_price(&self) -> f64 {
        self.next.work_price
    }
}

/// The steps whose jumps are not yet known to be taken or not, each with the range of those.
pub type Undecided = Vec<(u32, std::ops::Range<u32>)>;

impl Supply<'_> {
    /// Newton's method is given up after this many steps; bisection then needs at most 64.
    const NEWTON_STEPS: usize = 24;

    /// Does `work`, or comes as near to it as a θ within `bracket` can.
    pub fn clear(&self, work: f64, bracket: Bracket, undecided: &mut Undecided) -> Clearing {
        let enough = work * (1.0 - ROUNDING);
        let (mut low, mut high) = (
            Jump::before_all_at(bracket.least),
            Jump::after_all_at(bracket.most),
        );
        if bracket.least > f64::NEG_INFINITY && self.work_before(low).0 >= enough {
            return Clearing::at(low);
        }
        if bracket.most < f64::INFINITY && self.work_before(high).0 < enough {
            return Clearing::at(high);
        }
        let steps = (0..self.times.len() as u32).filter(|&step| self.times[step as usize] > 0.0);
        undecided.clear();
        undecided.extend(steps.map(|step| {
            (
                step,
                self.jumps_before(step, low)..self.jumps_before(step, high),
            )
        }));

        // A selection: each round tries one jump, and settles all on one side of it.
        let mut round = 0_u32;
        loop {
            undecided.retain(|(_, jumps)| !jumps.is_empty());
            if undecided.is_empty() {
                return self.clear_between(work, low, high);
            }
            // Multiples of the golden ratio pick evenly, whatever the order of the prices.
            round += 1;
            let pick = (u64::from(round.wrapping_mul(0x9E37_79B9)) * undecided.len() as u64) >> 32;
            let (step, jumps) = undecided[pick as usize].clone();
            let tried = self.jump(step, jumps.start.midpoint(jumps.end - 1));
            let (before, added) = (self.work_before(tried).0, self.work_of(tried));
            if before + added < enough {
                low = tried.successor();
                (undecided.iter_mut()).for_each(|(step, jumps)| {
                    jumps.start = self.jumps_before(*step, low).max(jumps.start)
                });
                undecided[pick as usize].1.start = tried.corner + 1;
            } else if before >= enough {
                high = tried;
                (undecided.iter_mut()).for_each(|(step, jumps)| {
                    jumps.end = self.jumps_before(*step, high).min(jumps.end)
                });
                undecided[pick as usize].1.end = tried.corner;
            } else {
                let share = ((work - before) / added).min(1.0);
                return Clearing {
                    share,
                    ..Clearing::at(tried)
                };
            }
        }
    }

    /// The mean speed of a step.
    pub fn speed(&self, clearing: &Clearing, step: usize) -> f64 {
        let (speed, jumps) = self.unmixed(clearing, step);
        if clearing.share == 0.0 || clearing.next.step as usize != step {
            return speed;
        }
        let faster = self.response.hull(self.prices[step]).corners[jumps + 1].speed;
        speed + clearing.share * (faster - speed)
    }

    pub fn mix(&self, clearing: &Clearing, step: usize) -> Mix {
        let (price, (speed, jumps)) = (self.prices[step], self.unmixed(clearing, step));
        let slow = self.response.level(speed, price, jumps);
        if clearing.share == 0.0 || clearing.next.step as usize != step {
            return Mix::steady(slow);
        }
        let fast = self.response.hull(price).corners[jumps + 1];
        Mix {
            slow,
            fast,
            share: clearing.share,
        }
    }

    /// The slower speed of a step, and the jumps that lead to it.
    fn unmixed(&self, clearing: &Clearing, step: usize) -> (f64, usize) {
        let jumps = self.jumps_before(step as u32, clearing.next) as usize;
        let at = |work_price| self.response.speed(work_price, self.prices[step], jumps).0;
        let speed = at(clearing.work_price());
        if clearing.blend == 0.0 {
            return (speed, jumps);
        }
        let above = at(clearing.work_price().next_up());
        ((speed + clearing.blend * (above - speed)).min(above), jumps)
    }

    fn jump(&self, step: u32, corner: u32) -> Jump {
        let price = self.prices[step as usize];
        let work_price = price * self.response.hull(price).slopes[corner as usize];
        Jump {
            work_price,
            corner,
            step,
        }
    }

    #[inline]
    fn jumps_before(&self, step: u32, next: Jump) -> u32 {
        let price = self.prices[step as usize];
        let slopes = &self.response.hull(price).slopes;
        let below = slopes.partition_point(|slope| price * slope < next.work_price);
        if slopes
            .get(below)
            .is_none_or(|slope| price * slope != next.work_price)
        {
            return below as u32;
        }
        let up_to = slopes.partition_point(|slope| price * slope <= next.work_price);
        let first_not_taken = next.corner.saturating_add(u32::from(step < next.step));
        first_not_taken.clamp(below as u32, up_to.max(below) as u32)
    }

    /// What a jump adds.
    fn work_of(&self, jump: Jump) -> f64 {
        let (step, corner) = (jump.step as usize, jump.corner as usize);
        let corners = &self.response.hull(self.prices[step]).corners;
        self.times[step] * (corners[corner + 1].speed - corners[corner].speed)
    }

    /// The work done with the jumps before `next` taken, and its derivative by θ.
    fn work_before(&self, next: Jump) -> (f64, f64) {
        let (mut work, mut slope) = (Sum::default(), 0.0);
        for ((&time, &price), step) in self.times.iter().zip(self.prices).zip(0..) {
            if time > 0.0 {
                let jumps = self.jumps_before(step, next) as usize;
                let (speed, speed_slope) = self.response.speed(next.work_price, price, jumps);
                work.add(time * speed);
                slope += time * speed_slope;
            }
        }
        (work.value(), slope)
    }

    /// No jump lies between `low`, which does too little, and `high`.
    fn clear_between(&self, work: f64, low: Jump, high: Jump) -> Clearing {
        let time = sum(self.times.iter().copied());
        let is_overloaded = time * self.response.top_speed < work * (1.0 - ROUNDING);
        let Some(marginal) = (self.response.marginal_power(work / time)).filter(|_| !is_overloaded)
        else {
            return Clearing::at(high);
        };
        let place = |work_price: f64| match Jump::before_all_at(work_price) {
            jump if jump < low => low,
            jump => jump,
        };
        let bills = self
            .times
            .iter()
            .zip(self.prices)
            .map(|(time, price)| time * price.max(0.0));
        let mut guess = marginal * sum(bills) / time;
        // A continuous speed rises only at a positive θ.
        let (mut below, mut above) = (low.work_price.max(0.0), high.work_price);
        for round in 0.. {
            let middle = from_sort_key(sort_key(below).midpoint(sort_key(above)));
            if !(below < middle && middle < above) {
                break;
            }
            let is_trusted = round < Self::NEWTON_STEPS && below < guess && guess < above;
            let tried = if is_trusted { guess } else { middle };
            let (done, slope) = self.work_before(place(tried));
            // On a flat stretch the search goes on to its lower end, the true price.
            if (done - work).abs() <= ROUNDING * work && slope > 0.0 {
                return Clearing::at(place(tried));
            }
            *(if done < work * (1.0 - ROUNDING) {
                &mut below
            } else {
                &mut above
            }) = tried;
            // Power laws are nearly straight on log–log axes.
            guess = tried * (work / done).powf(done / (slope * tried));
        }
        let (least, most) = (
            self.work_before(place(below)).0,
            self.work_before(place(above)).0,
        );
        let blend = (work - least) / (most - least);
        if blend > 0.0 && blend < 1.0 {
            let next = if low.work_price == below {
                low
            } else {
                Jump::after_all_at(below)
            };
            return Clearing {
                blend,
                ..Clearing::at(next)
            };
        }
        Clearing::at(place(above))
    }
}
