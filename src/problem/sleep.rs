//! What it takes to switch an idle machine off and on again.

use super::Step;
use crate::schedule::Rest;
use crate::support::spacing;

/// How idle machines may sleep. See [`Problem::set_sleep`](crate::Problem::set_sleep).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sleep {
    pub(crate) power: f64,
    /// Without one, going down takes no time and no energy. The same holds for `up`.
    pub(crate) down: Option<Transition>,
    pub(crate) up: Option<Transition>,
    pub(crate) least_time: f64,
}

/// Going down or coming up: how long it takes, and the machine's draw meanwhile.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(crate) struct Transition {
    pub time: f64,
    pub power: f64,
}

impl Sleep {
    /// A sleeping machine draws `power`, and goes down and comes up at once.
    pub fn new(power: f64) -> Self {
        Self {
            power,
            down: None,
            up: None,
            least_time: 0.0,
        }
    }

    /// Going down takes `time`, at a draw of `power`.
    #[must_use]
    pub fn with_down(self, time: f64, power: f64) -> Self {
        Self {
            down: Some(Transition { time, power }),
            ..self
        }
    }

    /// Coming up takes `time`, at a draw of `power`.
    #[must_use]
    pub fn with_up(self, time: f64, power: f64) -> Self {
        Self {
            up: Some(Transition { time, power }),
            ..self
        }
    }

    /// No sleep is shorter than `time`, so that machines are not switched too often.
    #[must_use]
    pub fn with_least_time(self, time: f64) -> Self {
        Self {
            least_time: time,
            ..self
        }
    }

    /// What each machine draws if it sleeps through `rest`: going down, off, and coming up.
    /// Any of the three may take no time.
    pub(crate) fn phases(&self, rest: &Rest) -> [Step; 3] {
        let (down, up) = self.transitions(rest);
        let off = (rest.start + down.time).min(rest.end);
        let on = (rest.end - up.time).max(off);
        let phases = [
            (rest.start, off, down.power),
            (off, on, self.power),
            (on, rest.end, up.power),
        ];
        phases.map(Step::from)
    }

    /// Whether `rest` is long enough to be slept through, but for the rounding of its ends.
    pub(crate) fn fits(&self, rest: &Rest) -> bool {
        let (down, up) = self.transitions(rest);
        let rounding = 4.0 * spacing(rest.end, rest.end);
        rest.end - up.time >= rest.start + down.time - rounding
            && (rest.was_off || rest.end - rest.start >= self.least_time - rounding)
    }

    fn transitions(&self, rest: &Rest) -> (Transition, Transition) {
        let down = self.down.filter(|_| !rest.was_off);
        let up = self.up.filter(|_| !rest.stays_off);
        (down.unwrap_or_default(), up.unwrap_or_default())
    }

    /// When a machine that is told to come up at `time` can run a job.
    pub(crate) fn woken_at(&self, time: f64) -> f64 {
        (time + self.up.unwrap_or_default().time).min(f64::MAX)
    }

    /// The most that a machine without a job can draw.
    pub(crate) fn highest_power(&self, idle_power: f64) -> f64 {
        let transitions = self.down.iter().chain(&self.up);
        transitions.fold(idle_power, |most, transition| most.max(transition.power))
    }

    /// The shortest rest between two jobs that is slept through at one price. 0 if none is.
    pub(crate) fn shortest_that_pays(&self, idle_power: f64) -> f64 {
        if idle_power <= self.power {
            return 0.0;
        }
        let (mut time, mut added_energy) = (0.0, 0.0);
        for transition in self.down.iter().chain(&self.up) {
            time += transition.time;
            added_energy += transition.time * (transition.power - self.power);
        }
        let break_even = added_energy / (idle_power - self.power);
        self.least_time.max(time).max(break_even)
    }
}
