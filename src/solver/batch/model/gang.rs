//! A job as the batch planner sees it, and the blocks that it can run as.

use super::Placement;
use super::links::Links;
use super::pools::Share;
use crate::Cost;
use crate::problem::Level;
use crate::solver::restate::curve::Curve;
use crate::solver::tolerance::{FITS, MOST_ROUNDING, NEGLIGIBLE};
use crate::support::spacing;

/// A job that takes `width` machines at once, for one unbroken block of time.
#[derive(Debug, Clone, Copy)]
pub struct Gang<'a> {
    /// Position in the caller's problem.
    pub position: u32,
    pub width: u32,
    pub release: f64,
    pub deadline: f64,
    /// The work of each of its machines.
    pub volume: f64,
    pub speeds: AllowedSpeeds<'a>,
    pub idle_power: f64,
    /// Infinite for a running job, which gives way to no other.
    pub priority: f64,
    /// It starts at its release.
    pub is_running: bool,
    /// The machines that it must keep; empty if any will do.
    pub pinned: &'a [Share],
    /// Its top speed, or if that is beyond all need a speed that leaves the others room.
    pub hurried: Mode,
    /// The least that it can cost, which is with the cluster to itself.
    pub least_cost: f64,
    /// `None` if it neither follows nor is followed.
    pub links: Option<&'a Links>,
    /// `None` if it may move for any gain.
    pub toll: Option<&'a Toll>,
}

/// What a gang pays for running anywhere but at `home`, or at another speed.
#[derive(Debug)]
pub struct Toll {
    pub home: Placement,
    pub amount: f64,
}

#[derive(Debug, Clone, Copy)]
pub enum AllowedSpeeds<'a> {
    /// Those that fit the window, slowest first. Never empty.
    Levels(&'a [Level]),
    Smooth(&'a Cost, &'a Curve),
}

/// A gang at one speed.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Mode {
    pub speed: f64,
    pub duration: f64,
    /// What all its machines draw beyond idling, which may be negative.
    pub draw: f64,
}

/// A mode at a time. `end - start` is the mode's duration but for rounding.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Block {
    pub start: f64,
    pub end: f64,
    pub mode: Mode,
}

