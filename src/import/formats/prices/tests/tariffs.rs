//! Tariffs by the clock, against prices looked up by hand.

use jiff::civil::DateTime;

use super::*;

/// The price at each of these times on the clocks of New York.
#[track_caller]
fn prices_at<const N: usize>(text: &str, times: [&str; N]) -> [f64; N] {
    let read = read_with(text, "--price-zone=America/New_York");
    let (series, _) = read.unwrap_or_else(|error| panic!("{error}\n{text}"));
    times.map(|time| {
        let local: DateTime = time.parse().unwrap();
        let time = local.in_tz("America/New_York").unwrap().timestamp();
        let time = time.as_second() as f64;
        let horizon = (time - 30.0 * HOUR, time + 30.0 * HOUR);
        let steps = series.cover(horizon, &PriceFlags::default(), &mut Vec::new());
        let steps = steps.unwrap();
        assert_eq!((steps[0].start, steps[steps.len() - 1].end), horizon);
        assert!(steps.array_windows().all(|[a, b]| a.end == b.start));
        steps.iter().find(|step| step.end > time).unwrap().value
    })
}

#[test]
fn a_day_and_a_night_rate_may_be_typed_in_many_ways() {
    for text in [
        "from,to,price\n00:00,07:00,12.5\n07:00,22:00,30\n22:00,24:00,12.5",
        "from,to,price\n07:00,22:00,30\n22:00,07:00,12.5",
        "End,Start,Rate\n21:59,07:00,30\n06:59,22:00,12.5",
        "Night tariff 2026\n\nBand;Time;Price (ct/kWh)\nDay;7.00 – 22.00;30\nNight;22.00 – 7.00;12,5",
        "Period,Start,End,Rate\nPeak,7 AM,10 PM,$30\nOff-peak,10:00 p.m.,7am,$12.50",
        "hours,price\n7-22,30\nall other times,12.5",
        "name,from,to,price\nbase,,,12.5\npeak,07:00,22:00,30\nTotal,,,42.5",
        "from,to,price\n7,22,30\n22,7,12.5",
        "Our rates\n07:00-22:00   30,0 ct/kWh\notherwise     12,5 ct/kWh",
        "from to price\n07:00 22:00 30\n22:00 07:00 12.5",
        "time,price\n07:00,30\n22:00,12.5",
        "until,price\n07:00,12.5\n22:00,30",
        "hour,price\n0,12.5\n7,30\n22,12.5",
        "7am-10pm,30 p/kWh\n10pm-7am,12.5 p/kWh",
        "times,price\n\"7am-noon, 12-10pm\",30\nmidnight to 7am and 10pm to midnight,12.5",
        r#"[{"from": "07:00", "to": "22:00", "price": 30}, {"from": "22:00", "to": "07:00", "price": 12.5}]"#,
    ] {
        // The clocks change on the first two of these dates.
        for date in ["2026-03-08", "2026-11-01", "2031-07-04"] {
            let times =
                ["00:00", "06:59", "07:00", "21:59", "22:00"].map(|at| format!("{date} {at}"));
            let prices = prices_at(text, times.each_ref().map(String::as_str));
            assert_eq!(prices, [12.5, 12.5, 30.0, 30.0, 12.5], "{text}");
        }
    }
}

#[test]
fn prices_may_depend_on_the_weekday_and_the_month() {
    // A Friday, a Saturday and a Monday.
    let times = [
        "2026-06-12 12:00",
        "2026-06-12 23:00",
        "2026-06-13 01:00",
        "2026-06-13 12:00",
        "2026-06-15 01:00",
    ];
    for text in [
        "days,from,to,price\nMon-Fri,08:00,20:00,30\nMon-Fri,20:00,08:00,15\nSat-Sun,00:00,24:00,9",
        "days,from,to,price\nweekdays,8,20,30\nweekdays,0,24,15\nweekend,0,24,9",
        "Tage;von;bis;Preis\nMo-Fr;08:00;20:00;30\nSa, So und Feiertage;;;9\nsonst;;;15",
        "days,time,price\nM-F,8-20,30\nM-F,20-8,15\nSat/Sun,,9",
        "when,price\nMonday to Friday 08:00-20:00,30\nSaturday & Sunday,9\notherwise,15",
        "from,to,Weekday (ct/kWh),Weekend (ct/kWh)\n08:00,20:00,30,9\n20:00,08:00,15,9",
    ] {
        assert_eq!(
            prices_at(text, times),
            [30.0, 15.0, 9.0, 9.0, 15.0],
            "{text}"
        );
    }
    let seasons = "months,time,price\nJun-Sep,4-9 pm,50\nOct-May,4-9 pm,35\nall,all day,20";
    let times = [
        "2026-09-30 16:00",
        "2026-10-01 16:00",
        "2027-01-05 20:59",
        "2027-01-05 15:59",
    ];
    for text in [seasons, "time,Jun-Sep,Oct-May\n16-21,50,35\n21-16,20,20"] {
        assert_eq!(prices_at(text, times), [50.0, 35.0, 35.0, 20.0], "{text}");
    }
}

#[test]
fn a_tariff_with_a_gap_or_two_prices_is_refused() {
    for (text, words) in [
        (
            "from,to,price\n00:00,06:00,1.5\n07:00,24:00,2.5",
            "no price for 06:00",
        ),
        (
            "days,time,price\nMon-Fri,0-12,1.5\nMon-Fri,12-24,2.5",
            "no price for 00:00 on Sat",
        ),
        (
            "from,to,price\n00:00,08:00,1.5\n07:00,24:00,2.5",
            "line 2: line 3 has another price for 07:00",
        ),
        (
            "season,time,price\nsummer,16-21,2.5\nwinter,0-24,1.5",
            "write it like Jun-Sep",
        ),
        (
            "days,time,price\nMon-Fri,0-24,2.5\nSat-Snu,0-24,1.5",
            "line 3, column 1 (days)",
        ),
        (
            "from,to,price\n00:00,08:00,1.5\n08:00,25:00,2.5",
            "line 3, column 2 (to)",
        ),
        (
            "band,time,price\nweekday peak,16-21,2.5\nweekend,0-24,1.5",
            "write it like Mon-Fri",
        ),
        (
            "time,price\n16:00-21:00,about 3\notherwise,1.5",
            "line 2, column 2 (price)",
        ),
        (
            "time,price\n16:00-21:00,\notherwise,1.5",
            "line 2, column 2 (price)",
        ),
    ] {
        refused(text, "", words);
    }
}

#[test]
fn a_tariff_makes_a_bounded_number_of_steps() {
    let tariff = series("time,price\n07:00,30\n22:00,12.5");
    let flags = PriceFlags {
        most_steps: Some(100),
        ..PriceFlags::default()
    };
    for (days, words) in [
        (60.0, "more than 100 price steps"),
        (1e9, "at most 30 years"),
    ] {
        let steps = tariff.cover(
            (AUTUMN, AUTUMN + days * 24.0 * HOUR),
            &flags,
            &mut Vec::new(),
        );
        assert!(steps.unwrap_err().to_string().contains(words));
    }
}
