//! What a price is paid in: money, or a mass of carbon.

/// How what is paid is written, and its spelling in `units`.
const MONEY: [(&[&str], &str); 14] = [
    (&["€", "eur", "euro", "euros"], "EUR"),
    (&["£", "gbp"], "GBP"),
    (&["$", "dollar", "dollars"], "$"),
    (&["円", "yen"], "JPY"),
    (&["¥", "￥"], "¥"),
    (&["₹"], "INR"),
    (&["₩", "원"], "KRW"),
    (&["zł"], "PLN"),
    (&["kč"], "CZK"),
    (&["kr"], "kr"),
    (&["p", "pence"], "p"),
    (&["c", "ct", "cent", "cents", "snt", "¢"], "ct"),
    (&["eurocent", "eurocents", "c€", "€ct"], "ct"),
    (&["øre", "öre", "ore"], "øre"),
];
const HUNDREDTHS: [&str; 3] = ["p", "ct", "øre"];
const MASSES: [(&[&str], &str); 4] = [
    (&["g", "grams"], "g"),
    (&["kg"], "kg"),
    (&["t", "tonnes"], "t"),
    (&["lb", "lbs"], "lb"),
];
/// The codes of ISO 4217.
const CODES: &str = "\
    AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN BWP \
    BYN BZD CAD CDF CHF CLP CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP \
    GEL GHS GIP GMD GNF GTQ GYD HKD HNL HRK HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KGS \
    KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR \
    MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF \
    SAR SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SVC SYP SZL THB TJS TMT TND TOP TRY TTD TWD \
    TZS UAH UGX USD UYU UZS VES VND VUV WST XAF XCD XCG XOF XPF YER ZAR ZMW ZWG";
/// These are words, and codes only in capitals.
const ORDINARY_WORDS: [&str; 2] = ["all", "top"];

/// The money that `word` names, such as `EUR` for `€`.
pub fn money(word: &str) -> Option<String> {
    if let Some(known) = spelt_in(&MONEY, word) {
        return Some(known);
    }
    let capitals = word.to_ascii_uppercase();
    let is_ordinary = word != capitals && ORDINARY_WORDS.contains(&word.to_lowercase().as_str());
    let is_code = !is_ordinary && CODES.split(' ').any(|code| code == capitals);
    // `A$`, `US$` and `R$` name the country too.
    let is_dollar = word.len() <= 3 && word.ends_with('$');
    (is_code || is_dollar).then_some(capitals)
}

pub fn mass(word: &str) -> Option<String> {
    spelt_in(&MASSES, word)
}

fn spelt_in(table: &[(&[&str], &str)], word: &str) -> Option<String> {
    let word = word.to_lowercase();
    let found = table
        .iter()
        .find(|(spellings, _)| spellings.contains(&word.as_str()));
    found.map(|(_, name)| (*name).to_owned())
}

/// Whether two results of [`money`] may be the same. Many currencies share a sign.
pub fn may_agree(one: &str, other: &str) -> bool {
    let is_shared_sign = |name: &str| name.ends_with('$') || name == "¥" || name == "kr";
    let has_hundredths = HUNDREDTHS.contains(&one) || HUNDREDTHS.contains(&other);
    one == other || !has_hundredths && (is_shared_sign(one) || is_shared_sign(other))
}

/// Whether `c` can be part of a currency's name.
pub fn is_in_name(c: char) -> bool {
    c.is_alphabetic() || "$€£¥￥₹₩¢".contains(c)
}
