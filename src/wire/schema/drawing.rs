//! What `/v1/draw` takes, and the query of both routes that draw.

use serde::Serialize;
use utoipa::{IntoParams, ToSchema};

use super::{Problem, Schedule, examples};
use crate::render::Overview;

/// A problem, and what `/v1/solve` answered to it.
#[derive(Debug, Serialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(examples::drawing))]
pub(crate) struct Drawing {
    pub problem: Problem,
    pub schedule: Schedule,
    /// From the metadata of the whole plan's chart. With it, a zoom needs only the jobs that run in
    /// view, as planned or in the baseline. A plan with `sleep` still needs all.
    #[schema(nullable = false)]
    pub overview: Option<Overview>,
}

#[derive(Debug, Serialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(crate) struct ViewQuery {
    /// Draws only the time `FROM..UNTIL`. Each side is a number, or an ISO 8601 date or time, which
    /// is in `units.time_zone` unless it has an offset, or is empty for the plan's own start or end.
    #[param(example = "2..8")]
    pub zoom: Option<String>,
    /// In pixels; 960 if not given. Text keeps its size, and the height follows.
    #[param(minimum = 320, maximum = 4000, example = 360)]
    pub width: Option<u16>,
    /// What the figures rest on, for the chart to say: the header `slackwatt-basis` of
    /// `/v1/convert`. It lists some of `log`, `cores`, `assumed-power`, `assumed-sleep`,
    /// `replayed-prices` and `already-sleeps`. With the last, the baseline's idle machines sleep too.
    #[param(example = "log,assumed-power")]
    pub basis: Option<String>,
}
