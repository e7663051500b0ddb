use super::*;

const MARCH_4: f64 = 1_772_582_400.0;

/// Reads the first of `file`, having seen them all.
fn time(file: &[&str], delimiter: u8, conventions: &Conventions) -> Result<f64, String> {
    let mut notation = Notation::new(conventions, delimiter);
    file.iter().for_each(|text| notation.observe(text));
    notation.time(file[0]).map(Quantity::value)
}

fn read(file: &[&str]) -> Result<f64, String> {
    time(file, b',', &Conventions::default())
}

#[test]
fn values_with_one_reading_need_no_context() {
    let half_past_nine = MARCH_4 + 9.5 * 3600.0;
    let cases = [
        ("1.234", 1.234),
        ("1,5", 1.5),
        ("0,125", 0.125),
        ("−2,5E+03", -2500.0),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1.234.567", 1_234_567.0),
        ("1\u{202f}234,5", 1234.5),
        ("1'234.5", 1234.5),
        ("1-02:00:00", 93_600.0),
        ("1-02:30", 95_400.0),
        ("100:00:01.5", 360_001.5),
        ("1d 2h", 93_600.0),
        ("0 days 02:10:05", 7805.0),
        ("1 day, 2:00:00.5", 93_600.5),
        ("1+02:00:00", 93_600.0),
        ("1:02:00:00", 93_600.0),
        ("1.02:00:00", 93_600.0),
        ("1.5 days", 129_600.0),
        ("4-Mar-26", MARCH_4),
        ("04.03.26 09:30", half_past_nine),
        ("3/14/26", MARCH_4 + 10.0 * 86_400.0),
        ("1/1/70", 0.0),
        ("PT90M", 5400.0),
        ("2026-03-04", MARCH_4),
        ("2026-03-04T09:30", half_past_nine),
        ("2026-03-04 09:30:00.25Z", half_past_nine + 0.25),
        ("2026-03-04T15:00:00+05:30", half_past_nine),
        ("2026-03-04 04:30:00 -0500", half_past_nine),
        ("2026-03-04 09:30:00 UTC", half_past_nine),
        ("2026/3/4 9:30", half_past_nine),
        ("04.03.2026 09:30:00", half_past_nine),
        ("Mar 4, 2026, 9:30 AM", half_past_nine),
        ("3/14/2026 9:30:00 PM", half_past_nine + 10.5 * 86_400.0),
        ("03/03/2026", MARCH_4 - 86_400.0),
    ];
    for (text, value) in cases {
        assert_eq!(read(&[text]), Ok(value), "{text}");
    }
}

#[test]
fn nonsense_is_refused() {
    let texts = [
        "NaN",
        "inf",
        "1e999",
        "1,23,4",
        "1 2",
        "--1",
        "2026-02-30",
        "2026-03",
        "1-24:00:00",
        "00:61:00",
        "1 day 24:00:00",
        "3 months",
    ];
    for text in texts {
        assert!(
            read(&[text]).is_err_and(|cause| cause.starts_with("is not")),
            "{text}"
        );
    }
}

#[test]
fn two_readings_are_refused_and_both_named() {
    let cause = |file| read(file).unwrap_err();
    assert!(cause(&["1,234"]).contains("1234 or 1.234"));
    assert!(cause(&["1.234", "1.5", "2,5"]).contains("1.234 or 1234"));
    assert!(cause(&["03/04/2026"]).contains("2026-04-03 or 2026-03-04"));
    assert!(cause(&["03/04/2026", "13/04/2026", "04/13/2026"]).contains("--date-order"));
    assert!(cause(&["04/03/26"]).contains("2026-03-04 or 2026-04-03"));
    assert!(cause(&["26-03-04", "26-03-09"]).contains("year first"));
    assert!(cause(&["1,500 s"]).contains("1500 or 1.5"));
    assert!(cause(&["02:30"]).contains("HH:MM:SS"));
    assert!(cause(&["2026-03-04T09:30", "2026-03-04T09:30Z"]).contains("--time-zone"));
    assert!(time(&["1.234"], b';', &Conventions::default()).is_err());
}

#[test]
fn other_values_or_a_flag_settle_the_reading() {
    assert_eq!(read(&["1,234", "0,5"]), Ok(1.234));
    assert_eq!(read(&["1.234", "0,5"]), Ok(1234.0));
    assert_eq!(read(&["04/03/2026", "25/03/2026"]), Ok(MARCH_4));
    assert_eq!(read(&["03/04/2026", "03/25/2026"]), Ok(MARCH_4));

    let conventions = Conventions {
        decimal: Some(DecimalMark::Comma),
        date_order: Some(DateOrder::MonthFirst),
        time_zone: TimeZone::posix("CET-1CEST,M3.5.0,M10.5.0/3").ok(),
        encoding: None,
    };
    let read = |text| time(&[text], b';', &conventions);
    assert_eq!(read("1.234"), Ok(1234.0));
    assert_eq!(read("03/04/2026 01:00"), Ok(MARCH_4));
    assert!(read("1.5").unwrap_err().contains("--decimal"));
    assert!(read("25/03/2026").unwrap_err().contains("--date-order"));
    assert!(
        read("2026-10-25T02:30")
            .unwrap_err()
            .contains("clocks change")
    );
}