impl Gang<'_> {
    pub fn window(&self) -> f64 {
        self.deadline - self.release
    }

    /// Whether the window holds the work at `speed`, to the tolerance of the exact solver.
    pub fn is_in_time_at(&self, speed: f64) -> bool {
        let duration = self.volume / speed;
        let rounding = 2.0 * spacing(self.release, self.deadline);
        duration.is_finite()
            && duration - self.window() <= FITS * duration + rounding.min(MOST_ROUNDING * duration)
    }

    pub fn mode(&self, Level { speed, power }: Level) -> Mode {
        Mode {
            speed,
            duration: (self.volume / speed).min(self.window()),
            draw: f64::from(self.width) * (power - self.idle_power),
        }
    }

    /// The speed and each machine's draw, if the gang may run at `speed` and is in time at it.
    pub fn level_at(&self, speed: f64) -> Option<Level> {
        match self.speeds {
            AllowedSpeeds::Levels(levels) => {
                let found = levels.binary_search_by(|level| level.speed.total_cmp(&speed));
                found.ok().map(|index| levels[index])
            }
            AllowedSpeeds::Smooth(cost, _) => {
                (cost.allows(speed) && self.is_in_time_at(speed)).then(|| on_curve(cost, speed))
            }
        }
    }

    /// The slowest mode that takes at most `duration`, or else the fastest.
    pub fn mode_within(&self, duration: f64) -> Mode {
        let speed = self.volume / duration.min(self.window());
        self.mode(match self.speeds {
            AllowedSpeeds::Levels(levels) => {
                let too_slow = |level: &Level| level.speed < speed * (1.0 - NEGLIGIBLE);
                levels[levels.partition_point(too_slow).min(levels.len() - 1)]
            }
            AllowedSpeeds::Smooth(cost, _) => on_curve(cost, speed),
        })
    }

    /// The time that it takes at top speed; 0 where it has none.
    pub fn least_duration(&self) -> f64 {
        match self.speeds {
            AllowedSpeeds::Smooth(cost, _) => (self.volume / cost.max_speed).min(self.window()),
            AllowedSpeeds::Levels(_) => self.hurried.duration,
        }
    }

    /// The least draw of any mode that is above `bar`. On a curve: somewhat above it.
    pub fn draw_above(&self, bar: f64) -> Option<f64> {
        match self.speeds {
            AllowedSpeeds::Levels(levels) => {
                let draws = levels.iter().map(|&level| self.mode(level).draw);
                draws.filter(|&draw| draw > bar).reduce(f64::min)
            }
            AllowedSpeeds::Smooth(cost, _) => {
                // A draw that overflows is above no bar, or there would be no last one.
                let top = cost.top_level().map(|top| self.mode(top).draw);
                let most = top.unwrap_or(f64::MAX).min(f64::MAX);
                let least = self.mode_within(f64::INFINITY).draw;
                let next = (bar.max(0.0) * 1.125).next_up();
                (bar < most).then_some(if bar < least { least } else { next }.min(most))
            }
        }
    }

    /// The toll that it pays at `block`.
    #[inline]
    pub fn toll_at(&self, block: &Block) -> f64 {
        let Some(Toll { home, amount }) = self.toll else {
            return 0.0;
        };
        let is_home = block.start == home.block.start && block.mode.speed == home.block.mode.speed;
        if is_home { 0.0 } else { *amount }
    }

    /// The same gang, hurried to its top speed however far beyond need that is. It must have one.
    pub fn hurried_to_top_speed(&self) -> Self {
        let hurried = match self.speeds {
            AllowedSpeeds::Smooth(cost, _) => self.mode(on_curve(cost, cost.max_speed)),
            AllowedSpeeds::Levels(_) => self.hurried,
        };
        Self { hurried, ..*self }
    }

    /// The same run as a block of this gang, whose window may differ from that of the gang that
    /// `block` was found for. `None` if it lies outside.
    pub fn adopt(&self, block: &Block) -> Option<Block> {
        let mode = self.mode(self.level_at(block.mode.speed)?);
        let adopted = mode.between(block.start, block.end.min(self.deadline))?;
        (block.start >= self.release).then_some(adopted)
    }

    /// Machine time at top speed.
    pub fn area(&self) -> f64 {
        f64::from(self.width) * self.hurried.duration
    }
}

/// The allowed speed nearest to `speed` on a continuous curve, and the draw there.
pub fn on_curve(cost: &Cost, speed: f64) -> Level {
    let speed = (speed.max(cost.min_speed).max(f64::MIN_POSITIVE)).min(cost.max_speed);
    let power = cost.power_at(speed);
    Level { speed, power }
}

/// How much of `duration` a block from `start` to `end` may lack by rounding: each end is off by
/// half a spacing, and so is each of the two moments that it lies between.
pub fn rounding(duration: f64, start: f64, end: f64) -> f64 {
    NEGLIGIBLE * duration + (2.0 * spacing(start, end)).min(MOST_ROUNDING * duration)
}

/// Whether the time from `start` to `end` holds `duration`, but for rounding.
#[inline]
pub fn holds(start: f64, end: f64, duration: f64) -> bool {
    let lacking = duration - (end - start);
    lacking <= 0.0
        || (lacking <= 2.0 * MOST_ROUNDING * duration && lacking <= rounding(duration, start, end))
}

impl Block {
    /// Whether it ends after `time` by more than rounding.
    pub fn ends_after(&self, time: f64) -> bool {
        self.end > time && self.mode.between(self.start, time).is_none()
    }
}

impl Mode {
    /// The block that begins at `start` and is over by `limit`.
    pub fn starting(self, start: f64, limit: f64) -> Option<Block> {
        self.between(start, (start + self.duration).min(limit))
    }

    /// The block that ends at `end` and begins no sooner than `limit`.
    pub fn ending(self, end: f64, limit: f64) -> Option<Block> {
        self.between((end - self.duration).max(limit), end)
    }

    /// `None` unless the time is the duration but for rounding, which far from zero it may not be.
    pub fn between(self, start: f64, end: f64) -> Option<Block> {
        let (length, duration) = (end - start, self.duration);
        let is_true = length > 0.0 && (length - duration).abs() <= rounding(duration, start, end);
        let mode = self;
        is_true.then_some(Block { start, end, mode })
    }
}
