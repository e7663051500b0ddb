//! The tables within a JSON document, at any depth.
//!
//! A table is an array of objects or of arrays, an object of arrays of one length, or an object
//! whose names are times. Those with the same columns, such as today's and tomorrow's, are one
//! sheet, whose last column says where each row stood.

use std::collections::HashMap;
use std::rc::Rc;

use serde_json::{Deserializer, Map, Value};

use super::row::Row;
use super::sheet::{Sheet, is_dense};
use crate::import::error::{Column, ImportError};

/// This keeps records that share no names from growing with the square of their number.
const MOST_COLUMNS: usize = 200;
/// This keeps a long name from being copied for everything below it.
const LONGEST_PATH: usize = 200;
/// The fields by which an item of an array is known.
const TITLES: [&str; 4] = ["name", "title", "type", "id"];

/// The texts of a row, by column name.
type Record = Vec<(String, String)>;

/// Several documents in a row, as in JSON Lines, count as an array.
pub fn json_sheets(json: &str, is_time: fn(&str) -> bool) -> Result<Vec<Sheet>, ImportError> {
    let documents = Deserializer::from_str(json).into_iter();
    let documents: Vec<Value> = documents.collect::<Result<_, _>>()?;
    let mut search = Search {
        is_time,
        sheets: Vec::new(),
        by_columns: HashMap::new(),
        remarks: Vec::new(),
    };
    match &documents[..] {
        [only] => search.visit("", only),
        several => search.visit_array("", several),
    }
    let has_times = |sheet: &Sheet| {
        sheet
            .columns
            .iter()
            .any(|column| sheet.holds(column, is_time))
    };
    if search.sheets.iter().any(has_times) {
        search.sheets.retain(has_times);
    }
    // The shorter ones hold summaries, such as the means of peak and off-peak hours.
    let longest = search.sheets.iter().map(|sheet| sheet.rows.len()).max();
    search
        .sheets
        .retain(|sheet| Some(2 * sheet.rows.len()) >= longest);
    search.sheets.truncate(MOST_COLUMNS);
    let remarks: Rc<[String]> = search.remarks.into();
    for sheet in &mut search.sheets {
        sheet.remarks = Rc::clone(&remarks);
    }
    Ok(search.sheets)
}

struct Search {
    is_time: fn(&str) -> bool,
    sheets: Vec<Sheet>,
    by_columns: HashMap<Vec<String>, usize>,
    remarks: Vec<String>,
}

impl Search {
    fn visit(&mut self, path: &str, value: &Value) {
        match value {
            Value::Array(items) => self.visit_array(path, items),
            Value::Object(fields) => self.visit_object(path, fields),
            Value::String(text) => self.remarks.push(format!("{path}: {text}")),
            _ => {}
        }
    }

    fn visit_array(&mut self, path: &str, items: &[Value]) {
        if items.iter().all(is_scalar) {
            return;
        }
        self.add(path, items.iter().map(record).collect());
        let nesting = items.iter().enumerate().filter(|(_, item)| nests(item));
        for (position, item) in nesting {
            let title = TITLES.iter().find_map(|name| item.get(name)?.as_str());
            let step = title.map_or_else(|| position.to_string(), str::to_owned);
            self.visit(&joined(path, &step), item);
        }
    }

    fn visit_object(&mut self, path: &str, fields: &Map<String, Value>) {
        if !fields.values().any(nests) && fields.keys().all(|name| (self.is_time)(name)) {
            let timed = |(time, value): (&String, &Value)| {
                [vec![("time".to_owned(), time.clone())], record(value)].concat()
            };
            return self.add(path, fields.iter().map(timed).collect());
        }
        self.add(path, records_across_arrays(fields));
        for (name, value) in fields {
            self.visit(&joined(path, name), value);
        }
    }

    fn add(&mut self, path: &str, records: Vec<Record>) {
        let mut names: Vec<String> = Vec::new();
        for (name, _) in records.iter().flatten() {
            if names.len() < MOST_COLUMNS && !names.contains(name) {
                names.push(name.clone());
            }
        }
        let cells = records.iter().map(Vec::len).sum();
        if names.len() < 2 || !is_dense(names.len(), records.len(), cells) {
            return;
        }
        let position = *self.by_columns.entry(names.clone()).or_insert_with(|| {
            let columns = names.iter().map(String::as_str).chain([""]).enumerate();
            self.sheets.push(Sheet {
                name: path.to_owned(),
                columns: columns
                    .map(|(index, name)| Column::in_json(index, name))
                    .collect(),
                rows: Vec::new(),
                delimiter: None,
                remarks: Rc::default(),
            });
            self.sheets.len() - 1
        });
        let rows = records.iter().zip(1..).map(|(record, line)| {
            let cell = |name| record.iter().find(|(key, _)| key == name);
            let cells = names
                .iter()
                .map(|name| cell(name).map_or("", |(_, text)| text));
            let cells = cells.chain([path]).collect();
            Row { line, cells }
        });
        self.sheets[position].rows.extend(rows);
    }
}

/// The rows of `{"time": [1, 2], "price": [5, 7]}`. Only the longest arrays are columns.
fn records_across_arrays(fields: &Map<String, Value>) -> Vec<Record> {
    let mut arrays = Vec::new();
    for (name, value) in fields {
        if let Some(items) = value.as_array().filter(|items| items.iter().all(is_scalar)) {
            arrays.push((joined("", name), items));
        }
    }
    let length = arrays.iter().map(|(_, items)| items.len()).max();
    let mut records = vec![Record::new(); length.unwrap_or(0)];
    arrays.retain(|(_, items)| Some(items.len()) == length);
    for (name, items) in arrays {
        for (record, item) in records.iter_mut().zip(items) {
            record.push((name.clone(), text(item)));
        }
    }
    records
}

fn record(item: &Value) -> Record {
    let mut record = Record::new();
    match item {
        Value::Array(cells) => {
            for (number, cell) in (1_usize..).zip(cells) {
                flatten(number.to_string(), cell, &mut record);
            }
        }
        Value::Object(_) => flatten(String::new(), item, &mut record),
        _ => flatten("value".to_owned(), item, &mut record),
    }
    record
}

fn flatten(path: String, value: &Value, record: &mut Record) {
    match value {
        Value::Object(fields) => {
            for (name, value) in fields {
                flatten(joined(&path, name), value, record);
            }
        }
        Value::Array(_) => {}
        _ => record.push((path, text(value))),
    }
}

fn text(scalar: &Value) -> String {
    match scalar {
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

fn is_scalar(value: &Value) -> bool {
    !value.is_array() && !value.is_object()
}

/// Whether there is an array within `value`.
fn nests(value: &Value) -> bool {
    let has_array = |inner: &Value| inner.is_array() || nests(inner);
    match value {
        Value::Array(items) => items.iter().any(has_array),
        Value::Object(fields) => fields.values().any(has_array),
        _ => false,
    }
}

/// Of a path that is too long, the end is kept, which tells neighbours apart.
fn joined(path: &str, step: &str) -> String {
    let dot = if path.is_empty() { "" } else { "." };
    let whole = format!("{path}{dot}{step}");
    whole[whole.ceil_char_boundary(whole.len().saturating_sub(LONGEST_PATH))..].to_owned()
}
