//! Stored problems get the same answers, and stored answers still verify.

use serde_json::{Value, json};

use crate::saved::{self, today_json};

/// Fields that may differ between two right answers: one of many best schedules, and wording.
const FREE: [&str; 9] = [
    "segments",
    "start",
    "finish",
    "preemptions",
    "migrations",
    "peak_power",
    "time_price",
    "detail",
    "reason",
];

/// Checks that `new` has all of `old`, with numbers equal to the promised 10⁻⁹.
fn assert_keeps(old: &Value, new: &Value, at: &str) {
    match old {
        Value::Object(fields) => {
            for (name, old) in fields {
                let at = format!("{at}/{name}");
                let new = new.get(name).unwrap_or_else(|| panic!("{at} is gone"));
                if !FREE.contains(&name.as_str()) {
                    assert_keeps(old, new, &at);
                }
            }
        }
        Value::Array(items) => {
            assert_eq!(new.as_array().map(Vec::len), Some(items.len()), "{at}");
            for (index, old) in items.iter().enumerate() {
                assert_keeps(old, &new[index], &format!("{at}/{index}"));
            }
        }
        Value::Number(number) => {
            let (old, new) = (number.as_f64().unwrap(), new.as_f64().expect(at));
            let is_same = (old - new).abs() <= 1e-9 * old.abs().max(1.0);
            assert!(is_same, "{at} was {old} and is {new}");
        }
        _ => assert_eq!(old, new, "{at}"),
    }
}

#[test]
fn saved_problems_get_their_saved_answers() {
    for name in saved::names("problems") {
        let answer = today_json(&["solve", &format!("problems/{name}.json")]);
        assert_keeps(
            &saved::json(&format!("answers/{name}.json")),
            &answer,
            &name,
        );
    }
}

#[test]
fn saved_schedules_verify_with_their_energy_and_bound() {
    for name in saved::names("answers") {
        let [problem, answer] = ["problems", "answers"].map(|kind| format!("{kind}/{name}.json"));
        let stored = saved::json(&answer);
        if stored["code"] == "infeasible" {
            continue;
        }
        let (energy, least) = (&stored["energy"], &stored["lower_bound"]);
        let expected = json!({"valid": true, "energy": energy, "optimal_energy": least});
        assert_keeps(
            &expected,
            &today_json(&["verify", &problem, &answer]),
            &name,
        );
    }
}
