//! The expected value of each cell: a line or a slow wander for each segment, and the cycle on top.

use super::series::{Series, Window};
use crate::adaptive::effect::Line;
use crate::adaptive::evidence::{ALL_MODELS, Evidence, Splits};
use crate::adaptive::history::{Bin, count, pooled};
use crate::adaptive::noise::Noise;
use crate::adaptive::tuning;
use crate::channel::{ChannelType, SHRINK, finite};
use crate::numeric::lanes::greater;
use crate::summary::Fitted;

/// A wandering level is drawn through the means of stretches of at least this many values, or of one period.
const KNOT_VALUES: f64 = 16.0;

/// The fit of a series whose segments lie between the indices `edges`.
pub fn fit(series: &Series, edges: &[f64]) -> Fitted {
    let (width, length) = (series.rows.width(), edges[edges.len() - 1] as usize);
    let mut fitted = Fitted { expected: vec![f64::NAN; width * length], cycle: vec![f64::NAN; width * length] };
    for channel in (0..width).filter(|&channel| series.rows.types[channel] != ChannelType::Category) {
        for edge in edges.windows(2) {
            let span = series.rows.position(edge[0])..series.rows.position(edge[1]);
            let Some((lines, swing)) =
                lines(series, channel, &Window { span, focus: None, shortest: tuning::SHORTEST_SEGMENT })
            else {
                continue;
            };
            let mut current = 0;
            for index in edge[0] as usize..edge[1] as usize {
                let sample = series.sample(channel, index as f64, 0.0);
                current += lines[current + 1..].iter().take_while(|line| line.clock <= sample.clock).count();
                let cycle = swing * f64::from(sample.profile);
                fitted.cycle[index * width + channel] = finite(cycle / SHRINK);
                fitted.expected[index * width + channel] = finite((lines[current].at(sample.clock) + cycle) / SHRINK);
            }
        }
    }
    fitted
}

/// The level of one segment as lines, each holding from its clock to the next one's, and the swing of its cycle.
fn lines(series: &Series, channel: usize, window: &Window) -> Option<(Vec<Line>, f64)> {
    let (bins, noise) = series.read(channel, window, Noise::default());
    let (whole, clock) = (pooled(&bins)?, bins[bins.len() - 1].clock);
    let no_splits = Splits { before: usize::MAX, after: 1, beside_turn: 1 };
    let evidence = Evidence::of_values(channel, bins.clone(), &noise, no_splits, ALL_MODELS);
    let Some(null) = evidence.as_ref().and_then(Evidence::level).map(|level| level.null) else {
        return Some((vec![Line { clock, level: whole.adjusted(noise.swing), slope: 0.0 }], noise.swing));
    };
    if null.choice.model.is_steady() {
        return Some((vec![Line { clock, level: null.level, slope: null.slope }], null.swing));
    }
    let period = series
        .traits
        .get(channel)
        .and_then(|traits| traits.schedule.at(whole.index))
        .map_or(0.0, |pattern| pattern.shortest());
    let per_knot = greater(period, KNOT_VALUES.min(count(&bins) / 8.0)) * bins.len() as f64 / count(&bins);
    let knots: Vec<Bin> = bins.chunks((per_knot.round_ties_even() as usize).max(1)).filter_map(pooled).collect();
    let line = |at: usize| {
        let (knot, next) = (&knots[at], &knots[(at + 1).min(knots.len() - 1)]);
        let (level, elapsed) = (knot.adjusted(null.swing), next.clock - knot.clock);
        Line {
            clock: knot.clock,
            level,
            slope: if elapsed > 0.0 { (next.adjusted(null.swing) - level) / elapsed } else { 0.0 },
        }
    };
    Some(((0..knots.len().max(2) - 1).map(line).collect(), null.swing))
}
