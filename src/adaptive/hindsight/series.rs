//! A whole series, from which the evidence about any stretch can be read.

use std::ops::Range;

use super::schedule::Schedule;
use crate::adaptive::evidence::{ALL_MODELS, Evidence, Splits};
use crate::adaptive::history::{Bin, Cleaning, MOST_BINS, Sample, SpikeFilter, width_at};
use crate::adaptive::live::LABELLED_ROWS;
use crate::adaptive::noise::{Noise, Resolution};
use crate::channel::{ChannelType, SHRINK};
use crate::stream::rows::Rows;

/// The spike filter runs when it holds this many values, about as it does in a quiet stream.
const CHUNK: usize = 104;

/// What is known of a channel as a whole.
#[derive(Default)]
pub struct Traits {
    pub resolution: Resolution,
    pub schedule: Schedule,
}

pub struct Series<'a> {
    pub rows: &'a Rows,
    /// A time for each index.
    pub times: Option<&'a [f64]>,
    /// For each channel. One that is left out has no cycle, and is not known to be rounded.
    pub traits: Vec<Traits>,
}

/// A stretch of rows, and the position in it that is read most finely.
#[derive(Clone)]
pub struct Window {
    pub span: Range<usize>,
    pub focus: Option<usize>,
    /// The fewest values in a segment.
    pub shortest: usize,
}

impl Series<'_> {
    pub fn clock(&self, index: f64) -> f64 {
        self.times.map_or(index, |times| times[index as usize])
    }

    /// The usual swing of a channel's cycle at `index`, or 0.
    pub fn swing(&self, channel: usize, index: f64) -> f64 {
        self.traits.get(channel).and_then(|traits| traits.schedule.at(index)).map_or(0.0, |pattern| pattern.swing)
    }

    /// A `value` of a channel at `index`, with what its cycle expects there.
    pub fn sample(&self, channel: usize, index: f64, value: f64) -> Sample {
        let mut sample = Sample::new(index, self.clock(index), value * SHRINK);
        if let Some(pattern) = self.traits.get(channel).and_then(|traits| traits.schedule.at(index)) {
            pattern.apply(&mut sample);
        }
        sample
    }

    /// A channel's values in the `window`, less their spikes, and the `noise` completed with what they show.
    pub fn read(&self, channel: usize, window: &Window, mut noise: Noise) -> (Vec<Bin>, Noise) {
        let (Window { span, focus, shortest }, rows) = (window.clone(), self.rows);
        let Some(&middle) = rows.indices.get(focus.unwrap_or((span.start + span.end) / 2)) else {
            return (Vec::new(), noise);
        };
        let mut resolution =
            self.traits.get(channel).map_or_else(Resolution::default, |traits| traits.resolution.rewound());
        (noise.grain, noise.swing) = (resolution.grain(), self.swing(channel, middle));
        let cells = rows.cells(channel, span.clone());
        let density = crate::numeric::lanes::count_present(cells) as f64 / cells.len() as f64;
        let even_width = (density * cells.len() as f64 / MOST_BINS as f64).ceil();

        let (mut filter, mut bins, mut position) = (SpikeFilter::default(), Vec::<Bin>::new(), span.start);
        for (at, &value) in cells.iter().enumerate() {
            if !value.is_nan() && resolution.observe(value * SHRINK) {
                filter.samples.push(self.sample(channel, rows.indices[span.start + at], value));
            }
            let is_last = at + 1 == cells.len();
            if !is_last && filter.samples.len() < CHUNK {
                continue;
            }
            let cleaned = filter.clean(Cleaning { shortest, swing: noise.swing, grain: noise.grain });
            for bin in &cleaned.bins[..cleaned.bins.len() - if is_last { 0 } else { cleaned.provisional }] {
                position += rows.indices[position..].iter().take_while(|&&index| index < bin.index).count();
                let width = focus.map_or(even_width, |focus| width_at(density * position.abs_diff(focus) as f64));
                match bins.last_mut() {
                    Some(last) if f64::from(last.count) + 1.0 <= width => *last = last.merge(*bin),
                    _ => bins.push(*bin),
                }
            }
        }

        (bins, noise)
    }

    /// Each channel's evidence in the `window`, given what was known of its `noise`.
    pub fn weigh(&self, window: &Window, splits: Splits, noise: &dyn Fn(usize) -> Noise) -> Vec<Evidence> {
        let weigh = |(channel, &kind): (usize, &ChannelType)| {
            if kind == ChannelType::Category {
                return Evidence::of_categories(self.rows, channel, window.near_focus(), splits.after);
            }
            let (bins, noise) = self.read(channel, window, noise(channel));
            Evidence::of_values(channel, bins, &noise, splits, ALL_MODELS)
        };
        self.rows.types.iter().enumerate().filter_map(weigh).collect()
    }
}

impl Window {
    /// The rows on which labels are tested.
    pub fn near_focus(&self) -> Range<usize> {
        let Range { start, end } = self.span;
        self.focus.map_or(start..end, |at| start.max(at.saturating_sub(LABELLED_ROWS))..end.min(at + LABELLED_ROWS))
    }
}
