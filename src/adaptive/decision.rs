//! Which changes are reported. Live and hindsight share this: the odds, the user's prior, and how visible a change is.

use serde::{Deserialize, Serialize};

use super::effect::Effect;
use super::tuning;
use crate::change::Placed;
use crate::durable::Move;
use crate::numeric::lanes::{greater, lesser, quick_exp, quick_ln};
use crate::numeric::stats::sort_by_number;
use crate::options::Options;

/// The usual length of a segment in the prior, against which `lambda` is read.
const PRIOR_LENGTH: f64 = 300.0;

/// One channel's case for a change.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Finding {
    pub index: f64,
    pub clock: f64,
    pub interval: (f64, f64),
    /// How many rows away another channel's change may be, and be the same one.
    pub reach: f64,
    /// The probability of `index` itself, given a change.
    pub peak: f64,
    /// The log odds of a change, and the probability that the noise is not plain.
    pub odds: f64,
    pub mess: f64,
    /// Its size over the spread of the series.
    pub visibility: f64,
    /// How many other changes its channel has within about 4,000 readings.
    pub company: f64,
    pub effect: Effect,
    /// Whether the latent classes found it. They speak for all the channels.
    pub by_classes: bool,
    /// Whether a few more rows may show it to be of another kind, and so at another place.
    pub is_vague: bool,
    /// Live, how much later rows may still tell of it: 1 at first, and falling towards 0.
    pub youth: f64,
}

/// The findings of one moment.
#[derive(Clone)]
pub struct Event {
    pub placed: Placed,
    pub clock: f64,
    pub peak: f64,
    /// Their positions among all the findings, strongest first.
    pub members: Vec<usize>,
    /// The log odds of reporting it.
    worth: f64,
    pub is_vague: bool,
}

pub fn probability(odds: f64) -> f64 {
    1.0 / (1.0 + quick_exp(-odds))
}

/// The fewest readings in a segment that is followed, once a channel has had this many.
pub fn shortest_segment(options: &Options, readings: f64) -> usize {
    let own = if readings < 270.0 { tuning::SHORTEST_SEGMENT - 1 } else { tuning::SHORTEST_SEGMENT };
    options.min_length.map_or(own, |least| least.min(u16::MAX.into()) as usize).min(tuning::SHORTEST_SEGMENT)
}

/// What `sensitivity` and `lambda` add to the log odds. Those level off where the prior has no more examples, so a
/// remote `lambda` counts for less than its logarithm.
fn prior_odds(options: &Options) -> f64 {
    let by_length = options.lambda.map_or(0.0, |length| libm::asinh(quick_ln(PRIOR_LENGTH / length)));
    tuning::SENSITIVITY_SPAN * (options.sensitivity.unwrap_or(0.5) - 0.5) + by_length
}

/// How much lower than by default the odds of a change may be, and still get it reported. A limit may ask for one that
/// cannot be seen at all.
pub fn lenience(options: &Options) -> f64 {
    let is_limited = options.min_shift.is_some() || options.min_relative_shift.is_some();
    if is_limited { f64::INFINITY } else { greater(prior_odds(options), 0.0) }
}

impl Finding {
    /// How far its odds are from a report, if it stood alone under the default settings.
    pub fn shortfall(&self) -> f64 {
        tuning::REPORTED + self.youth_cost() - self.odds - self.mess * self.log_visibility()
    }

    /// Labels know nothing of the noise, so it is taken to be messy.
    fn youth_cost(&self) -> f64 {
        let mess = if self.effect.kind == Move::Shares { 1.0 } else { self.mess };
        self.youth * tuning::YOUTH_COST * (1.0 + mess)
    }

    fn log_visibility(&self) -> f64 {
        quick_ln(lesser(self.visibility, tuning::CLEARLY_VISIBLE) + 1e-9)
    }

    /// The log odds that a person would mark it. In plain noise they mark all that is there, and else what they can see.
    fn worth(&self, channels: usize, options: &Options) -> f64 {
        if self.effect.is_limited(options) || self.effect.kind == Move::Shares {
            return self.odds;
        }
        let (crowd, others) = (quick_ln(greater((1.0 + self.company) / tuning::FEW, 1.0)), 1.0 - 1.0 / channels as f64);
        self.odds + self.mess * self.log_visibility() - tuning::CROWDING * others * self.mess.sqrt() * crowd
    }
}

