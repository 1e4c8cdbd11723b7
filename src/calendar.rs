//! The wall clock, and the months of the Gregorian calendar. Times are in milliseconds since 1970.

use serde::{Deserialize, Serialize};

pub const HOUR: f64 = 3_600_000.0;
pub const DAY: f64 = 24.0 * HOUR;
/// The calendar's averages.
pub const YEAR: f64 = 365.2425 * DAY;
pub const MONTH: f64 = YEAR / 12.0;

/// How far a wall clock is ahead of UTC, from some time on.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct UtcOffset {
    /// When it comes into force.
    pub from: f64,
    /// In milliseconds: 3,600,000 for Berlin in winter.
    pub offset: f64,
}

/// What the wall clock shows at a `time`. The `offsets` are in order, and the first also holds before it began.
pub(crate) fn wall_clock(offsets: &[UtcOffset], time: f64) -> f64 {
    let in_force = offsets.partition_point(|offset| offset.from <= time).saturating_sub(1);
    time + offsets.get(in_force).map_or(0.0, |offset| offset.offset)
}

/// The months from the start of 1970 to a `time`, where each counts as 1, whatever its length.
pub(crate) fn months(time: f64) -> f64 {
    // Average months are never a whole month out.
    let guess = (time / MONTH).floor();
    let month = guess - f64::from(time < month_start(guess)) + f64::from(time >= month_start(guess + 1.0));
    let start = month_start(month);
    month + (time - start) / (month_start(month + 1.0) - start)
}

/// When the month starts that is this many after January 1970.
fn month_start(months: f64) -> f64 {
    const DAYS_TO_1970: f64 = 719_468.0;
    // In years that start in March, the leap day comes last, and each five months have 153 days.
    let since_march = months + 1970.0 * 12.0 - 2.0;
    let year = (since_march / 12.0).floor();
    let leap_days = (year / 4.0).floor() - (year / 100.0).floor() + (year / 400.0).floor();
    let in_year = ((153.0 * (since_march - 12.0 * year) + 2.0) / 5.0).floor();
    (365.0 * year + leap_days + in_year - DAYS_TO_1970) * DAY
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_month_from_1970_to_2400_has_the_length_that_the_leap_rule_gives() {
        let mut start = 0.0;
        for nth in 0..430 * 12 {
            let year = 1970 + nth / 12;
            let february = if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) { 29 } else { 28 };
            let length = DAY * f64::from([31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][nth as usize % 12]);
            assert_eq!([months(start), months(start + length / 2.0)], [f64::from(nth), f64::from(nth) + 0.5]);
            start += length;
        }
        assert_eq!(months(-15.5 * DAY), -0.5);
    }
}
