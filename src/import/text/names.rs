//! The names of columns, compared without regard to how they are spelt.

/// A column's name without regard to case, spaces or punctuation.
pub fn key(name: &str) -> String {
    let letters = name.chars().filter(|c| c.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

/// Whether a header's `keys` include one of `wanted`.
pub fn has_any(keys: &[String], wanted: &[&str]) -> bool {
    keys.iter().any(|key| wanted.contains(&key.as_str()))
}

/// `validFrom` as `valid From`.
pub fn with_spaces_in_camel_case(name: &str) -> String {
    let mut spaced = String::new();
    let mut after_lower_case = false;
    for c in name.chars() {
        if after_lower_case && c.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(c);
        after_lower_case = c.is_lowercase();
    }
    spaced
}

/// The words of `Valid from`, `valid_from` or `validFrom`, in lower case.
pub fn words(name: &str) -> Vec<String> {
    let spaced = with_spaces_in_camel_case(name);
    let words = spaced.split(|c: char| !c.is_alphanumeric());
    let words = words.filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

pub fn has_word(name: &str, wanted: &[&str]) -> bool {
    has_any(&words(name), wanted)
}

/// Splits `Power (W)` or `power [W]` into the name and the unit.
pub fn split_unit(name: &str) -> (&str, Option<&str>) {
    match name
        .strip_suffix([')', ']', '）'])
        .and_then(|open| open.rsplit_once(['(', '[', '（']))
    {
        Some((name, unit)) => (name.trim_end(), Some(unit.trim())),
        None => (name, None),
    }
}
