//! Numbers with either decimal mark, and with or without grouped thousands.

use crate::import::text::conventions::DecimalMark;

/// What a text comes to under each decimal mark; it is a number under at least one.
#[derive(Clone, Copy)]
pub struct WrittenNumber {
    point: Option<f64>,
    comma: Option<f64>,
}

impl WrittenNumber {
    pub fn of(text: &str) -> Option<Self> {
        let (point, comma) = (read(text, '.', ','), read(text, ',', '.'));
        point.or(comma).map(|_| Self { point, comma })
    }

    /// The only mark under which the text is a number.
    pub fn shown_mark(self) -> Option<DecimalMark> {
        match (self.point, self.comma) {
            (Some(_), None) => Some(DecimalMark::Point),
            (None, Some(_)) => Some(DecimalMark::Comma),
            _ => None,
        }
    }

    pub fn choose(self, mark: Option<DecimalMark>) -> Result<f64, String> {
        let chosen = match (mark, self.point, self.comma) {
            (Some(DecimalMark::Point), point, _) => point,
            (Some(DecimalMark::Comma), _, comma) => comma,
            (None, Some(point), Some(comma)) if point != comma => {
                return Err(format!(
                    "could be {point} or {comma}; say which with --decimal point or --decimal comma"
                ));
            }
            (None, point, comma) => point.or(comma),
        };
        chosen.ok_or_else(|| "is not a number with the mark given by --decimal".to_owned())
    }
}

fn read(text: &str, decimal_mark: char, group_mark: char) -> Option<f64> {
    let (sign, digits) = match text.strip_prefix(['-', '−']) {
        Some(digits) => ("-", digits),
        None => ("", text),
    };
    let (whole, fraction) = digits.split_at(digits.find(decimal_mark).unwrap_or(digits.len()));
    let separates = |c: char| c == group_mark || c.is_whitespace() || matches!(c, '\'' | '’');
    let groups: Vec<&str> = whole.split(separates).collect();
    if let [first, others @ ..] = &groups[..]
        && !others.is_empty()
    {
        let is_digits = |group: &&str| group.bytes().all(|byte| byte.is_ascii_digit());
        let in_threes =
            (1..=3).contains(&first.len()) && others.iter().all(|group| group.len() == 3);
        if !in_threes || first.starts_with('0') || !groups.iter().all(is_digits) {
            return None;
        }
    }
    let plain = format!(
        "{sign}{}{}",
        groups.concat(),
        fraction.replacen(decimal_mark, ".", 1)
    );
    plain.parse().ok().filter(|value: &f64| value.is_finite())
}
