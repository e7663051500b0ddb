//! How much room text takes. The viewer chooses the font, so widths are those of a wide one.

use crate::words::printable;

/// About how many pixels `text` takes at the chart's usual size.
pub(super) fn width(text: &str) -> f64 {
    let of = |character| match character {
        'f' | 'i' | 'j' | 'l' | 'r' | 't' | '.' | ',' | ':' | ';' | '-' | '/' | '(' | ')' | ' ' => {
            4.3
        }
        // From here on come CJK and emoji.
        'm' | 'w' | 'M' | 'W' | '%' | '…' | '\u{2e80}'.. => 12.0,
        'A'..='Z' => 8.6,
        _ => 7.5,
    };
    text.chars().map(of).sum()
}

/// As much of `name` as fits in `room`, if that is enough to tell it by.
pub(super) fn cut_to_fit(name: &str, room: f64) -> Option<String> {
    let length = name.chars().count();
    // Numbered jobs differ in their last digits.
    let is_number = name.starts_with(|first: char| first.is_ascii_digit());
    let least = if is_number { length } else { length.min(4) };
    let lengths = (least..=length).rev();
    lengths
        .map(|most| printable(name, most))
        .find(|cut| width(cut) <= room)
}

/// `phrases` joined by `glue` in lines no wider than `room`. A line ends between phrases, and
/// within one only if it needs a line to itself and more.
pub(super) fn wrap(phrases: &[String], glue: &str, room: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for phrase in phrases {
        match lines.last_mut() {
            Some(line) if width(line) + width(glue) + width(phrase) <= room => {
                line.extend([glue, phrase]);
            }
            _ if width(phrase) > room && phrase.contains(' ') => {
                let words: Vec<_> = phrase.split(' ').map(str::to_owned).collect();
                lines.extend(wrap(&words, " ", room));
            }
            _ => lines.push(phrase.clone()),
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_end_between_phrases_before_they_end_between_words() {
        let phrases = ["one", "two and two", "a phrase beyond one line"].map(str::to_owned);
        let lines = |room| wrap(&phrases, "; ", room).join("|");
        assert_eq!(lines(400.0), "one; two and two; a phrase beyond one line");
        assert_eq!(lines(90.0), "one|two and two|a phrase|beyond one|line");
    }
}
