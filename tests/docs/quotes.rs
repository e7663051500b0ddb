//! JSON shown in the docs is true.
//!
//! A block opens with `json request FILE` or `json answer FILE`. It may leave out fields and
//! items, and round numbers to four digits.

use serde_json::Value;

use crate::repository::{answer, read, request};

const PAGES: [&str; 4] = [
    "README.md",
    "docs/model.md",
    "docs/recipes.md",
    "docs/live.md",
];

fn is_excerpt(shown: &Value, whole: &Value) -> bool {
    match (shown, whole) {
        (Value::Object(shown), Value::Object(whole)) => shown
            .iter()
            .all(|(key, part)| whole.get(key).is_some_and(|value| is_excerpt(part, value))),
        (Value::Array(shown), Value::Array(whole)) => {
            let mut rest = whole.iter();
            shown
                .iter()
                .all(|part| rest.any(|item| is_excerpt(part, item)))
        }
        (Value::Number(shown), Value::Number(whole)) => {
            let [shown, whole] = [shown, whole].map(|number| number.as_f64().unwrap());
            (shown - whole).abs() <= 5e-4 * whole.abs() + 1e-9
        }
        _ => shown == whole,
    }
}

#[test]
fn every_json_block_is_an_excerpt_of_an_example_or_its_answer() {
    for page in PAGES {
        let text = read(page);
        for block in text.split("```json").skip(1) {
            let (tag, rest) = block.split_once('\n').unwrap();
            let whole = match tag.trim().split_once(' ') {
                Some(("request", file)) => request(file),
                Some(("answer", file)) => answer(&request(file)),
                _ => panic!("{page}: a json block does not say what it quotes"),
            };
            let shown = serde_json::from_str(rest.split_once("```").unwrap().0).unwrap();
            assert!(
                is_excerpt(&shown, &whole),
                "{page} shows\n{shown}\nbut{tag} is\n{whole}"
            );
        }
    }
}

#[test]
fn a_wrong_quote_is_caught() {
    let whole = serde_json::json!({"energy": 12.3456, "jobs": ["a", "b", "c"]});
    let holds = |shown: &str| is_excerpt(&serde_json::from_str(shown).unwrap(), &whole);
    assert!(holds(r#"{"energy": 12.35, "jobs": ["a", "c"]}"#));
    for wrong in [
        r#"{"energy": 12.3}"#,
        r#"{"jobs": ["c", "a"]}"#,
        r#"{"gap": 0}"#,
    ] {
        assert!(!holds(wrong), "{wrong}");
    }
}
