//! Machine time at several energy prices, and the speeds that a work price θ gives it.

use crate::Error;
use crate::problem::Level;
use crate::solver::restate::response::Response;
use crate::support::{Meter, Sum};

/// Machine time by price step.
pub struct StepTimes<'a> {
    pub response: &'a Response,
    pub prices: &'a [f64],
    pub times: &'a [f64],
}

/// One step's move to its next corner. Jumps at the same θ are taken one at a time, in the order of
/// these fields, so that only one step mixes two speeds.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Jump {
    pub work_price: f64,
    pub corner: u32,
    pub step: u32,
}

impl Jump {
    pub fn before_all_at(work_price: f64) -> Self {
        Self {
            work_price,
            corner: 0,
            step: 0,
        }
    }

    pub fn after_all_at(work_price: f64) -> Self {
        Self {
            work_price,
            corner: u32::MAX,
            step: 0,
        }
    }

    /// A place after this jump and before any later one.
    pub fn successor(self) -> Self {
        let step = self.step.saturating_add(1);
        Self { step, ..self }
    }
}

/// A speed for every step. In a greater one none is lower.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Clearing {
    /// All jumps before this one are taken.
    pub next: Jump,
    /// The part of its step's time for which `next` is taken as well.
    pub share: f64,
    /// Where no float θ does the work to rounding: how far speeds go towards those of the next.
    pub blend: f64,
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
    pub fn at(next: Jump) -> Self {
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

impl StepTimes<'_> {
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

    pub fn jump(&self, step: u32, corner: u32) -> Jump {
        let price = self.prices[step as usize];
        let work_price = price * self.response.hull(price).slopes[corner as usize];
        Jump {
            work_price,
            corner,
            step,
        }
    }

    #[inline]
    pub fn jumps_before(&self, step: u32, next: Jump) -> u32 {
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
    pub fn work_of(&self, jump: Jump) -> f64 {
        let (step, corner) = (jump.step as usize, jump.corner as usize);
        let corners = &self.response.hull(self.prices[step]).corners;
        self.times[step] * (corners[corner + 1].speed - corners[corner].speed)
    }

    /// The work done with the jumps before `next` taken, and its derivative by θ.
    pub fn work_before(&self, next: Jump, meter: &mut Meter) -> Result<(f64, f64), Error> {
        let (mut work, mut slope) = (Sum::default(), 0.0);
        for ((&time, &price), step) in self.times.iter().zip(self.prices).zip(0..) {
            if time > 0.0 {
                meter.spend(self.response.effort)?;
                let jumps = self.jumps_before(step, next) as usize;
                let (speed, speed_slope) = self.response.speed(next.work_price, price, jumps);
                work.add(time * speed);
                slope += time * speed_slope;
            }
        }
        Ok((work.value(), slope))
    }
}
