//! What it takes to switch an idle machine off and on again.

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
}
