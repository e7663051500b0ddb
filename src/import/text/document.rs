//! A JSON object whose values are kept as they were written.

use std::fmt;

use jiff::fmt::temporal::DateTimePrinter;
use jiff::tz::TimeZone;
use serde::de::{MapAccess, Visitor};
use serde::{Deserializer, Serialize};
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use crate::import::error::ImportError;

/// Whether `text` begins as a JSON object does.
pub fn is_json(text: &str) -> bool {
    text.trim_start().starts_with('{')
}

/// Names and the JSON text of their values, in order. A name that a file repeats stays repeated,
/// for the reader of requests to refuse.
#[derive(Debug, Default)]
pub(crate) struct Document(Vec<(String, String)>);

impl Document {
    pub fn parse(json: &str) -> Result<Self, ImportError> {
        let mut reader = serde_json::Deserializer::from_str(json);
        let document = reader.deserialize_map(Self::default())?;
        reader.end()?;
        Ok(document)
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        let field = self.0.iter().find(|(key, _)| key == name);
        field.map(|(_, json)| json.as_str())
    }

    pub fn set(&mut self, name: &str, value: &impl Serialize) -> Result<(), ImportError> {
        self.set_json(name, serde_json::to_string(value)?);
        Ok(())
    }

    /// Sets an array, laid out with an item on each line.
    pub fn set_list(&mut self, name: &str, items: &[impl Serialize]) -> Result<(), ImportError> {
        let items: Result<Vec<_>, _> = items.iter().map(serde_json::to_string).collect();
        self.set_json(name, format!("[\n    {}\n  ]", items?.join(",\n    ")));
        Ok(())
    }

    pub fn set_json(&mut self, name: &str, json: String) {
        match self.0.iter_mut().find(|(key, _)| key == name) {
            Some((_, value)) => *value = json,
            None => self.0.push((name.to_owned(), json)),
        }
    }

    /// A text in the object called `object`.
    pub fn text_within(&self, object: &str, name: &str) -> Option<String> {
        serde_json::from_str(Self::parse(self.get(object)?).ok()?.get(name)?).ok()
    }

    /// Sets a text in the object called `object`, which is made if it is absent.
    pub fn set_within(&mut self, object: &str, name: &str, text: &str) -> Result<(), ImportError> {
        let mut inner: Map<String, Value> = serde_json::from_str(self.get(object).unwrap_or("{}"))?;
        inner.insert(name.to_owned(), text.into());
        self.set(object, &inner)
    }

    /// The object without line breaks of its own, as an item of a list.
    pub fn on_one_line(&self) -> String {
        let fields = self
            .0
            .iter()
            .map(|(name, json)| format!("{}:{json}", Value::from(name.as_str())));
        format!("{{{}}}", Vec::from_iter(fields).join(","))
    }

    /// Sets the zone that a problem's dates are shown in, if the zone has a name or one offset.
    pub fn set_time_zone(&mut self, zone: &TimeZone) -> Result<(), ImportError> {
        let name = DateTimePrinter::new().time_zone_to_string(zone);
        name.map_or(Ok(()), |name| self.set_within("units", "time_zone", &name))
    }

    /// Keeps the fields whose JSON text satisfies `keep`.
    pub fn retain(&mut self, keep: impl Fn(&str) -> bool) {
        self.0.retain(|(_, json)| keep(json));
    }

    /// `json` with these fields in place of its own. A text that is not an object is left as it
    /// is, so that it is refused in the words of the service.
    pub fn laid_over(self, json: String) -> String {
        let base = (!self.0.is_empty()).then(|| Self::parse(&json).ok());
        let Some(mut base) = base.flatten() else {
            return json;
        };
        for (name, value) in self.0 {
            // Each file may know one of the units.
            let value = match base
                .get(&name)
                .filter(|own| name == "units" && is_json(own))
            {
                Some(own) => Self::parse(&value)
                    .unwrap_or_default()
                    .laid_over(own.to_owned()),
                None => value,
            };
            base.set_json(&name, value);
        }
        base.to_string()
    }
}

impl fmt::Display for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("{")?;
        for (position, (name, json)) in self.0.iter().enumerate() {
            let comma = if position == 0 { "" } else { "," };
            write!(f, "{comma}\n  {}: {json}", Value::from(name.as_str()))?;
        }
        f.write_str("\n}")
    }
}

impl<'de> Visitor<'de> for Document {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((name, value)) = map.next_entry::<String, &RawValue>()? {
            self.0.push((name, value.get().to_owned()));
        }
        Ok(self)
    }
}
