//! The plot of the price of energy over time.

use super::canvas::Canvas;
use super::chart::Chart;
use super::columns::Columns;
use super::panel::{Panel, line};
use crate::tariff::Tariff;

const HEIGHT: f64 = 80.0;
const LINE: &str = "#6a4c9c";
const FILL: &str = "#ebe5f5";

pub(super) fn draw(canvas: &mut Canvas, chart: &Chart, tariff: &Tariff, columns: usize) {
    let mut columns = Columns::new(&chart.time, columns);
    let (first, last) = chart.time.range();
    for step in tariff.steps(first, last) {
        let (start, end) = tariff.bounds(step);
        columns.add(start, end, tariff.prices()[step]);
    }
    let prices: Vec<f64> = columns.means().collect();
    let extreme = |pick| 1.05 * prices.iter().copied().fold(0.0, pick);
    let [low, high] = [f64::min, f64::max].map(extreme);

    let units = chart.names.units();
    let noun = if units.is_carbon() {
        "Carbon intensity"
    } else {
        "Price of energy"
    };
    let area = canvas.plot(&units.price_scale().title(noun), &[], HEIGHT);
    let (svg, panel) = (&mut canvas.svg, Panel::new(area, low, high));
    panel.fill(svg, &prices, 0.0, "price", FILL);
    panel.label(svg, 1.0);
    chart.time.rule(svg, area);
    panel.trace(svg, prices.into_iter().map(Some), &line("price", LINE, 1.2));
}
