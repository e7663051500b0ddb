//! What the picture tells programs: the page prints figures in its units, and zooms by its geometry.

use jiff::tz::{Offset, TimeZone};
use serde_json::json;

use super::Overview;
use super::chart::Chart;
use super::heading::Saved;
use super::svg::Area;

/// As JSON.
pub(super) fn of(
    chart: &Chart,
    plots: &[Area],
    overview: &Overview,
    saving: Option<Saved>,
) -> String {
    let (schedule, units) = (chart.schedule, chart.names.units());
    let all_plots = (plots.first().zip(plots.last())).map(|(&first, last)| Area {
        height: last.bottom() - first.top,
        ..first
    });
    let metadata = json!({
        "time": units.time_scale(),
        "energy": units.energy_scale(schedule.energy),
        "power": units.power_scale(schedule.summary.peak_power),
        "bill": units.bill_scale(),
        "is_carbon": units.is_carbon(),
        "dates": units.are_dates(chart.whole),
        "time_zone": zone_id(&units.zone()),
        "plot": all_plots,
        "shown": chart.time.range(),
        "whole": chart.whole,
        "saving": saving,
        "overview": overview,
    });
    metadata.to_string()
}

/// "Europe/Berlin" or "+01:00", as browsers take them.
fn zone_id(zone: &TimeZone) -> String {
    if let Some(name) = zone.iana_name() {
        return name.to_owned();
    }
    let minutes = zone.to_fixed_offset().unwrap_or(Offset::UTC).seconds() / 60;
    let sign = if minutes < 0 { '-' } else { '+' };
    format!("{sign}{:02}:{:02}", minutes.abs() / 60, minutes.abs() % 60)
}
