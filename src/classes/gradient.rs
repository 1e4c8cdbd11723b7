//! The classes of `paper` and `fixed`: lines 1 to 12 of Algorithm 1, an E-step and one gradient M-step per row.

use libm::{exp, log};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use serde::{Deserialize, Serialize};

use super::emission::{Emission, Rates};
use super::{Assignment, ClassSummary, Restaurant};
use crate::channel::ChannelType;
use crate::classes::standard::Standardiser;
use crate::durable::{Classes, Members};
use crate::options::{Birth, Method, Options};

/// The variance of a candidate class, in standard units, as in the authors' code. At 1, one class swallows the rest.
const CANDIDATE_VARIANCE: f64 = 0.25;
/// A class that no second row has joined within this many is taken for an outlier's.
const LONE_ROWS: u64 = 32;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Class {
    pub emissions: Vec<Emission>,
    pub rates: Rates,
    /// The log of the prior weight times the likelihood of the row in hand.
    pub score: f64,
    /// How many lone rows the class has moved away from. They count in its size, but not in its weight.
    pub left_behind: u64,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct GradientClasses {
    pub restaurant: Restaurant,
    /// A class for each table, then the candidate for a new one.
    pub classes: Vec<Class>,
    /// How many categories each channel has shown.
    pub categories: Vec<f64>,
    pub random: Xoshiro256PlusPlus,
}

fn first_rates(options: &Options) -> Rates {
    Rates { mean: options.mean_rate.unwrap_or(1.0), variance: options.variance_rate.unwrap_or(0.02) }
}

fn rate_decay(options: &Options) -> f64 {
    options.rate_decay.unwrap_or(0.98)
}

impl GradientClasses {
    pub fn new(options: &Options, types: &[ChannelType]) -> Self {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(options.seed.unwrap_or(0));
        let mut restaurant = Restaurant::new(options.class_capacity());
        let emissions = types.iter().map(|&kind| Emission::new(kind)).collect();
        let blank = Class { emissions, rates: first_rates(options), score: 0.0, left_behind: 0 };
        let given = if options.method == Method::Fixed { restaurant.capacity } else { 0 };
        let mut classes = vec![blank; given + 1];
        for class in &mut classes[..given] {
            let slot = restaurant.open();
            for (emission, &kind) in class.emissions.iter_mut().zip(types) {
                emission
                    .scatter(random.sample(StandardNormal), if kind == ChannelType::Binary { slot % 2 } else { slot });
            }
        }
        Self { restaurant, classes, categories: vec![2.0; types.len()], random }
    }

    /// z* for a row whose real channels are standardised.
    pub fn assign(&mut self, row: &[f64], options: &Options) -> Assignment {
        for (categories, code) in self.categories.iter_mut().zip(row) {
            *categories = categories.max(code + 1.0);
        }
        let known = self.restaurant.tables.len();
        let offered = known + usize::from(self.offers_candidate(options));
        let candidate = &mut self.classes[known];
        let variance = if options.amends_paper() { CANDIDATE_VARIANCE } else { 1.0 };
        (candidate.rates, candidate.left_behind) = (first_rates(options), 0);
        candidate.emissions.iter_mut().zip(row).for_each(|(emission, &value)| emission.center_on(value, variance));

        let likeliest = self.score(row, offered, options);
        let peak = self.classes[likeliest].score;
        let total: f64 = self.classes[..offered].iter().map(|class| exp(class.score - peak)).sum();
        for class in &mut self.classes[..offered] {
            let responsibility = exp(class.score - peak) / total;
            for (emission, &value) in class.emissions.iter_mut().zip(row).filter(|(_, value)| !value.is_nan()) {
                emission.learn(value, responsibility, class.rates, options.amends_paper());
            }
        }

        let mut slot = self.score(row, offered, options);
        if slot == known {
            slot = self.keep_candidate(options);
        }
        let (rates, decay) = (&mut self.classes[slot].rates, rate_decay(options));
        // A rate too small to move anything goes to 0, since arithmetic on subnormal numbers is slow.
        let decayed = |rate: f64| if rate > 1e-200 { rate * decay } else { 0.0 };
        *rates = Rates { mean: decayed(rates.mean), variance: decayed(rates.variance) };
        self.restaurant.seat(slot)
    }

    /// Returns the candidate's slot. The paper counts a class once it has two rows, so a lone one moves
    /// to the candidate's place, and outliers do not each leave a class behind.
    fn keep_candidate(&mut self, options: &Options) -> usize {
        let known = self.restaurant.tables.len();
        let lone = (0..known).find(|&slot| options.amends_paper() && self.is_lone(slot));
        self.classes[known].left_behind = lone.map_or(0, |slot| self.restaurant.tables[slot].size);
        let slot = lone.unwrap_or_else(|| self.restaurant.open());
        match slot == known {
            true => self.classes.push(self.classes[known].clone()),
            false => self.classes.swap(slot, known),
        }
        slot
    }

    fn is_lone(&self, slot: usize) -> bool {
        let table = self.restaurant.tables[slot];
        table.size - self.classes[slot].left_behind == 1
            && self.restaurant.seated.saturating_sub(table.last_used) >= LONE_ROWS
    }

    /// Keeps the classes where they were in the data's units, when a channel's standard units change.
    pub fn restandardise(&mut self, channel: usize, stretch: f64, shift: f64) {
        self.classes.iter_mut().for_each(|class| class.emissions[channel].restandardise(stretch, shift));
    }

    fn offers_candidate(&mut self, options: &Options) -> bool {
        let alpha = options.concentration();
        match options.birth {
            _ if self.restaurant.tables.is_empty() => true,
            _ if options.method == Method::Fixed || !self.restaurant.can_open() => false,
            Some(Birth::Sampled) => self.random.random::<f64>() < alpha / (self.restaurant.seated as f64 + alpha),
            _ => true,
        }
    }

    /// Scores the first `offered` classes on `row`, and returns the best.
    fn score(&mut self, row: &[f64], offered: usize, options: &Options) -> usize {
        // With no births to make up for it, weighing by size lets one class of `fixed` swallow the rest. With equal
        // weights they never settle. The fourth root lies between.
        let weight =
            |size: u64| if options.method == Method::Fixed { (size as f64 + 1.0).sqrt().sqrt() } else { size as f64 };
        for (slot, class) in self.classes[..offered].iter_mut().enumerate() {
            let table = self.restaurant.tables.get(slot);
            class.score = log(table.map_or(options.concentration(), |table| weight(table.size - class.left_behind)));
            for ((emission, &value), &categories) in class.emissions.iter().zip(row).zip(&self.categories) {
                if !value.is_nan() {
                    class.score += emission.log_likelihood(value, categories);
                }
            }
        }
        (0..offered).fold(0, |best, slot| if self.classes[slot].score > self.classes[best].score { slot } else { best })
    }

    pub fn summaries(&self, types: &[ChannelType], units: &[Standardiser]) -> Vec<ClassSummary> {
        self.restaurant.summaries(&|slot| {
            // A class of `fixed` has parameters before any row has joined it.
            let size = self.restaurant.tables[slot].size.max(1) as f64;
            let channels = self.classes[slot].emissions.iter().zip(types).zip(units);
            channels.map(|((emission, &kind), units)| emission.summary(kind, units, size)).collect()
        })
    }

    pub fn durable(&self, units: &[Standardiser]) -> Classes {
        self.restaurant.durable(&|slot| {
            let size = self.restaurant.tables[slot].size as f64;
            let channels = self.classes[slot].emissions.iter().zip(units);
            channels.map(|(emission, units)| Members::Tally(emission.durable(units, size))).collect()
        })
    }

    /// The `saved` classes in these `units`, unless another method learned them.
    pub fn restore(saved: &Classes, options: &Options, types: &[ChannelType], units: &[Standardiser]) -> Option<Self> {
        let mut restored = Self::new(options, types);
        let candidate = restored.classes.pop()?;
        (restored.restaurant, restored.classes) = (Restaurant::restore(saved, options.class_capacity()), Vec::new());
        for class in &saved.classes {
            let channels = class.channels.iter().zip(types).zip(units);
            let emissions =
                channels.map(|((members, &kind), units)| Some(Emission::restore(members.tally()?, kind, units)));
            let (first, decay) = (candidate.rates, libm::pow(rate_decay(options), class.size as f64));
            let rates = Rates { mean: first.mean * decay, variance: first.variance * decay };
            restored.classes.push(Class {
                emissions: emissions.collect::<Option<_>>()?,
                rates,
                score: 0.0,
                left_behind: 0,
            });
        }
        restored.classes.push(candidate);
        Some(restored)
    }

    pub fn is_sound(&self, options: &Options, types: &[ChannelType], next_index: u64) -> bool {
        let variant = std::mem::discriminant::<Emission>;
        let fits =
            |class: &Class| class.emissions.iter().map(variant).eq(types.iter().map(|&k| variant(&Emission::new(k))));
        self.restaurant.is_sound(options.class_capacity(), next_index)
            && self.classes.len() == self.restaurant.tables.len() + 1
            && self.classes.iter().all(fits)
            && self.classes.iter().zip(&self.restaurant.tables).all(|(class, table)| class.left_behind <= table.size)
            && self.categories.len() == types.len()
    }
}
