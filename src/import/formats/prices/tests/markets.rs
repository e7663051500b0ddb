//! The exports of markets beyond Europe, and columns that only look like the price.

use jiff::Timestamp;

use super::*;

/// The start of each step in UTC, its minutes and its price.
#[track_caller]
fn steps(text: &str, flags: &str) -> Vec<(String, f64, f64)> {
    let (series, _) = read_with(text, flags).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let described = series.steps.iter().map(|step| {
        let start = Timestamp::from_second(step.start as i64).unwrap();
        let start = start.strftime("%m-%d %H:%M").to_string();
        (start, (step.end - step.start) / 60.0, step.value)
    });
    described.collect()
}

/// Asserts that the steps follow each other from `start`, each of these minutes.
#[track_caller]
fn assert_steps(text: &str, flags: &str, start: &str, minutes: f64, prices: &[f64]) {
    let found = steps(text, flags);
    let values: Vec<f64> = found.iter().map(|step| step.2).collect();
    assert_eq!(
        (found[0].0.as_str(), &values[..]),
        (start, prices),
        "{text}"
    );
    assert!(found.iter().all(|step| step.1 == minutes), "{found:?}");
    let (first, last) = read_with(text, flags).unwrap().0.extent();
    assert_eq!(last - first, 60.0 * minutes * prices.len() as f64);
}

#[track_caller]
fn asks(text: &str, flags: &str, words: &str) -> String {
    let error = read_with(text, flags).err().expect("it was read");
    assert!(error.contains(words), "no {words:?} in: {error}");
    error
}

/// Rows made by `row` of each number and of a price that does not count, and those prices.
fn numbered(numbers: &[u32], row: impl Fn(u32, f64) -> String) -> (String, Vec<f64>) {
    let prices: Vec<f64> = (0..numbers.len()).map(|at| at as f64 + 20.5).collect();
    let rows = numbers.iter().zip(&prices).map(|(&n, &p)| row(n, p) + "\n");
    (rows.collect(), prices)
}

