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

fn files(release: &str, name: &str) -> [String; 2] {
    ["problems", "answers"].map(|kind| format!("{release}/{kind}/{name}.json"))
}

#[test]
fn saved_problems_get_their_saved_answers() {
    for (release, name) in saved::names("problems") {
        let [problem, answer] = files(release, &name);
        let (stored, today) = (saved::json(&answer), today_json(&["solve", &problem]));
        if stored["solver"] != "batch" {
            assert_keeps(&stored, &today, &answer);
            continue;
        }
        // A search may find another plan and another proof, but no worse a plan for one so small.
        for field in stored.as_object().unwrap().keys() {
            assert!(today.get(field).is_some(), "{answer}: {field} is gone");
        }
        assert_keeps(&stored["energy"], &today["energy"], &answer);
    }
}

#[test]
fn saved_schedules_verify_with_their_totals() {
    let mut verified = 0;
    for (release, name) in saved::names("answers") {
        let [problem, answer] = files(release, &name);
        let stored = saved::json(&answer);
        if stored.get("machines").is_none() {
            continue;
        }
        let mut expected = json!({"valid": true, "energy": stored["energy"]});
        if let Some(bill) = stored.get("bill") {
            expected["bill"] = bill.clone();
            expected["optimal_bill"] = stored["lower_bound"].clone();
        } else if stored["solver"] != "batch" {
            expected["optimal_energy"] = stored["lower_bound"].clone();
        }
        let verdict = today_json(&["verify", &problem, &answer]);
        assert_keeps(&expected, &verdict, &answer);
        verified += 1;
    }
    assert_eq!(verified, 7);
}
