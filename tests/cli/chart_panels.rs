//! What the baseline, prices, units, gangs and caps add to the chart.

use roxmltree::Document;
use serde_json::{Value, json};

use crate::chart::{assert_says, bar, chart, height, level, metadata, number, paths, texts};
use crate::run::run;

/// Speed 2 for an hour at a price of 100 and speed 1 for an hour at 400: 9 kWh for 1,200.
fn priced(price_unit: &str) -> Value {
    json!({
        "machines": 1,
        "units": {"time": "h", "power": "kW", "price": price_unit},
        "jobs": [{"id": "a", "release": 0, "deadline": 2, "work": 3}],
        "energy_prices": [{"start": 0, "end": 1, "price": 100}, {"start": 1, "end": 9, "price": 400}],
    })
}

#[test]
fn the_price_is_drawn_under_the_power_and_the_bill_is_in_the_heading() {
    // At a constant speed of 2, the job takes 8 kWh at 100 and 4 kWh at 400.
    for (unit, heading, bill, title) in [
        (
            "EUR/MWh",
            "1.20 EUR, or 50.0% of the bill",
            "bill 2.40 → 1.20 EUR",
            "Price of energy (EUR/MWh)",
        ),
        (
            "gCO2/kWh",
            "1.2 kg CO2, or 50.0% of the carbon",
            "carbon 2.4 → 1.2 kg CO2",
            "Carbon intensity (gCO2/kWh)",
        ),
        (
            "<b>&",
            "1,200, or 50.0% of the bill",
            "bill 2,400 → 1,200",
            "Price of energy (<b>&)",
        ),
    ] {
        let svg = chart(&priced(unit));
        let svg = Document::parse(&svg).unwrap();
        for label in [
            heading,
            bill,
            title,
            "energy 12 → 9 kWh",
            "time (h)",
            "plan (peak 8 kW)",
        ] {
            assert_says(&svg, label);
        }
        let [low, high] = [0.5, 1.5].map(|time| height(&svg, "price", "price", time));
        assert!((high / low - 4.0).abs() < 0.05);
        assert!(level(&svg, "power", 1.5) < level(&svg, "price", 1.5));
    }
}

#[test]
fn a_negative_price_hangs_below_zero() {
    let mut problem = priced("EUR/MWh");
    problem["energy_prices"][0]["price"] = json!(-400);
    problem["cost"] = json!({"type": "table", "levels": [{"speed": 2, "power": 8}]});
    let svg = chart(&problem);
    let svg = Document::parse(&svg).unwrap();
    let [below, above] = [0.5, 1.5].map(|time| height(&svg, "price", "price", time));
    assert!(
        above > 30.0 && (below + above).abs() < 0.2,
        "{below} {above}"
    );
}

/// As hinted, 9 kW from 1 to 2 beside an idle 1 kW: 10 kWh. At half the speed the job adds 2 kW to
/// idle power for two hours, where it added 8 kW for one.
fn hinted() -> Value {
    let level = |speed, power, label| json!({"speed": speed, "power": power, "label": label});
    json!({
        "machines": 2,
        "idle_power": 1,
        "preemption": false,
        "units": {"time": "h", "power": "kW"},
        "cost": {"type": "table", "levels": [level(1, 3, "1 GHz"), level(2, 9, "2 GHz")]},
        "jobs": [{"id": "a", "release": 0, "deadline": 2, "work": 2, "hint": {"start": 1}}],
    })
}

#[test]
fn the_baseline_is_drawn_beside_the_plan() {
    let svg = chart(&hinted());
    let svg = Document::parse(&svg).unwrap();
    let kilowatt = height(&svg, "idle", "idle", 0.5) / 2.0;
    let draws =
        |class| [0.5, 1.5].map(|time| (height(&svg, class, "idle", time) / kilowatt).round());
    assert_eq!(
        [draws("baseline"), draws("power")],
        [[2.0, 10.0], [4.0, 4.0]]
    );
    for key in ["as logged or hinted", "1 GHz", "2 GHz"] {
        assert_says(&svg, key);
    }
}

