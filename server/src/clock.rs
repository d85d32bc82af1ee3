//! Wall-clock time, as milliseconds since 1970.

pub const MINUTE: i64 = 60_000;
pub const HOUR: i64 = 60 * MINUTE;

pub fn now() -> i64 {
    jiff::Timestamp::now().as_millisecond()
}

fn format(ms: i64, pattern: &str) -> String {
    jiff::Timestamp::from_millisecond(ms).map(|time| time.strftime(pattern).to_string()).unwrap_or_default()
}

pub fn iso(ms: i64) -> String {
    format(ms, "%Y-%m-%dT%H:%M:%S%.3fZ")
}

pub fn readable(ms: i64) -> String {
    format(ms, "%Y-%m-%d %H:%M UTC")
}

pub fn day(ms: i64) -> String {
    format(ms, "%Y-%m-%d")
}