impl Event {
    /// Whether it is to be reported, but for the user's limits.
    pub fn is_confirmed(&self) -> bool {
        self.worth > tuning::REPORTED
    }

    /// What moved, largest first. The classes do not say which channel changed, so they name all that `vary`.
    pub fn effects(&self, findings: &[Finding], varying: impl FnOnce() -> Vec<usize>) -> Vec<Effect> {
        let members = || self.members.iter().map(|&nth| &findings[nth]);
        let least = lesser(members().fold(f64::MIN, |most, member| greater(most, member.odds)), tuning::BELIEVED);
        let mut effects: Vec<Effect> =
            members().filter(|member| member.odds >= least && !member.by_classes).map(|member| member.effect).collect();
        if effects.is_empty() {
            let effect = members().find(|member| member.by_classes).map(|member| member.effect).unwrap_or_default();
            effects.extend(varying().into_iter().map(|channel| Effect { channel, ..effect }));
        }
        sort_by_number(&mut effects, |effect| -effect.size(effect.noise));
        effects
    }
}

/// Groups the `findings`, which are in order, into events. Those of one moment add their odds, and the prior is shared
/// among all the `channels`.
pub fn events(findings: &[Finding], channels: usize, options: &Options) -> Vec<Event> {
    let worths: Vec<f64> =
        findings.iter().map(|finding| finding.worth(channels, options) - finding.youth_cost()).collect();
    let mut ranked: Vec<usize> = (0..findings.len()).collect();
    sort_by_number(&mut ranked, |&nth| -worths[nth]);
    let (mut is_taken, mut joined, mut events) =
        (vec![false; findings.len()], vec![usize::MAX; channels + 1], Vec::new());
    let widest =
        findings.iter().fold(tuning::TOGETHER, |widest, finding| greater(widest, lesser(finding.reach, 256.0)));
    for lead in ranked {
        if is_taken[lead] {
            continue;
        }
        let (index, reach) = (findings[lead].index, greater(findings[lead].reach, tuning::TOGETHER));
        let near =
            [-1.0, 1.0].map(|side| findings.partition_point(|other| other.index < index + side * (widest + 0.5)));
        let mut near: Vec<usize> = (near[0]..near[1])
            .filter(|&nth| !is_taken[nth] && (findings[nth].index - index).abs() <= greater(reach, findings[nth].reach))
            .collect();
        sort_by_number(&mut near, |&nth| if nth == lead { f64::NEG_INFINITY } else { -worths[nth] });
        near.retain(|&nth| {
            let channel = if findings[nth].by_classes { channels } else { findings[nth].effect.channel };
            std::mem::replace(&mut joined[channel], lead) != lead
        });
        near.iter().for_each(|&nth| is_taken[nth] = true);
        // Only an index from damaged state is not near itself.
        events.extend((!near.is_empty()).then(|| event(findings, &worths, near, channels, prior_odds(options))));
    }
    sort_by_number(&mut events, |event| event.placed.index);
    events
}

fn event(findings: &[Finding], worths: &[f64], members: Vec<usize>, channels: usize, prior: f64) -> Event {
    let share = |nth: usize| if findings[nth].by_classes { 1.0 } else { 1.0 / channels as f64 };
    let pooled = |odds: &dyn Fn(usize) -> f64| {
        prior + quick_ln(members.iter().map(|&nth| share(nth) * quick_exp(odds(nth))).sum::<f64>() + f64::MIN_POSITIVE)
    };
    // It is placed at the median of its members' places, where a sure and sharp one counts for most.
    let weight = |nth: usize| {
        probability(worths[nth] - worths[members[0]] + 4.0) * probability(findings[nth].odds) * findings[nth].peak
    };
    let mut in_order = members.clone();
    sort_by_number(&mut in_order, |&nth| nth as f64);
    let mut left = in_order.iter().map(|&nth| weight(nth)).sum::<f64>() / 2.0;
    let middle =
        &findings[in_order.iter().copied().find(|&nth| (left -= weight(nth), left <= 0.0).1).unwrap_or(members[0])];
    let placed = Placed {
        index: middle.index,
        probability: probability(pooled(&|nth| findings[nth].odds)),
        interval: middle.interval,
    };
    Event {
        placed,
        clock: middle.clock,
        peak: middle.peak,
        is_vague: members.iter().all(|&nth| findings[nth].is_vague),
        worth: pooled(&|nth| worths[nth]),
        members,
    }
}
