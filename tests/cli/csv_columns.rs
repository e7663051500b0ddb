//! The columns that prices and labels add to the CSV.

use serde_json::json;

use crate::run::run;

#[test]
fn bills_and_labels_follow_the_released_columns() {
    // The job has no choice: two hours at a draw of 3, one at a price of 1 and one at 4.
    let problem = json!({
        "machines": [{"id": "m"}],
        "cost": {"type": "table", "levels": [{"speed": 2, "power": 3, "label": "=top"}]},
        "jobs": [{"id": "a", "release": 0, "deadline": 2, "work": 4}],
        "energy_prices": [{"start": 0, "end": 1, "price": 1}, {"start": 1, "end": 2, "price": 4}],
    });
    let lines = |args| -> Vec<String> {
        let csv = run(args, problem.to_string()).text().replace('"', "");
        csv.lines().map(String::from).collect()
    };
    let segments = [
        "machine,job,start,end,speed,price,bill,label",
        "m,a,0.0,2.0,2.0,2.5,15.0,'=top",
    ];
    assert_eq!(lines("solve - -f csv"), segments);

    let jobs = lines("solve - -f csv --no-segments");
    assert_eq!(
        jobs[0],
        "id,speed,processing_time,energy,start,finish,time_price,bill,work_price,label"
    );
    let cells: Vec<&str> = jobs[1].split(',').collect();
    assert_eq!([cells[3], cells[7], cells[9]], ["6.0", "15.0", "'=top"]);
}

#[test]
fn known_units_add_dates_kilowatt_hours_and_money() {
    // 3 kW for the first two hours of 2025 in UTC, at 500 EUR/MWh.
    let (start, end) = (1_735_689_600, 1_735_696_800);
    let problem = json!({
        "machines": 1,
        "units": {"time": "s", "power": "kW", "price": "EUR/MWh", "time_zone": "Europe/Berlin"},
        "cost": {"type": "table", "levels": [{"speed": 1, "power": 3}]},
        "jobs": [{"id": "a", "release": start, "deadline": end, "work": 7200}],
        "energy_prices": [{"start": start, "end": end, "price": 500}],
    });
    for (flags, end) in [("", "end"), ("--no-segments", "finish")] {
        let csv = run(&format!("solve - -f csv {flags}"), problem.to_string());
        let csv = csv.text().replace('"', "");
        let (header, row) = csv.trim_end().split_once('\n').unwrap();
        assert!(header.ends_with(&format!(
            "start (date),{end} (date),energy (kWh),bill (EUR)"
        )));
        let cells: Vec<&str> = row.rsplit(',').collect();
        assert_eq!(
            cells[2..4],
            ["2025-01-01T03:00:00+01:00", "2025-01-01T01:00:00+01:00"]
        );
        for (cell, expected) in [(cells[1], 6.0), (cells[0], 3.0)] {
            assert!(
                (cell.parse::<f64>().unwrap() - expected).abs() < 1e-12,
                "{row}"
            );
        }
    }
}
