//! Values that change with time, as requests and answers spell them.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// The price of energy for a stretch of time.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct PriceStep {
    /// When the price begins to hold.
    #[schema(examples(0))]
    pub start: f64,
    /// When it ends; later than `start`.
    #[schema(examples(10))]
    pub end: f64,
    /// Money or carbon for a unit of energy. May be zero or negative.
    #[schema(examples(85.5))]
    pub price: f64,
}

/// A limit on the total draw, idle machines included, at every instant of a stretch of time.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct PowerCap {
    /// When the cap begins to hold.
    #[schema(examples(0))]
    pub start: f64,
    /// When it ends; later than `start`.
    #[schema(examples(10))]
    pub end: f64,
    /// The highest draw allowed.
    #[schema(minimum = 0, examples(900))]
    pub power: f64,
}

/// What scarce machines and capped power are worth for a stretch of time.
#[derive(Debug, Serialize, Deserialize, ToSchema)]
pub(crate) struct ShadowPrice {
    /// When the prices begin to hold.
    #[schema(examples(0))]
    pub start: f64,
    /// When they end.
    #[schema(examples(4))]
    pub end: f64,
    /// The price of a unit of machine time. Absent where it is 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, minimum = 0, examples(0.25))]
    pub machine: Option<f64>,
    /// The surcharge on a unit of energy drawn under a cap. Absent where it is 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, minimum = 0, examples(1.5))]
    pub power: Option<f64>,
}

impl From<crate::ShadowPrice> for ShadowPrice {
    fn from(price: crate::ShadowPrice) -> Self {
        Self {
            start: price.start,
            end: price.end,
            machine: Some(price.machine).filter(|&price| price != 0.0),
            power: Some(price.power).filter(|&price| price != 0.0),
        }
    }
}
