//! The picture of time against jobs.

use std::error::Error;
use std::path::Path;

use plotters::prelude::*;

/// A name and its `(jobs, seconds)`.
pub type Line = (String, Vec<(f64, f64)>);

const FONT: (&str, u32) = ("sans-serif", 16);

pub fn time_against_jobs(path: &Path, lines: &[Line]) -> Result<(), Box<dyn Error>> {
    let range = |axis: fn(&(f64, f64)) -> f64| {
        let values = lines.iter().flat_map(|line| &line.1).map(axis);
        let (low, high) = values.fold((f64::MAX, 0.0_f64), |(low, high), value| {
            (low.min(value), high.max(value))
        });
        (low / 1.3..high * 1.3).log_scale()
    };
    let canvas = SVGBackend::new(path, (760, 500)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&canvas)
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(64)
        .build_cartesian_2d(range(|point| point.0), range(|point| point.1))?;
    chart
        .configure_mesh()
        .x_desc("jobs")
        .y_desc("seconds to solve")
        .x_label_formatter(&|jobs| format!("{jobs:.0}"))
        .label_style(FONT)
        .light_line_style(TRANSPARENT)
        .draw()?;
    for ((name, points), colour) in lines.iter().zip(colorous::TABLEAU10) {
        let stroke = RGBColor(colour.r, colour.g, colour.b)
            .filled()
            .stroke_width(2);
        chart
            .draw_series(LineSeries::new(points.iter().copied(), stroke).point_size(3))?
            .label(name)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], stroke));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(FONT)
        .background_style(WHITE)
        .draw()?;
    Ok(canvas.present()?)
}
