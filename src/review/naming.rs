//! Which channels an explanation names.

use super::channel::Channel;
use crate::ChangeKind;
use crate::lanes::quick_ln;

/// A log Bayes factor above this is worth telling.
pub const TELLING: f64 = 2.0;
/// When only the classes tell of a change, no channel stands out, and up to this many are named.
const MOST_UNEXPLAINED: usize = 8;

/// The channels that moved and how, strongest first, given the `pooled` evidence of all. One is always named.
pub fn name_channels(channels: &[Channel], pooled: f64) -> Vec<(usize, ChangeKind)> {
    let evidence = |nth: usize| channels[nth].strongest().1;
    let peak = (0..channels.len()).map(evidence).fold(f64::MIN, f64::max);
    // Among many channels, some pass a low bar by chance.
    let standing_out = TELLING + quick_ln(channels.len() as f64);
    let unexplained = pooled <= TELLING && peak > f64::MIN;
    let bar = match unexplained {
        true => f64::MIN.next_up(),
        false if peak > standing_out => standing_out,
        false => peak.min(0.0),
    };
    let mut named: Vec<(usize, ChangeKind)> = Vec::new();
    for nth in (0..channels.len()).filter(|&nth| evidence(nth) >= bar) {
        let kind = if unexplained { ChangeKind::Distribution } else { channels[nth].strongest().0 };
        named.insert(named.partition_point(|&(earlier, _)| evidence(earlier) >= evidence(nth)), (nth, kind));
    }
    if pooled <= TELLING {
        named.truncate(MOST_UNEXPLAINED);
    }
    named
}
