//! The expected value of each cell: a line or a slow wander for each segment, and the cycle on top.

use super::study::Study;
use crate::adaptive::cycle::Sample;
use crate::adaptive::fit::{Moments, centre};
use crate::adaptive::sums::{Block, Position, Reading, Sums};
use crate::adaptive::tuning::SHORTEST_SEGMENT;
use crate::channel::{ChannelType, SHRINK, finite};
use crate::numeric::lanes::greater;
use crate::numeric::stats::select;
use crate::options::Options;
use crate::summary::Fitted;

/// A wandering level is drawn through the means of at most this many blocks, of at least this many readings.
const KNOTS: f64 = 80.0;
const KNOT_READINGS: f64 = 16.0;
/// How many variances of the noise a slope must explain, and how many a line may leave for each block.
const SLOPE_COST: f64 = 12.0;
const LINE_MISFIT: f64 = 2.5;
/// A reading is in a burst at this many median deviations.
const BURST: f64 = 15.0;

/// The fit of a series whose segments lie between the indices `edges`.
pub fn fit(
    studies: &[Study],
    types: &[ChannelType],
    times: Option<&[f64]>,
    edges: &[f64],
    options: &Options,
) -> Fitted {
    let (width, length) = (types.len(), edges[edges.len() - 1] as usize);
    let mut fitted = Fitted { expected: vec![f64::NAN; width * length], cycle: vec![f64::NAN; width * length] };
    for (channel, study) in studies.iter().enumerate().filter(|&(channel, _)| types[channel] != ChannelType::Category) {
        for edge in edges.windows(2) {
            let readings = study.between(edge[0], edge[1]);
            let period = study.schedule.at(edge[0]).map_or(0.0, |pattern| pattern.shortest());
            let (knots, mut knot, mut next) = (knots(readings, period), 0, 0);
            for index in (edge[0] as usize..edge[1] as usize).filter(|_| !knots.is_empty()) {
                let sample = Sample::new(index as f64, times.map(|times| times[index]), 0.0, options);
                next += usize::from(readings.get(next).is_some_and(|reading| reading.index < sample.index));
                let cycle = match (
                    readings.get(next).filter(|reading| reading.index == sample.index),
                    study.schedule.at(sample.index),
                ) {
                    (Some(reading), _) => reading.cycle,
                    (None, Some(pattern)) => pattern.swing * pattern.height(&sample),
                    (None, None) => 0.0,
                };
                while knot + 2 < knots.len() && knots[knot + 1].0 <= sample.clock {
                    knot += 1;
                }
                let ((start, from), (end, to)) = (knots[knot], knots[(knot + 1).min(knots.len() - 1)]);
                let level =
                    if end > start { from + (to - from) * ((sample.clock - start) / (end - start)) } else { from };
                fitted.cycle[index * width + channel] = finite(cycle / SHRINK);
                fitted.expected[index * width + channel] = finite((level + cycle) / SHRINK);
            }
        }
    }
    fitted
}

/// The clocks and the levels through which one segment's level is drawn.
fn knots(readings: &[Reading], period: f64) -> Vec<(f64, f64)> {
    let length = readings.len();
    let width = greater(greater(period, length as f64 / KNOTS), KNOT_READINGS.min(length as f64 / 8.0)).ceil().max(1.0)
        as usize;
    let count = (length / width).max(length.min(2));
    let spans = (0..count).map(|nth| nth * length / count..(nth + 1) * length / count);
    let mut calm = readings.to_vec();
    spans.clone().for_each(|span| level_burst(&mut calm[span]));
    let sums = Sums::of(&calm, 4);
    let mut blocks: Vec<Block> =
        spans.clone().map(|span| sums.block(span.start as Position, span.end as Position)).collect();
    let whole = sums.block(0, sums.len());
    centre(&mut blocks, whole);
    let (line, variance) = (Moments::of(&blocks).line(), whole.noise().powi(2));
    let slope = if line.flat - line.residual > SLOPE_COST * variance { line.slope } else { 0.0 };
    let is_straight = line.residual <= LINE_MISFIT * variance * count as f64;
    let knot = |(span, block): (std::ops::Range<usize>, &Block)| {
        let clock = readings[span].iter().map(|reading| reading.clock / block.count).sum();
        (clock, sums.value(whole.mean + if is_straight { slope * block.clock } else { block.mean }))
    };
    spans.zip(&blocks).map(knot).collect()
}

/// Moves a burst in a `block` to its median. The sums clip only runs of one or two, and a line should not lean to any that
/// is too short to be a segment.
fn level_burst(block: &mut [Reading]) {
    let mut sizes: Vec<f64> = block.iter().map(|reading| reading.value).collect();
    let median = select(&mut sizes, 0.5);
    sizes.iter_mut().for_each(|size| *size = (*size - median).abs());
    let limit = BURST * select(&mut sizes, 0.5);
    if limit > 0.0 && sizes.iter().filter(|&&size| size > limit).count() < SHORTEST_SEGMENT {
        block.iter_mut().filter(|reading| (reading.value - median).abs() > limit).for_each(|far| far.value = median);
    }
}