#[test]
fn blocks_name_their_level_where_there_are_too_many_for_the_key() {
    let mentions = |levels: u8, unit: &str| {
        let level = |speed| json!({"speed": speed, "power": speed * speed, "label": format!("{speed}{unit}")});
        let svg = chart(&json!({
            "machines": 1,
            "cost": {"type": "table", "levels": (1..=levels).map(level).collect::<Value>()},
            "jobs": [{"id": "a", "release": 0, "deadline": 1, "work": 2}],
        }));
        let svg = Document::parse(&svg).unwrap();
        let mut labels = texts(&svg, "text");
        labels.retain(|text| text.ends_with("GHz") || text.starts_with("at 2"));
        labels.join(", ")
    };
    assert_eq!(mentions(3, " GHz"), "1 GHz, 2 GHz, 3 GHz");
    assert_eq!(mentions(9, " GHz"), "1 GHz, 9 GHz, at 2 GHz");
    assert_eq!(mentions(9, ""), "");
}

#[test]
fn a_baseline_that_overfills_the_machines_does_not_flatten_the_plan() {
    let job = |id| json!({"id": id, "release": 0, "deadline": 100, "work": 1});
    let svg = chart(&json!({"machines": 1, "jobs": (0..100).map(job).collect::<Value>()}));
    let svg = Document::parse(&svg).unwrap();
    assert_says(&svg, "at a constant speed of 1 (cut off)");
    assert!(height(&svg, "power", "idle", 50.0) > 75.0);
}

#[test]
fn the_saving_is_that_of_the_summary_whatever_the_deadline() {
    for deadline in [2, 1000] {
        let mut problem = hinted();
        problem["jobs"][0]["deadline"] = json!(deadline);
        let svg = chart(&problem);
        let svg = Document::parse(&svg).unwrap();
        assert_says(&svg, "Saving 4 kWh, or 40.0% of the energy");
        assert_says(&svg, "energy 10 → 6 kWh");
        run("solve - -f summary", problem.to_string()).prints("4 kWh, or 40.0%");
        let metadata = metadata(&svg);
        assert_eq!(
            [&metadata["saving"]["amount"], &metadata["saving"]["share"]],
            ["4 kWh", "40.0%"]
        );
        assert!(metadata["whole"][1].as_f64().unwrap() <= 3.0, "{metadata}");
    }
}

#[test]
fn a_gang_is_one_outlined_block_and_the_lowest_cap_is_a_line() {
    let cap = |start, end, power| json!({"start": start, "end": end, "power": power});
    let svg = chart(&json!({
        "machines": 3,
        "preemption": false,
        "cost": {"type": "table", "levels": [{"speed": 1, "power": 2, "label": "eco"}]},
        "power_caps": [cap(0, 3, 12), cap(1, 2, 6)],
        "jobs": [
            {"id": "gang", "release": 0, "deadline": 2, "work": 6, "max_parallelism": 3},
            {"id": "solo", "release": 2, "deadline": 4, "work": 2},
        ],
    }));
    let svg = Document::parse(&svg).unwrap();
    let gang = bar(&svg, "gang: 0 to 2 at speed 1 (eco) on 3 machines");
    let solo = bar(&svg, "solo: 2 to 4 at speed 1 (eco)");
    assert_eq!(texts(&svg, "title").len(), 2);
    assert_eq!(number(gang, "height"), 3.0 * number(solo, "height"));
    assert_eq!(paths(&svg, "job").len(), 2);

    // The gang draws just what the lower cap allows. The last quarter has no cap.
    let [upper, lower, upper_again, none] =
        [0.5, 1.5, 2.5, 3.5].map(|time| level(&svg, "cap", time));
    assert_eq!(
        [lower, upper_again, none],
        [level(&svg, "power", 1.5), upper, None]
    );
    assert!(upper < lower);
    assert_says(&svg, "cap (lowest 6)");
}
