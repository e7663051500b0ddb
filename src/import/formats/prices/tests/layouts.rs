//! Finding the time, the price and its unit.

use fastrand::Rng;

use super::*;

/// Each has 10, −2.5 and 30 for the three hours from [`AUTUMN`]: the text, the column to ask for,
/// and the unit.
const FILES: [(&str, &str, &str); 20] = [
    (
        "Start date;End date;Germany/Luxembourg [€/MWh] Original resolutions;Belgium [€/MWh] Original resolutions
         Oct 26, 2025 2:00 AM;Oct 26, 2025 3:00 AM;10.00;1,200.50
         Oct 26, 2025 2:00 AM;Oct 26, 2025 3:00 AM;-2.50;-
         Oct 26, 2025 3:00 AM;Oct 26, 2025 4:00 AM;30.00;7.00
         Oct 26, 2025 4:00 AM;Oct 26, 2025 5:00 AM;-;-",
        "germany",
        "EUR/MWh",
    ),
    (
        "Datum;Anfang;Ende;Polen [€/MWh] Berechnete Auflösungen;Ungarn [€/MWh] Berechnete Auflösungen
         26.10.2025;02:00;03:00;10,00;-\n26.10.2025;02:00;03:00;-2,50;-\n26.10.2025;03:00;04:00;30,00;-",
        "",
        "EUR/MWh",
    ),
    (
        "Date;Time of day;Price[€/MWh]
         Oct 26, 2025;2:00 AM;10\nOct 26, 2025;2:00 AM;-2.5\nOct 26, 2025;3:00 AM;30",
        "",
        "EUR/MWh",
    ),
    (
        r#""MTU (CET/CEST)","Area","Sequence","Day-ahead Price (EUR/MWh)","Intraday Period (CET/CEST)","Intraday Price (EUR/MWh)"
"26/10/2025 02:00:00 (CEST) - 26/10/2025 02:00:00 (CET)","BZN|AT","Sequence 1","10","",""
"26/10/2025 02:00:00 (CEST) - 26/10/2025 02:00:00 (CET)","BZN|AT","Sequence 2","11","",""
"26/10/2025 02:00:00 (CET) - 26/10/2025 03:00:00","BZN|AT","Sequence 1","-2.5","",""
"26/10/2025 02:00:00 (CET) - 26/10/2025 03:00:00","BZN|AT","Sequence 2","12","",""
"26/10/2025 03:00:00 - 26/10/2025 04:00:00","BZN|AT","Sequence 1","30","","""#,
        "Sequence 1",
        "EUR/MWh",
    ),
    (
        "MTU (UTC),Day-ahead Price [Currency/MWh],Currency,BZN|PL
         25.10.2025 23:00 - 26.10.2025 00:00,n/e,\n26.10.2025 00:00 - 26.10.2025 01:00,10,PLN
         26.10.2025 01:00 - 26.10.2025 02:00,-2.5,PLN\n26.10.2025 02:00 - 26.10.2025 03:00,30,PLN",
        "",
        "PLN/MWh",
    ),
    (
        "Datetime (UTC),Zone id,Carbon intensity gCO₂eq/kWh (Life cycle),Renewable energy percentage (RE%)
         2025-10-26 00:00:00,FR,10,5\n2025-10-26 01:00:00,FR,-2.5,6\n2025-10-26 02:00:00,FR,30,7",
        "",
        "gCO2eq/kWh",
    ),
    (
        "Date (GMT+2),Day Ahead Auction\n,\"Price (EUR/MWh, EUR/tCO2)\"
         2025-10-26T02:00+02:00,10\n2025-10-26T02:00+01:00,-2.5\n2025-10-26T03:00+01:00,30",
        "",
        "EUR/MWh",
    ),
    (
        "HourDK;HourUTC;PriceArea;SpotPriceDKK;SpotPriceEUR
         2025-10-26 03:00;2025-10-26 02:00;DK1;1;30\n2025-10-26 03:00;2025-10-26 02:00;DK2;1;2
         2025-10-26 02:00;2025-10-26 01:00;DK1;1;-2,5\n2025-10-26 02:00;2025-10-26 01:00;DK2;1;3
         2025-10-26 02:00;2025-10-26 00:00;DK1;1;10\n2025-10-26 02:00;2025-10-26 00:00;DK2;1;4",
        "dk1 eur",
        "",
    ),
    (
        "Exported,2025-11-02\nTime zone,Europe/Helsinki\nUnit,c/kWh\n\nPeriod end,Spot
         2025-10-26 03:00+02:00,10\n2025-10-26 04:00,-2.5\n2025-10-26 05:00,30\nMean,12.5",
        "",
        "ct/kWh",
    ),
    ("1761436800\t10\n1761440400\t-2,5\n1761444000\t30", "", ""),
    (
        r#"{"meta_data": {"version": 1, "created": 1761500000000},
            "series": [[1761436800000, 10], [1761440400000, -2.5], [1761444000000, 30], [1761447600000, null]]}"#,
        "",
        "",
    ),
    (
        r#"{"zone": "DE", "history": [
            {"carbonIntensity": 10, "datetime": "2025-10-26T00:00:00.000Z", "createdAt": "2025-10-23T00:10:00Z", "updatedAt": "2025-10-26T00:50:00Z", "isEstimated": false},
            {"carbonIntensity": -2.5, "datetime": "2025-10-26T01:00:00.000Z", "createdAt": "2025-10-23T01:10:00Z", "updatedAt": "2025-10-26T01:50:00Z", "isEstimated": false},
            {"carbonIntensity": 30, "datetime": "2025-10-26T02:00:00.000Z", "createdAt": "2025-10-23T02:10:00Z", "updatedAt": "2025-10-26T02:50:00Z", "isEstimated": true}]}"#,
        "",
        "",
    ),
    (
        r#"{"data": {"regionid": 3, "data": [
            {"from": "2025-10-26T00:00Z", "to": "2025-10-26T01:00Z", "intensity": {"forecast": 10}, "mix": [{"fuel": "gas", "perc": 1}, {"fuel": "wind", "perc": 2}, {"fuel": "sun", "perc": 2}]},
            {"from": "2025-10-26T01:00Z", "to": "2025-10-26T02:00Z", "intensity": {"forecast": -2.5}, "mix": [{"fuel": "gas", "perc": 1}, {"fuel": "wind", "perc": 2}, {"fuel": "sun", "perc": 2}]},
            {"from": "2025-10-26T02:00Z", "to": "2025-10-26T03:00Z", "intensity": {"forecast": 30}, "mix": [{"fuel": "gas", "perc": 1}]}]}}"#,
        "",
        "",
    ),
    (
        r#"{"deliveryAreas": ["SE3"], "multiAreaEntries": [
            {"deliveryStart": "2025-10-26T00:00:00Z", "deliveryEnd": "2025-10-26T01:00:00Z", "entryPerArea": {"SE3": 10}},
            {"deliveryStart": "2025-10-26T01:00:00Z", "deliveryEnd": "2025-10-26T02:00:00Z", "entryPerArea": {"SE3": -2.5}},
            {"deliveryStart": "2025-10-26T02:00:00Z", "deliveryEnd": "2025-10-26T03:00:00Z", "entryPerArea": {"SE3": 30}}],
            "blockPriceAggregates": [{"deliveryStart": "2025-10-26T00:00:00Z", "averagePricePerArea": {"SE3": {"average": 12.5}}}]}"#,
        "",
        "",
    ),
    (
        r#"{"data": {"homes": [{"priceInfo": {
            "today": [{"total": 10, "tax": 2, "startsAt": "2025-10-26T02:00:00.000+02:00"}, {"total": -2.5, "tax": 0, "startsAt": "2025-10-26T02:00:00.000+01:00"}],
            "tomorrow": [{"total": 30, "tax": 6, "startsAt": "2025-10-26T03:00:00.000+01:00"}]}}]}}"#,
        "total",
        "",
    ),
    (
        r#"{"data": {
            "ee": [{"timestamp": 1761436800, "price": 1}, {"timestamp": 1761440400, "price": 2}, {"timestamp": 1761444000, "price": 3}],
            "fi": [{"timestamp": 1761436800, "price": 10}, {"timestamp": 1761440400, "price": -2.5}, {"timestamp": 1761444000, "price": 30}]}}"#,
        "fi",
        "",
    ),
    (
        r#"{"unix_seconds": [1761436800, 1761440400, 1761444000], "price": [10, -2.5, 30], "unit": "EUR / MWh"}"#,
        "",
        "EUR/MWh",
    ),
    (
        r#"[{"start_timestamp": 1761444000000, "end_timestamp": 1761447600000, "marketprice": 30, "unit": "Eur/MWh"},
            {"start_timestamp": 1761440400000, "end_timestamp": 1761444000000, "marketprice": -2.5, "unit": "Eur/MWh"},
            {"start_timestamp": 1761436800000, "end_timestamp": 1761440400000, "marketprice": 10, "unit": "Eur/MWh"}]"#,
        "",
        "EUR/MWh",
    ),
    (
        r#"{"SEK_per_kWh": "10", "EXR": 11, "time_start": "2025-10-26T00:00Z", "time_end": "2025-10-26T00:59:59Z"}
           {"SEK_per_kWh": "-2.5", "EXR": 11, "time_start": "2025-10-26T01:00Z", "time_end": "2025-10-26T01:59:59Z"}
           {"SEK_per_kWh": "30", "EXR": 11, "time_start": "2025-10-26T02:00Z", "time_end": "2025-10-26T03:00Z"}"#,
        "",
        "SEK/kWh",
    ),
    (
        r#"{"meta": {"units": "lbs_co2_per_mwh"}, "moer": {"1761436800000": 10, "1761440400000": -2.5, "1761444000000": 30}}"#,
        "",
        "lbCO2/MWh",
    ),
];

#[test]
fn every_layout_gives_the_same_series() {
    for (text, column, unit) in FILES {
        let (series, _) = read(text, column).unwrap_or_else(|error| panic!("{error}\n{text}"));
        let expected = [[0.0, 1.0, 10.0], [1.0, 2.0, -2.5], [2.0, 3.0, 30.0]];
        assert_eq!(hours(&series.steps, AUTUMN), expected, "{text}");
        assert_eq!(series.unit.unwrap_or_default(), unit, "{text}");
    }
}

#[test]
fn several_candidates_are_listed_and_none_is_guessed() {
    for (text, _, _) in FILES.iter().filter(|(_, column, _)| !column.is_empty()) {
        refused(text, "", "several columns may be the price");
    }
    let two = "time,price,price with tax\n1761436800,1,2\n1761440400,1,2";
    refused(two, "", r#"--price-column: "price", "price with tax""#);
    refused(two, "pri", "fits several");
    refused(two, "cost", "is none of");
    assert_eq!(read(two, "Price").unwrap().0.steps[0].value, 1.0);
    refused(
        "time,Wind [MWh]\n1761436800,1\n1761440400,2",
        "",
        "no column looks like a price",
    );
}

#[test]
fn a_bad_value_is_refused_with_its_place() {
    let file = "time,price\n2025-01-01T00:00Z,1\n2025-01-01T01:00Z,2\n2025-01-01T02:00Z,3";
    refused(
        &file.replace(",2", ",2x"),
        "",
        r#"line 3, column 2 (price): "2x" is not a number"#,
    );
    refused(&file.replace("T00", "T30"), "", "line 2, column 1 (time)");
    refused(&file.replace("T01", "T31"), "", "line 3, column 1 (time)");
    refused(
        &file.replace("T01", "T00"),
        "",
        "line 3, column 1 (time): this time has another price at line 2",
    );
    refused(
        r#"[[1761436800, 1], [1761440400, "2x"]]"#,
        "",
        "entry 2, 2: ",
    );
    refused(
        "time,price,unit\n1761436800,1,EUR/MWh\n1761440400,1,EUR/kWh",
        "",
        "is not in the unit",
    );
    refused(r#"{"error": "no token"}"#, "", "found no rows");
    refused(
        "time,price,load\n1761436800,#1,5\n1761440400,#2,6",
        "",
        r##""#1" is not a number"##,
    );
    refused("<html>", "", "web page");
}

#[test]
fn a_damaged_file_gives_an_error_or_steps_in_order() {
    let splinters = [
        "\"", "\n", ",", ";", ":", "-", " - ", "9", "é", "1e308", "24:00", "[", "null",
    ];
    let mut read_all_the_same = 0;
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let (text, column, _) = FILES[rng.usize(..FILES.len())];
        let mut text: Vec<char> = text.chars().collect();
        let at = rng.usize(..text.len());
        let lost = at..text.len().min(at + rng.usize(..4));
        text.splice(lost, splinters[rng.usize(..splinters.len())].chars());
        if let Ok((series, _)) = read(&String::from_iter(text), column) {
            let edges = series.steps.iter().flat_map(|step| [step.start, step.end]);
            assert!(edges.is_sorted(), "seed {seed}");
            read_all_the_same += 1;
        }
    }
    assert!(
        (50..550).contains(&read_all_the_same),
        "{read_all_the_same}"
    );
}
