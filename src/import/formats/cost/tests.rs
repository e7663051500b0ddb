use fastrand::Rng;

use super::*;

/// Tables of any of these columns and cells, so that the rules meet in every combination.
#[test]
fn any_table_gives_an_error_or_whole_levels() {
    let names = [
        "speed",
        "freq (MHz)",
        "power limit",
        "label",
        "run time",
        "time",
        "img/s",
        "load",
        "idle power",
        "cpu",
    ];
    let usual = ["1", "2", "2.5", "100", "0"];
    let odd = [
        "", "idle", "N/A", "off", "total", "W", "3 GHz", "4 kW", "50%", "00:01:00", "-1", "1e308",
        "1e-320", "\"", "é",
    ];
    let mut read = 0;
    for seed in 0..1000 {
        let mut rng = Rng::with_seed(seed);
        let count = rng.usize(1..4);
        let mut header = rng.choose_multiple(names, count);
        header.push(rng.choice(["power", "power", "energy (J)"]).unwrap());
        let mut text = header.join(",");
        for _ in 0..rng.usize(1..5) {
            let cells = header.iter().map(|_| match rng.u8(..8) {
                0 => rng.choice(odd).unwrap(),
                _ => rng.choice(usual).unwrap(),
            });
            text += &format!("\n{}", Vec::from_iter(cells).join(","));
        }
        let Ok(file) = read_power_file(&text, &Settings::default(), true, &mut Vec::new()) else {
            continue;
        };
        read += 1;
        let is_whole = |level: &Level| level.speed.is_finite() && level.power.is_finite();
        assert!(
            !file.levels.is_empty() && file.levels.iter().all(is_whole),
            "{text}"
        );
    }
    // Both outcomes must be common, or the test has little to check.
    assert!((100..900).contains(&read), "{read} read");
}
