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
