//! The panel of the price of energy over time.

use super::chart::Chart;
use super::columns::Columns;
use super::panel::Panel;
use super::svg::{Area, Svg};
use crate::tariff::Tariff;

const PAINT: &str = r##"class="price" fill="#dcefe2" stroke="#2e7d4f" stroke-linejoin="round""##;

pub(super) fn draw(svg: &mut Svg, chart: &Chart, tariff: &Tariff, area: Area) {
    let mut columns = Columns::new(&chart.time, area.width as usize);
    for (step, &price) in tariff.prices().iter().enumerate() {
        let (start, end) = tariff.bounds(step);
        columns.add(start, end, price);
    }
    let prices: Vec<f64> = columns.means().collect();
    let extreme = |pick| 1.05 * prices.iter().copied().fold(0.0, pick);
    let [low, high] = [f64::min, f64::max].map(extreme);

    let panel = Panel::new(area, low, high);
    panel.fill(svg, &prices, 0.0, PAINT);
    let units = chart.names.units();
    let noun = if units.is_carbon() {
        "carbon intensity"
    } else {
        "price of energy"
    };
    panel.label(svg, &units.price_scale().title(noun), 1.0, 4.0);
}
