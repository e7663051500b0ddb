//! Zones, changes of the clocks, and the length of steps.

use jiff::Timestamp;

use super::*;

/// Rows priced 0, 1, … that start so many hours after [`AUTUMN`].
fn starting_at(starts: &[f64]) -> Vec<[f64; 3]> {
    let rows = starts
        .iter()
        .zip(0..)
        .map(|(hour, price)| format!("{},{price}\n", AUTUMN + hour * HOUR));
    hours(
        &series(&format!("time,price\n{}", String::from_iter(rows))).steps,
        AUTUMN,
    )
}

#[test]
fn local_rows_are_read_back_through_both_changes_in_either_order() {
    let zones = [
        ("CET/CEST", "Europe/Berlin"),
        ("EET", "Europe/Helsinki"),
        ("GMT/BST", "Europe/London"),
    ];
    for (header, zone) in zones
        .into_iter()
        .flat_map(|(header, zone)| [(header, zone), ("local", zone)])
    {
        for (origin, step, has_ends, newest_first) in (0..16).map(|bits| {
            (
                [SPRING, AUTUMN][bits & 1],
                [1.0, 0.25][bits >> 1 & 1],
                bits & 4 > 0,
                bits & 8 > 0,
            )
        }) {
            let local = |hour: f64| {
                let instant = Timestamp::from_second((origin + hour * HOUR) as i64).unwrap();
                instant
                    .in_tz(zone)
                    .unwrap()
                    .strftime("%d.%m.%Y %H:%M")
                    .to_string()
            };
            let expected = (-8..12)
                .map(f64::from)
                .map(|n| [n * step, (n + 1.0) * step, n + 0.5]);
            let expected: Vec<_> = expected.collect();
            let mut rows: Vec<String> = (expected.iter())
                .map(|&[start, end, price]| match has_ends {
                    true => format!("{} - {},{price}", local(start), local(end)),
                    false => format!("{},{price}", local(start)),
                })
                .collect();
            if newest_first {
                rows.reverse();
            }
            let text = format!("Time ({header}),price\n{}", rows.join("\n"));
            assert_eq!(hours(&series(&text).steps, origin), expected, "{text}");
        }
    }
}

#[test]
fn a_row_for_the_spring_hour_is_left_out() {
    let file = |price| {
        format!(
            "MTU (CET),price\n30.03.2025 01:00 - 30.03.2025 02:00,1\n\
             30.03.2025 02:00 - 30.03.2025 03:00,{price}\n30.03.2025 03:00 - 30.03.2025 04:00,2"
        )
    };
    for filler in ["", "N/A", "0", "1", "7"] {
        assert_eq!(
            hours(&series(&file(filler)).steps, SPRING),
            [[0.0, 1.0, 1.0], [1.0, 2.0, 2.0]]
        );
    }
    let notes = |price| read(&file(price), "").unwrap().1;
    assert!(
        notes("7").contains("the clocks skip in Europe/Berlin") && !notes("0").contains("skip")
    );
}

#[test]
fn a_zone_that_is_guessed_is_noted() {
    let rows = "\n01.01.2025 01:00;1\n01.01.2025 02:00;2";
    let (plain, notes) = read(&format!("Zeit;Preis{rows}"), "").unwrap();
    assert!(
        notes.contains("read as UTC, as the file names no zone"),
        "{notes}"
    );
    let (smard, notes) = read(
        &format!("Datum von;Polen [€/MWh] Originalauflösungen{rows}"),
        "",
    )
    .unwrap();
    assert!(notes.contains("read as Europe/Berlin"), "{notes}");
    let east = series(&format!("Time (UTC+05:30);price{rows}"));
    let behind = |series: Series| (plain.steps[0].start - series.steps[0].start) / HOUR;
    assert_eq!([behind(smard), behind(east)], [1.0, 5.5]);
    refused(
        "time,price\n2025-11-02 01:00,1\n2025-11-02 01:00,2",
        "",
        "--price-zone",
    );
}

#[test]
fn a_change_of_step_is_told_from_a_hole() {
    let ends =
        |starts: &[f64]| -> Vec<f64> { starting_at(starts).iter().map(|step| step[1]).collect() };
    assert_eq!(
        ends(&[0.0, 1.0, 2.0, 2.25, 2.5]),
        [1.0, 2.0, 2.25, 2.5, 2.75]
    );
    assert_eq!(
        ends(&[0.0, 0.5, 1.0, 2.0, 3.0, 4.0]),
        [0.5, 1.0, 2.0, 3.0, 4.0, 5.0]
    );
    assert_eq!(
        ends(&[0.0, 1.0, 2.0, 9.0, 10.0]),
        [1.0, 2.0, 3.0, 10.0, 11.0]
    );
    assert_eq!(
        ends(&[0.0, 9.0, 10.0, 11.0, 20.0]),
        [1.0, 10.0, 11.0, 12.0, 21.0]
    );
    assert_eq!(ends(&[0.0, 24.0, 49.0, 73.0]), [24.0, 49.0, 73.0, 97.0]);
    // One stray row does not make the hours after it holes.
    assert_eq!(
        ends(&[0.0, 1.0, 2.0, 2.25, 3.0, 4.0, 5.0, 6.0])[4..],
        [4.0, 5.0, 6.0, 7.0]
    );
    refused("time,price\n1761436800,1", "", "one row");
    refused(
        "from,to,price\n1761436800,1761447600,1\n1761440400,1761444000,2",
        "",
        "ends after line 3 starts",
    );
}

#[test]
fn hourly_rows_show_whether_days_or_months_come_first() {
    let first = |rows: &str| series(&format!("time,price\n{rows}")).steps[0].start;
    let february_1 = 1_738_447_200.0;
    assert_eq!(
        first("01/02/2025 22:00,1\n01/02/2025 23:00,2\n02/02/2025 00:00,3"),
        february_1
    );
    assert_eq!(
        first("02/01/2025 22:00,1\n02/01/2025 23:00 - 02/02/2025 00:00,2"),
        february_1
    );
    refused(
        "time,price\n01/02/2025 22:00,1\n01/02/2025 23:00,2",
        "",
        "--date-order",
    );
    refused(
        "time,price\n01/02/2025,1\n01/03/2025,2\n01/04/2025,2",
        "",
        "--date-order",
    );
}

#[test]
fn a_day_may_end_at_24_00() {
    for rows in [
        "day,hours,price\n2025-10-25,22:00-23:00,1\n2025-10-25,23:00-24:00,2",
        "day,from,to,price\n2025-10-25,22:00,23:00,1\n2025-10-25,23:00,00:00,2",
        "hour ending,price\n2025-10-25 23:00,1\n2025-10-25 24:00,2",
    ] {
        assert_eq!(
            hours(&series(rows).steps, AUTUMN),
            [[-2.0, -1.0, 1.0], [-1.0, 0.0, 2.0]],
            "{rows}"
        );
    }
}

#[test]
fn plain_numbers_are_times_on_the_jobs_own_axis() {
    let steps = |text| {
        series(text)
            .steps
            .iter()
            .map(|step| (step.start, step.end))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        steps("time,price\n0,5\n1,6\n9,7"),
        [(0.0, 1.0), (1.0, 9.0), (9.0, 17.0)]
    );
    assert_eq!(
        steps(r#"[{"start": 0, "end": 2, "price": 1}]"#),
        [(0.0, 2.0)]
    );
}
