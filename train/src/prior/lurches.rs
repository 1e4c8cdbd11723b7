//! A level that wanders now and then makes one lasting move that dwarfs all its others, and a person marks that whatever made it.

use shiftpoint::training::Kind;

use super::changes::Change;

/// A lurch is this many times the move that ranks this high among those that the noise made.
const DWARFING: f64 = 2.0;
const HABIT: usize = 4;
/// It is also this many times their mean size, which in a random walk is 4 standard deviations.
const RARE: f64 = 5.0;

/// Adds the lurches in the `values` to the `truth`, as changes from which nothing is learned.
pub fn excuse(values: &[f64], truth: &mut Vec<Change>, shortest: usize) {
    let (length, planted) = (values.len(), truth.len());
    let levels = running_median(values, (length / 12).clamp(shortest - 1, 10));
    for reach in [0, 1, 3, 8, 24, 64].into_iter().filter(|reach| reach * (16 + reach) < length) {
        let rises: Vec<f64> = levels.windows(2 * reach + 2).map(|span| span[2 * reach + 1] - span[0]).collect();
        let trend = median(rises.clone());
        let mut moves: Vec<(usize, f64)> = (reach + 1..).zip(rises.iter().map(|rise| (rise - trend).abs())).collect();
        let is_step = |change: &&Change| matches!(change.kind, Kind::Step | Kind::Ramp);
        for change in truth[..planted].iter().filter(is_step) {
            moves.retain(|(at, _)| at.abs_diff(change.at) > change.reach + reach + 2);
        }
        let least = RARE * moves.iter().map(|(_, size)| size / moves.len() as f64).sum::<f64>();
        let mut largest = Vec::new();
        while let Some(&peak) = moves.iter().max_by(|a, b| a.1.total_cmp(&b.1)).filter(|_| largest.len() < HABIT) {
            moves.retain(|(at, _)| at.abs_diff(peak.0) > 2 * reach + 1);
            largest.push(peak);
        }
        let bar = largest.last().map_or(least, |habitual| least.max(DWARFING * habitual.1));
        let lurches = largest.into_iter().filter(|&(at, size)| size > bar && at >= shortest && at + shortest <= length);
        truth.extend(lurches.map(|(at, _)| Change { reach, is_faint: true, ..Change::sudden(at, Kind::Step) }));
    }
    truth.sort_by_key(|change| change.at);
}

fn running_median(values: &[f64], reach: usize) -> Vec<f64> {
    let around = |at: usize| values[at.saturating_sub(reach)..values.len().min(at + reach + 1)].to_vec();
    (0..values.len()).map(|at| median(around(at))).collect()
}

fn median(mut values: Vec<f64>) -> f64 {
    let middle = values.len() / 2;
    *values.select_nth_unstable_by(middle, f64::total_cmp).1
}
