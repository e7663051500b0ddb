//! The machine that stands in for those of a log.
//!
//! Its figures are those measured on a Xeon node of Grid'5000's Taurus cluster, as the Batsim
//! project publishes them.

use super::per::Per;
use crate::units::Units;
use crate::wire::Draft;
use crate::words::figure;
use crate::{Cost, Sleep};

// A fit to the node's 13 power states, as shares of its full power and top speed.
const IDLE_POWER: f64 = 0.5;
const STATIC_POWER: f64 = 0.63;
const DYNAMIC_POWER: f64 = 0.37;
const MIN_SPEED: f64 = 0.45;

/// What one machine is assumed to draw at top speed.
pub fn watts(per: Per) -> f64 {
    match per {
        // The node's draw, shared among its 12 cores.
        Per::Cpu => 16.0,
        Per::Node => 191.0,
        // This is no measurement, but a usual power limit of a data centre's card.
        Per::Gpu => 300.0,
    }
}

/// Sets the cost of a machine that draws `watts`, or else 1, at `top_speed`, and its idle power
/// unless that is set. Returns a note that says so.
pub fn assume(draft: &mut Draft, top_speed: f64, watts: Option<f64>, per: Per) -> String {
    let full = watts.unwrap_or(1.0);
    let cost = Cost::power_law(full * DYNAMIC_POWER / top_speed.powi(3), 3.0)
        .with_static_power(full * STATIC_POWER)
        .with_min_speed(MIN_SPEED * top_speed)
        .with_max_speed(top_speed);
    draft.cost = Some(cost.into());
    draft.units.power = Some(watts.map_or(Units::FULL_MACHINE, |_| "W").to_owned());
    let idle = figure(*draft.idle_power.get_or_insert(full * IDLE_POWER));
    let machine = per.noun();
    match watts.map(figure) {
        None => format!(
            "power: a typical server, drawing 1 at top speed and {idle} when idle (--cost, --idle-power)"
        ),
        Some(watts) => format!(
            "power: a typical server, assumed to draw {watts} W a {machine} at top speed and \
             {idle} W when idle (--cost, --machine-watts, --idle-power)"
        ),
    }
}

/// The node's sleep, in seconds, with each draw in proportion to `idle_power`.
pub fn sleep(idle_power: f64) -> Sleep {
    const NODE_IDLE_WATTS: f64 = 95.0;
    let scaled = |watts: f64| idle_power / NODE_IDLE_WATTS * watts;
    Sleep::new(scaled(9.75))
        .with_down(6.1, scaled(101.0))
        .with_up(151.5, scaled(125.0))
}
