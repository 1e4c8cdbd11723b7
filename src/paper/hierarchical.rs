//! `paper` (Algorithm 1) and `fixed` (section 3): runs predict the class that a standardised row joins.

use serde::{Deserialize, Serialize};

use crate::channel::ChannelType;
use crate::classes::standard::Standardiser;
use crate::classes::{ClassSummary, GradientClasses};
use crate::durable::Classes;
use crate::options::{Method, Options};
use crate::paper::counts::{LabelCounts, Prior};
use crate::paper::posterior::Posterior;
use crate::stream::Stream;
use crate::stream::tally::Numbers;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Hierarchical {
    pub units: Vec<Standardiser>,
    pub standardised: Vec<f64>,
    pub classes: GradientClasses,
    pub counts: LabelCounts,
}

impl Hierarchical {
    pub fn new(options: &Options, types: &[ChannelType], slots: usize) -> Self {
        Self {
            units: (0..types.len()).map(|channel| Standardiser::new(options, channel)).collect(),
            standardised: vec![0.0; types.len()],
            classes: GradientClasses::new(options, types),
            counts: LabelCounts::new(slots),
        }
    }

    pub fn step(&mut self, stream: &Stream, posterior: &mut Posterior) -> u32 {
        let options = stream.options;
        for (channel, &value) in stream.row.iter().enumerate() {
            self.standardised[channel] = value;
            if stream.rows.types[channel] == ChannelType::Real && !value.is_nan() {
                let units = &mut self.units[channel];
                let old = *units;
                units.learn(value);
                if options.amends_paper() && !old.is_flat() && !units.is_flat() {
                    self.classes.restandardise(channel, old.scale() / units.scale(), units.standardise(old.center()));
                }
                // A constant channel would otherwise vote for the oldest class at every row.
                self.standardised[channel] = if units.is_flat() { f64::NAN } else { units.standardise(value) };
            }
        }
        let class = self.classes.assign(&self.standardised, options);
        if class.born {
            self.counts.clear_label(class.slot);
        }
        if let Some(slot) = posterior.begin_run(stream) {
            self.counts.clear_run(slot);
        }
        let prior = match options.method {
            Method::Fixed => Prior::Dirichlet { each: 1.0, total: options.class_capacity() as f64 },
            _ => Prior::Restaurant { alpha: options.concentration() },
        };
        posterior.observe(self.counts.predict_and_count(class.slot, prior));
        class.id
    }

    /// Takes up the `saved` classes, in the units of all their members.
    pub fn adopt(&mut self, saved: &Classes, options: &Options, types: &[ChannelType]) -> Option<()> {
        for (channel, units) in self.units.iter_mut().enumerate() {
            *units = Standardiser::new(options, channel);
            for class in &saved.classes {
                units.learn_all(Numbers::restore(class.channels[channel].tally()?));
            }
        }
        self.classes = GradientClasses::restore(saved, options, types, &self.units)?;
        Some(())
    }

    pub fn classes(&self, types: &[ChannelType]) -> Vec<ClassSummary> {
        self.classes.summaries(types, &self.units)
    }

    pub fn is_sound(&self, options: &Options, types: &[ChannelType], slots: usize, next_index: u64) -> bool {
        self.units.len() == types.len()
            && self.standardised.len() == types.len()
            && self.classes.is_sound(options, types, next_index)
            && self.counts.is_sound(slots)
    }
}
