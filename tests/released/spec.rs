//! The spec keeps what a client of a released one relies on.
//!
//! Fields, routes, responses and the values of an enumeration may be added.

use serde_json::{Value, json};

use crate::saved::{self, today_json};

/// Keys that are only prose.
const PROSE: [&str; 5] = ["description", "summary", "example", "examples", "info"];

/// Who writes a value. A client may send more than before; the service may not.
#[derive(Clone, Copy, PartialEq)]
enum Writer {
    Client,
    Service,
}

struct Comparison<'a> {
    old: &'a Value,
    new: &'a Value,
    breaks: Vec<String>,
}

fn breaks(old: &Value, new: &Value) -> Vec<String> {
    let breaks = Vec::new();
    let mut comparison = Comparison { old, new, breaks };
    comparison.document(old, new, "", Writer::Client);
    comparison.breaks
}

fn fields(value: &Value) -> impl Iterator<Item = (&str, &Value)> {
    let fields = value.as_object().into_iter().flatten();
    fields.map(|(key, value)| (key.as_str(), value))
}

/// A list's items, or a single value as a list of one.
fn items(value: &Value) -> &[Value] {
    match value {
        Value::Array(items) => items,
        Value::Null => &[],
        single => std::slice::from_ref(single),
    }
}

fn is_within(part: &Value, whole: &Value) -> bool {
    items(part).iter().all(|item| items(whole).contains(item))
}

fn resolve<'a>(spec: &'a Value, schema: &'a Value) -> &'a Value {
    let target = schema["$ref"].as_str();
    target.map_or(schema, |target| spec.pointer(&target[1..]).unwrap())
}

impl Comparison<'_> {
    fn require(&mut self, holds: bool, at: &str) {
        self.breaks.extend((!holds).then(|| at.to_owned()));
    }

    /// Outside of schemas, all that was there must stay as it is.
    fn document(&mut self, old: &Value, new: &Value, at: &str, writer: Writer) {
        if !old.is_object() || new.is_null() {
            return self.require(!new.is_null() && is_within(old, new), at);
        }
        for (key, old) in fields(old).filter(|(key, _)| !PROSE.contains(key)) {
            let (new, at) = (&new[key], format!("{at}/{key}"));
            match key {
                "schema" => self.schema(old, new, &at, writer),
                "parameters" => {
                    for old in items(old) {
                        let new = items(new).iter().find(|new| new["name"] == old["name"]);
                        let at = format!("{at}/{}", old["name"]);
                        self.document(old, new.unwrap_or(&Value::Null), &at, writer);
                    }
                }
                "responses" => self.document(old, new, &at, Writer::Service),
                // Generated clients name their types after these.
                "schemas" => fields(old).for_each(|(name, _)| {
                    self.require(new[name].is_object(), &format!("{at}/{name}"))
                }),
                "tags" if at == "/tags" => {}
                _ => self.document(old, new, &at, writer),
            }
        }
    }

    fn schema(&mut self, old: &Value, new: &Value, at: &str, writer: Writer) {
        self.require(new.is_object() && old["$ref"] == new["$ref"], at);
        let (old, new) = (resolve(self.old, old), resolve(self.new, new));
        let keys = fields(old).chain(fields(new).filter(|(key, _)| old.get(key).is_none()));
        for (key, _) in keys.filter(|(key, _)| !PROSE.contains(key)) {
            // Whatever was above a number is at least that number.
            let was = match (key, old.get(key), writer) {
                ("minimum", None, Writer::Client) => "exclusiveMinimum",
                _ => key,
            };
            let (old, new, at) = (&old[was], &new[key], format!("{at}/{key}"));
            // `wide` must allow all that `narrow` does.
            let (narrow, wide) = match writer {
                Writer::Client => (old, new),
                Writer::Service => (new, old),
            };
            let bounds = narrow.as_f64().zip(wide.as_f64());
            match key {
                "properties" => fields(old).for_each(|(name, old)| {
                    self.schema(old, &new[name], &format!("{at}/{name}"), writer)
                }),
                "oneOf" => (items(old).iter().enumerate())
                    .for_each(|(index, old)| self.schema(old, &new[index], &at, writer)),
                "items" | "additionalProperties" if old.is_object() => {
                    self.schema(old, new, &at, writer)
                }
                "required" => self.require(is_within(wide, narrow), &at),
                "enum" => self.require(!old.is_null() && is_within(old, new), &at),
                _ if wide.is_null() => {}
                "type" => self.require(!narrow.is_null() && is_within(narrow, wide), &at),
                "minimum" | "exclusiveMinimum" | "minItems" => {
                    self.require(bounds.is_some_and(|(narrow, wide)| wide <= narrow), &at);
                }
                "maximum" | "maxItems" => {
                    self.require(bounds.is_some_and(|(narrow, wide)| wide >= narrow), &at);
                }
                _ => self.require(old == new, &at),
            }
        }
    }
}

#[test]
fn the_spec_breaks_no_released_client() {
    let today = today_json(&["openapi"]);
    for release in saved::RELEASES {
        let found = breaks(&saved::json(&format!("{release}/openapi.json")), &today);
        assert!(found.is_empty(), "changed since {release}: {found:#?}");
    }
}

#[test]
fn planted_changes_are_told_apart() {
    let converting = saved::json("171d1cc/openapi.json");
    let mut changed = converting.clone();
    changed["paths"]["/v1/convert"]["post"]["parameters"][0]["name"] = json!("nodes");
    assert_eq!(breaks(&converting, &changed).len(), 1);

    let released = saved::json("a221220/openapi.json");
    let schema = |path: &str| format!("/components/schemas/{path}");
    let solve = "/paths/~1v1~1solve/post".to_owned();
    for (parent, key, value, is_break) in [
        ("/paths".to_owned(), "/v1/gantt", Value::Null, true),
        (solve.clone(), "operationId", json!("plan"), true),
        (solve + "/responses", "504", Value::Null, true),
        (schema("Job/properties"), "priority", Value::Null, true),
        (schema("Job/properties"), "colour", json!({}), false),
        (schema("Job"), "required", json!(["id", "priority"]), true),
        (schema("Job"), "required", json!(["id"]), false),
        (schema("Job/properties/work"), "maximum", json!(9), true),
        (
            schema("Job/properties/work"),
            "exclusiveMinimum",
            json!(1),
            true,
        ),
        (
            schema("Job/properties/work"),
            "exclusiveMinimum",
            json!(-1),
            false,
        ),
        (schema("Job/properties/work"), "minimum", json!(0), false),
        (schema("Job/properties/work"), "minimum", json!(1), true),
        (schema("Engine"), "enum", json!(["auto"]), true),
        (schema("Schedule"), "required", json!(["energy"]), true),
        (
            schema("Schedule/properties/gap"),
            "type",
            json!(["number", "null"]),
            true,
        ),
    ] {
        let mut changed = released.clone();
        changed.pointer_mut(&parent).unwrap()[key] = value;
        let found = breaks(&released, &changed);
        assert_eq!(!found.is_empty(), is_break, "{parent}/{key}: {found:?}");
    }
}