#[test]
fn a_column_that_is_constant_or_counts_is_not_taken_unasked() {
    let file = |header: &str, others: [&str; 4]| {
        let prices = ["31.5", "27.25", "24", "40"];
        let rows = (0..4).map(|n| format!("2026-07-14T0{n}:00Z,{},{}\n", others[n], prices[n]));
        format!("time,{header}\n{}", String::from_iter(rows))
    };
    let right = [31.5, 27.25, 24.0, 40.0];
    for others in [
        ["1"; 4],
        ["4", "5", "6", "7"],
        ["23", "24", "1", "2"],
        ["6", "4", "7", "5"],
    ] {
        for header in ["Price Version,LBMP", "Price Level,Price", "N,Spot"] {
            assert_steps(&file(header, others), "", "07-14 00:00", 60.0, &right);
        }
        let in_megawatts = file("POS,MW", others);
        asks(&in_megawatts, "", r#"--price-column: "MW", "POS""#);
        assert_steps(
            &in_megawatts,
            "--price-column=MW",
            "07-14 00:00",
            60.0,
            &right,
        );
        assert_eq!(
            steps(&in_megawatts, "--price-column=POS")[0].2.to_string(),
            others[0]
        );
    }
    let revised = file("Price Version,Spot", ["1", "3", "1", "1"]);
    assert_steps(&revised, "", "07-14 00:00", 60.0, &right);
    asks(
        &file("Price,Load", ["7"; 4]),
        "",
        "no column looks like a price",
    );
    let two = "time,a price,b price,volume\n1761436800,1.5,2.5,7\n1761440400,3.5,4.5,9";
    asks(two, "", r#"other columns with numbers: "volume""#);
    let flat = "time,price\n2026-07-14T00:00Z,30\n2026-07-14T01:00Z,30";
    assert_steps(flat, "", "07-14 00:00", 60.0, &[30.0, 30.0]);
}

#[test]
fn the_note_has_the_least_the_mean_by_time_and_the_highest_price() {
    let text = "from,to,price\n1761436800,1761447600,10\n1761447600,1761451200,-2";
    let notes = read(text, "").unwrap().1;
    assert!(notes.ends_with("least -2, mean 7, highest 10"), "{notes}");
}

#[test]
fn times_may_mark_the_end_of_a_step() {
    let plain = "REGION,SETTLEMENTDATE,TOTALDEMAND,RRP,PERIODTYPE
        SA1,2026/03/20 00:05:00,1400.5,61.5,TRADE\nSA1,2026/03/20 00:10:00,1390.1,-7,TRADE";
    let report = r#"C,NEMP.WORLD,TRADINGIS,AEMO,PUBLIC,2026/03/20,00:10:05
I,TRADING,PRICE,3,SETTLEMENTDATE,RUNNO,REGIONID,PERIODID,RRP,LASTCHANGED,RAISE6SECRRP
D,TRADING,PRICE,3,"2026/03/20 00:05:00",1,SA1,1,61.5,"2026/03/20 00:00:04",0.3
D,TRADING,PRICE,3,"2026/03/20 00:05:00",1,VIC1,1,50,"2026/03/20 00:00:04",0.4
D,TRADING,PRICE,3,"2026/03/20 00:10:00",1,SA1,2,-7,"2026/03/20 00:05:03",0.5
D,TRADING,PRICE,3,"2026/03/20 00:10:00",1,VIC1,2,51,"2026/03/20 00:05:03",0.2
C,"END OF REPORT",7"#;
    let unnamed = plain.replace("SETTLEMENTDATE", "Time Stamp");
    for (text, flags) in [
        (plain, ""),
        (report, "--price-column=SA1"),
        (&unnamed, "--price-times=end"),
    ] {
        let flags = format!("--price-zone=+10:00 {flags}");
        assert_steps(text, &flags, "03-19 14:00", 5.0, &[61.5, -7.0]);
    }
    assert_eq!(steps(plain, "--price-times=start")[0].0, "03-20 00:05");
    let day = "time,price\n2026-03-20 08:00,1.5\n2026-03-20 16:00,2.5\n2026-03-21 00:00,3.5";
    assert!(read(day, "").unwrap().1.contains("give --price-times end"));
    let run_together = "INTERVALENDTIME_GMT,INTERVALSTARTTIME_GMT,LMP
        2026-03-20T01:00:00-00:00,2026-03-20T00:00:00-00:00,1.5
        2026-03-20T02:00:00-00:00,2026-03-20T01:00:00-00:00,2.5";
    assert_steps(run_together, "", "03-20 00:00", 60.0, &[1.5, 2.5]);
}

#[test]
fn numbered_hours_follow_the_clock_or_count_on_when_it_changes() {
    let hours = |first: &[u32], rest| [first, &Vec::from_iter(rest)].concat();
    for (date, numbers, start) in [
        ("03/15/2026", hours(&[], 1..=24), "03-15 05:00"),
        ("03/08/2026", hours(&[1, 2], 4..=24), "03-08 06:00"),
        ("03/08/2026", hours(&[], 1..=23), "03-08 06:00"),
        ("11/01/2026", hours(&[1, 2], 2..=24), "11-01 05:00"),
        ("11/01/2026", hours(&[], 1..=25), "11-01 05:00"),
    ] {
        let flags = "--price-zone=America/Chicago --date-order=month-first";
        let (rows, prices) = numbered(&numbers, |n, price| format!("{date},{n},{price}"));
        assert_steps(
            &format!("Date,Hour,Price\n{rows}"),
            flags,
            start,
            60.0,
            &prices,
        );
        if numbers.last() == Some(&24) {
            let (rows, _) = numbered(&numbers, |n, price| format!("{date},{n:02}:00,{price}"));
            for name in ["HourEnding", "Time"] {
                assert_steps(
                    &format!("Date,{name},Price\n{rows}"),
                    flags,
                    start,
                    60.0,
                    &prices,
                );
            }
            let (rows, _) = numbered(&numbers, |n, price| format!("{date},{},{price}", n - 1));
            assert_steps(
                &format!("Date,Hour,Price\n{rows}"),
                flags,
                start,
                60.0,
                &prices,
            );
        }
    }
}

#[test]
fn periods_show_their_length_by_how_many_a_day_has() {
    let (rows, prices) = numbered(&Vec::from_iter(1..=48), |n, price| {
        format!("2026/06/01,{n},{},{price}", 9000 + n * n)
    });
    let japanese = format!("受渡日,時刻コード,約定総量(kWh),システムプライス(円/kWh)\n{rows}");
    assert_steps(
        &japanese,
        "--price-zone=Asia/Tokyo",
        "05-31 15:00",
        30.0,
        &prices,
    );
    assert_eq!(series(&japanese).unit.unwrap(), "JPY/kWh");

    let (rows, prices) = numbered(&Vec::from_iter(1..=100), |n, price| {
        format!("2026;10;25;{n};{price};{};", price + 1.0)
    });
    let iberian = format!("MARGINALPDBC;\n{rows}*");
    let flags = "--price-column=5 --price-zone=Europe/Madrid";
    assert_steps(&iberian, flags, "10-24 22:00", 15.0, &prices);
    asks(&iberian, "", r#"--price-column: "5", "6""#);
    asks(&iberian, "--price-column=5", "with --price-zone");

    let few = "Date,Period,Price\n2026-06-01,1,5.5\n2026-06-01,2,7.5\n2026-06-01,3,6.5";
    asks(few, "", "--price-step");
    assert_steps(
        few,
        "--price-step=30min",
        "06-01 00:00",
        30.0,
        &[5.5, 7.5, 6.5],
    );
    let midday = "Date,Hour,Price\n2026-06-01,11,5.5\n2026-06-01,12,7.5";
    asks(midday, "", "--price-times");
    assert_steps(
        midday,
        "--price-times=start",
        "06-01 11:00",
        60.0,
        &[5.5, 7.5],
    );
    assert_steps(
        midday,
        "--price-times=end",
        "06-01 10:00",
        60.0,
        &[5.5, 7.5],
    );
}

#[test]
fn several_columns_may_be_needed_to_name_one_series() {
    let mut text = "Delivery Date,Delivery Hour,Delivery Interval,Repeated Hour Flag,\
                    Settlement Point Name,Settlement Point Type,Settlement Point Price\n"
        .to_owned();
    let mut prices = Vec::new();
    for (hour, flag) in [(1, 'N'), (2, 'N'), (2, 'Y'), (3, 'N')] {
        for interval in 1..=4 {
            prices.push(prices.len() as f64 + 0.25);
            let price = prices[prices.len() - 1];
            for (point, more) in [("HB_A,HU", 50.0), ("LZ_B,LZ", 0.0), ("LZ_B,LZEW", 90.0)] {
                text += &format!(
                    "2026-11-01,{hour},{interval},{flag},{point},{}\n",
                    price + more
                );
            }
        }
    }
    let flags = "--price-zone=America/Chicago --price-column=LZ";
    assert_steps(&text, flags, "11-01 05:00", 15.0, &prices);

    let mut text = "time,node,kind,price\n".to_owned();
    for (hour, node, kind) in (0..8).map(|bits| (bits & 1, bits >> 1 & 1, bits >> 2)) {
        text += &format!("2026-06-01T0{hour}:00Z,n{node},k{kind},{node}{kind}{hour}.5\n");
    }
    let (series, _) = read(&text, "n1 k0").unwrap();
    assert_eq!(
        [series.steps[0].value, series.steps[1].value],
        [100.5, 101.5]
    );
}

#[test]
fn cells_may_be_written_as_money() {
    let file = |header: &str, cells: [&str; 2]| {
        format!(
            "time;{header}\n2026-06-01T00:00Z;{}\n2026-06-01T01:00Z;{}",
            cells[0], cells[1]
        )
    };
    for (header, cells, unit) in [
        ("Price ($/MWh)", ["$1,088.50", "($0.97)"], "$/MWh"),
        ("Price (AUD/MWh)", ["$ 1088.50", "$ (0.97)"], "AUD/MWh"),
        ("Price per MWh", ["£1088.5", "-£0.97"], "GBP/MWh"),
        ("Spot", ["1.088,50 €", "-0,97 €"], ""),
        ("Price per kWh (ZAR)", ["1088.5", "(0.97)"], "ZAR/kWh"),
        ("price_php_mwh", ["PHP 1088.5", "PHP -0.97"], "PHP/MWh"),
        ("Rate", ["1088.5 ct/kWh", "-0.97 ct/kWh"], "ct/kWh"),
        ("Rate", ["$1088.5/MWh", "$-0.97/MWh"], "$/MWh"),
        ("Price ($/kWh)", ["1088.5¢", "-0.97¢"], ""),
    ] {
        let text = file(header, cells);
        assert_steps(&text, "", "06-01 00:00", 60.0, &[1088.5, -0.97]);
        assert_eq!(series(&text).unit.unwrap_or_default(), unit, "{text}");
    }
    asks(&file("Price", ["$0.12", "28¢"]), "", "is not in the unit");
    asks(&file("Price", ["1.5", "(-2)"]), "", "is not a number");
}

#[test]
fn the_unit_of_another_column_is_not_borrowed() {
    let unit = |name: &str, unit_name: &str| {
        let text = format!(
            "time,other,{name},{unit_name}\n1761436800,31.4,3.14,EUR/MWh\n1761440400,27.9,2.79,EUR/MWh"
        );
        read(&text, name).unwrap().0.unit.unwrap_or_default()
    };
    assert_eq!(unit("priceEurocentPerKWh", "unit"), "ct/kWh");
    for name in ["price_kwh", "price in cents", "SpotPriceDKK"] {
        assert_eq!(unit(name, "unit"), "", "{name}");
    }
    assert_eq!(unit("spot", "other unit"), "");
    for (name, unit_name) in [
        ("spot", "unit"),
        ("spot", "spot unit"),
        ("SpotPriceEUR", "Units"),
    ] {
        assert_eq!(unit(name, unit_name), "EUR/MWh", "{name}");
    }
}

#[test]
fn a_zone_is_asked_for_only_where_one_would_help() {
    let twice = |time: &str| format!("time,price\n{time},1.5\n{time},2.5");
    asks(&twice("2025-11-02 01:00"), "", "--price-zone");
    let given = asks(
        &twice("2025-11-02 01:00"),
        "--price-zone=-05:00",
        "America/New_York",
    );
    let useless = asks(&twice("2025-06-02 01:00"), "", "another price at line 2");
    assert!(!(given + &useless).contains("--price-zone"));
    let spring = "time,price\n2025-03-30 01:00,1.5\n2025-03-30 02:00,7\n2025-03-30 03:00,2.5";
    asks(spring, "--time-zone=Europe/Berlin", "--price-zone");
    assert_steps(
        spring,
        "--price-zone=Europe/Berlin",
        "03-30 00:00",
        60.0,
        &[1.5, 2.5],
    );
}

#[test]
fn hours_may_stand_across_the_table_or_behind_the_date() {
    let hours = Vec::from_iter(1..=24);
    let (names, prices) = numbered(&hours, |n, _| format!(",HE {n}"));
    let (cells, _) = numbered(&hours, |_, price| format!(",{price}"));
    let across = format!("Date{},Mean\r2026-07-14{},32", names, cells).replace('\n', "");
    let (rows, _) = numbered(&hours, |n, price| format!("07/14/2026 {n:02},{price}"));
    for text in [across, format!("Date (HE),Price ($)\n{rows}")] {
        assert_steps(&text, "--price-zone=-07:00", "07-14 07:00", 60.0, &prices);
    }
}
