//! The import's notes and errors, in the route's terms.

use axum::http::{HeaderName, HeaderValue};

use super::parameters::{Kind, Parameter};
use crate::import::ImportError;
use crate::server::body::Upload;
use crate::wire::{Code, Refusal};
use crate::words::counted;

/// Notes go beside the problem, so that the body can be passed on as it is.
pub const NOTES: HeaderName = HeaderName::from_static("slackwatt-notes");

/// What the problem rests on, in the form that the routes that draw take as `basis`.
pub const BASIS: HeaderName = HeaderName::from_static("slackwatt-basis");

/// Leaves room for the other headers in the 4 KiB that nginx has for all of them.
const MOST_NOTE_BYTES: usize = 3000;

/// Names each flag as its parameter: `--machines 4` becomes `` `machines=4` ``. Flags of other
/// programs stay, and so does a user's text in quotes.
pub fn reworded(message: &str) -> String {
    let (mut done, mut rest) = (String::new(), message);
    let mut quotes = 0;
    while let Some(at) = rest.find("--") {
        quotes += rest[..at].matches('"').count();
        done += &rest[..at];
        rest = &rest[at + 2..];
        let is_free = quotes % 2 == 0 && !done.ends_with(|c: char| c.is_alphanumeric() || c == '-');
        let name = leading(rest, |c| c.is_ascii_alphanumeric() || c == '-');
        let Some(parameter) = Parameter::named(name).filter(|_| is_free) else {
            done += "--";
            continue;
        };
        rest = &rest[name.len()..];
        match value_before(rest, &parameter.kind) {
            Some(value) => {
                done += &format!("`{name}={value}`");
                rest = &rest[1 + value.len()..];
            }
            None => done += &format!("`{name}`"),
        }
    }
    done + rest
}

/// The word that `text` goes on with, if it is a value and not prose.
fn value_before<'a>(text: &'a str, kind: &Kind) -> Option<&'a str> {
    let word = leading(text.strip_prefix(' ')?, |c| !" \n,;()\"".contains(c));
    let word = word.trim_end_matches(['.', ':']);
    let is_value = match kind {
        Kind::File | Kind::Switch => false,
        Kind::Choice(choices) => choices.iter().any(|choice| choice == word),
        Kind::Count | Kind::Text => word.contains(|c: char| c.is_ascii_digit() || c == '/'),
    };
    is_value.then_some(word)
}

fn leading(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    text.split(|c| !belongs(c)).next().unwrap_or_default()
}

pub fn unreadable(error: &ImportError, upload: &Upload) -> Refusal {
    let mut detail = reworded(&error.to_string());
    let is_one_line = memchr::memchr2(b'\n', b'\r', &upload.bytes).is_none();
    if upload.parts.len() == 1 && is_one_line && upload.is_surely_not_json() {
        detail += ". It has no line ends: curl -d strips them, so use --data-binary.";
    }
    Refusal::new(Code::InvalidRequest, detail)
}

/// Begins each fault with its place in the user's files, since the user has not seen the problem.
pub fn located(mut refusal: Refusal, place_of: impl Fn(&str) -> String) -> Refusal {
    for fault in &mut refusal.errors {
        fault.message = format!("{}: {}", reworded(&place_of(&fault.pointer)), fault.message);
    }
    match &refusal.errors[..] {
        [] => {}
        [only] => refusal.detail = only.message.clone(),
        [first, ..] => refusal.detail = format!("{} (and more in `errors`)", first.message),
    }
    refusal
}

/// A JSON array in ASCII. If the notes are too many, the shortest are kept and the rest counted.
pub fn header(notes: &[String]) -> Option<(HeaderName, HeaderValue)> {
    let mut items: Vec<_> = (notes.iter().map(|note| ascii_json(&reworded(note))))
        .enumerate()
        .collect();
    items.sort_by_key(|(_, item)| item.len());
    let mut bytes = 0;
    items.retain(|(_, item)| {
        bytes += item.len() + 1;
        bytes <= MOST_NOTE_BYTES
    });
    items.sort();
    let mut items: Vec<String> = items.into_iter().map(|(_, item)| item).collect();
    if items.len() < notes.len() {
        let rest = counted(notes.len() - items.len(), "more note");
        items.push(ascii_json(&format!(
            "and {rest}; slackwatt convert prints all"
        )));
    }
    Some((NOTES, format!("[{}]", items.join(",")).try_into().ok()?))
}

fn ascii_json(text: &str) -> String {
    let json = serde_json::Value::from(text).to_string();
    let escaped = json.encode_utf16().map(|unit| match u8::try_from(unit) {
        Ok(byte @ b' '..=b'~') => char::from(byte).to_string(),
        _ => format!("\\u{unit:04x}"),
    });
    escaped.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_our_own_flags_become_parameters() {
        for (message, expected) in [
            ("give --machines", "give `machines`"),
            ("(--machines 120)", "(`machines=120`)"),
            ("--from and --until leave", "`from` and `until` leave"),
            ("--deadline stretch:2.", "`deadline=stretch:2`."),
            ("--decimal point or so", "`decimal=point` or so"),
            ("(--cost, --idle-power)", "(`cost`, `idle-power`)"),
        ] {
            assert_eq!(reworded(message), expected);
        }
        for kept in [
            "sacct --parsable2",
            "\"a --first 1\" is",
            "a--first ---é --",
        ] {
            assert_eq!(reworded(kept), kept);
        }
    }

    #[test]
    fn any_notes_make_a_short_header_of_json() {
        let read = |notes: &[String]| -> Vec<String> {
            let (_, value) = header(notes).unwrap();
            assert!(value.len() < MOST_NOTE_BYTES + 100);
            serde_json::from_str(value.to_str().unwrap()).unwrap()
        };
        let odd = ["€ \"😀\"\r\nset-cookie: \u{7f}".to_owned(), "b".to_owned()];
        assert_eq!(read(&odd), odd);
        let long = ["x".repeat(MOST_NOTE_BYTES), "b".to_owned()];
        assert_eq!(
            read(&long),
            ["b", "and 1 more note; slackwatt convert prints all"]
        );
    }
}
