//! Sleep as requests and answers spell it.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// Lets a machine sleep wherever that costs less than idling. The plan wakes it in time.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Sleep {
    /// A sleeping machine's draw: at most `idle_power`, and at most that of `down` and `up`.
    #[schema(minimum = 0, examples(0))]
    pub power: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub down: Option<Transition>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub up: Option<Transition>,
    /// No sleep is shorter, so that machines are not switched too often. Default: 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, minimum = 0, examples(1))]
    pub least_time: Option<f64>,
}

/// Going down or coming up. One that is left out takes no time and no energy.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Transition {
    /// How long it takes.
    #[schema(minimum = 0, examples(0.5))]
    pub time: f64,
    /// The machine's draw meanwhile.
    #[schema(minimum = 0, examples(1))]
    pub power: f64,
}

/// One sleep of one machine. One that lasts to the plan's end has no `up`. The first of an `asleep`
/// machine has no `down` and no least time.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, ToSchema)]
pub(crate) struct SleepPeriod {
    /// When the machine is told to go down.
    #[schema(examples(4))]
    pub start: f64,
    /// When it is up again. Tell it to come up `up.time` earlier.
    #[schema(examples(8))]
    pub end: f64,
}
