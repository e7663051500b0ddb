//! What prices, units, gangs and caps add to the chart.

use roxmltree::Document;
use serde_json::{Value, json};

use crate::chart::{bar, chart, number, paths, steps, texts};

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
    for (unit, heading, title) in [
        (
            "EUR/MWh",
            "bill 1.20 EUR; energy 9 kWh",
            "price of energy (EUR/MWh)",
        ),
        (
            "gCO2/kWh",
            "carbon 1.2 kg CO2; energy 9 kWh",
            "carbon intensity (gCO2/kWh)",
        ),
        ("<b>&", "bill 1,200; energy 9 kWh", "price of energy (<b>&)"),
    ] {
        let svg = chart(&priced(unit));
        let svg = Document::parse(&svg).unwrap();
        for label in [heading, title, "time (h)", "total power (peak 8 kW)"] {
            assert!(texts(&svg, "text").contains(&label), "{label}");
        }
        let [low, 420.0, high, 420.0, zero] = steps(paths(&svg, "price")[0])[..] else {
            panic!("{:?}", paths(&svg, "price"));
        };
        assert!(((zero - high) / (zero - low) - 4.0).abs() < 0.05);
        assert!(steps(paths(&svg, "power")[0])[4] < high);
    }
}

#[test]
fn a_negative_price_hangs_below_zero() {
    let mut problem = priced("EUR/MWh");
    problem["energy_prices"][0]["price"] = json!(-400);
    problem["cost"] = json!({"type": "table", "levels": [{"speed": 2, "power": 8}]});
    let svg = chart(&problem);
    let heights = steps(paths(&Document::parse(&svg).unwrap(), "price")[0]);
    let (below, above) = (heights[0] - heights[4], heights[4] - heights[2]);
    assert!(below > 30.0 && (below - above).abs() < 0.2, "{heights:?}");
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
    assert_eq!(number(gang, "height") - number(solo, "height"), 2.0 * 36.0);
    assert_eq!(paths(&svg, "gang").len(), 1);

    // The gang draws just what the lower cap allows. The last quarter has no cap.
    let [210.0, lower, 210.0, upper, 210.0] = steps(paths(&svg, "cap")[0])[..] else {
        panic!("{:?}", paths(&svg, "cap"));
    };
    assert_eq!(lower, steps(paths(&svg, "power")[0])[0]);
    assert!(upper < lower);
    assert!(texts(&svg, "text").contains(&"cap (lowest 6)"));
}
