//! Zooming into the chart, and fitting it to a width.

use roxmltree::Document;
use serde_json::{Value, json};

use crate::chart::{
    assert_says, bar, chart, chart_with, crowd, metadata, number, paths, texts, time_at,
};
use crate::run::run;

/// Midnight in Berlin on 28 March 2026, the day before its clocks go forward.
const SATURDAY: f64 = 1_774_652_400.0;
const HOUR: f64 = 3600.0;

fn week() -> Value {
    let work = 7.0 * 24.0 * HOUR;
    json!({
        "machines": 1,
        "units": {"time_zone": "Europe/Berlin"},
        "jobs": [{"id": "a", "release": SATURDAY, "deadline": SATURDAY + work, "work": work}],
    })
}

#[test]
fn a_crowd_turns_into_blocks_once_few_are_in_view() {
    let problem = crowd(30, 100, "j");
    let (whole, zoomed) = (chart(&problem), chart_with("--zoom 40.5..43", &problem));
    let [whole, zoomed] = [&whole, &zoomed].map(|svg| Document::parse(svg).unwrap());
    assert_eq!(
        [&whole, &zoomed].map(|svg| paths(svg, "job").len()),
        [0, 90]
    );
    assert_says(&whole, "zoom in to see single jobs");
    assert_eq!(metadata(&zoomed)["shown"], json!([40.5, 43.0]));
    for key in ["whole", "saving"] {
        assert_eq!(metadata(&zoomed)[key], metadata(&whole)[key]);
    }
}

#[test]
fn dates_are_read_and_labelled_in_the_zone_of_the_problem() {
    let svg = chart_with("--zoom 2026-03-29..2026-03-31 --width 320", &week());
    let svg = Document::parse(&svg).unwrap();
    assert_eq!(
        metadata(&svg)["shown"],
        json!([SATURDAY + 24.0 * HOUR, SATURDAY + 71.0 * HOUR])
    );
    assert_says(&svg, "times in Europe/Berlin");
    bar(
        &svg,
        "a: 2026-03-28 00:00:00 to 2026-04-04 01:00:00 at speed 1",
    );
    let monday = svg
        .descendants()
        .find(|node| node.is_element() && node.text() == Some("Mar 30"));
    let hours = (time_at(&svg, number(monday.unwrap(), "x")) - SATURDAY) / HOUR;
    assert!((hours - 47.0).abs() < 0.05, "{hours}");

    for zoom in [
        "..2026-03-28T06:00",
        "..2026-03-28T05:00Z",
        "0..2026-03-28T10:30+05:30",
    ] {
        let svg = chart_with(&format!("--zoom {zoom}"), &week());
        let shown = &metadata(&Document::parse(&svg).unwrap())["shown"];
        assert_eq!(*shown, json!([SATURDAY, SATURDAY + 6.0 * HOUR]), "{zoom}");
    }
}

#[test]
fn a_view_that_cannot_be_drawn_is_bad_input() {
    let solve = |flags| run(&format!("solve - {flags}"), week().to_string());
    solve("-f svg --zoom 2025-01-01..2025-02-01").fails(2, "runs from 2026-03-28 00:00:00 to");
    solve("-f svg --zoom monday..").fails(2, "a date such as");
    solve("-f svg --width 100").fails(2, "from 320 to 4000");
    solve("-f csv --zoom 1..2").fails(2, "--format svg");
}

#[test]
fn on_a_phone_the_text_wraps_and_keeps_its_size() {
    let draw = |width| {
        run(
            &format!("solve examples/prices.json -f svg --width {width}"),
            "",
        )
        .text()
        .to_owned()
    };
    let (wide, narrow) = (draw(960), draw(360));
    let [wide, narrow] = [&wide, &narrow].map(|svg| Document::parse(svg).unwrap());
    let root = narrow.root_element();
    assert_eq!(
        [number(root, "width"), number(root, "font-size")],
        [360.0, 12.0]
    );
    assert!(root.attribute("viewBox").unwrap().starts_with("0 0 360 "));

    let longest = |svg| {
        texts(svg, "text")
            .iter()
            .map(|text| text.chars().count())
            .max()
            .unwrap()
    };
    assert!(longest(&narrow) <= 55 && longest(&wide) > 55);
    let words = texts(&narrow, "text").join(" ");
    assert!(
        words.contains(metadata(&wide)["saving"]["text"].as_str().unwrap()),
        "{words}"
    );
}
