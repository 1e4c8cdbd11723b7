//! Labelled views, gathered by running the detector's own drivers on draws from the prior.

use shiftpoint::training::{self, FIRST, Ground, Judge, Kind, Network, Opinion, SECOND, Site, Sums, Tentative, View};

use crate::dice::Dice;
use crate::prior::{Change, Draw, draw};

/// What a figure of 1 is in a stored view.
pub const STORED_ONE: f32 = 1024.0;
/// The share of each look's views that is kept, times the root of the series' length. It may depend on the
/// view but not on the truth, or the odds would not be those of the prior.
const SHARE: [f64; 2] = [5.0, 20.0];
/// Live, each place is seen many times over, so this much of that share is enough.
const LIVE_SHARE: f64 = 0.7;
/// Views at coarse scales are rare, so this many times more are kept at each.
const COARSE_SHARE: f64 = 1.45;
/// Plain noise and cycles give few candidates, and their answers must be the surest, so this many times more are kept.
const PLAIN_SHARE: f64 = 4.0;
const CYCLE_SHARE: f64 = 2.0;
/// A false alarm counts for this little before a series has shown its habits, or its first true step would be missed.
const EARLY_SHARE: f64 = 0.005;

#[derive(Clone, Copy)]
pub struct Label {
    /// The kind of the change that is there, if one is.
    pub kind: Option<Kind>,
    pub is_plain: bool,
}

pub struct Examples {
    pub width: usize,
    pub figures: Vec<i16>,
    pub labels: Vec<Label>,
}

impl Examples {
    /// None yet, for the first look and for the second.
    pub fn none() -> [Self; 2] {
        [FIRST, SECOND].map(|width| Self { width, figures: Vec::new(), labels: Vec::new() })
    }

    pub fn view(&self, nth: usize) -> &[i16] {
        &self.figures[nth * self.width..][..self.width]
    }

    pub fn append(&mut self, other: &Self) {
        self.figures.extend(&other.figures);
        self.labels.extend(&other.labels);
    }
}

/// Keeps each view with its label, and answers with the `networks`' opinion. With none, it answers from the truth.
struct Recorder<'a> {
    draw: &'a Draw,
    networks: Option<&'a [Network; 2]>,
    dice: Dice,
    /// What is added to the odds, so that the networks also meet the states that being too eager or too shy leads to.
    bias: f64,
    examples: &'a mut [Examples; 2],
    /// Live, where each true change has been believed.
    claims: Vec<Option<f64>>,
}

impl Recorder<'_> {
    /// The true change that a candidate is: one within its tolerance and the change's slack, which no neighbour has a better claim to.
    fn matched(&self, sums: &Sums, site: Site, candidate: &Tentative) -> Option<usize> {
        let index = |position| sums.locate(position).0;
        let (at, tolerance) = (index(site.at), candidate.tolerance().min(site.end - site.at));
        let lies_within = |change: &Change, tolerance: i64| {
            let first = if site.at > tolerance { index(site.at - tolerance - 1) + 1.0 } else { 0.0 };
            (change.at + change.reach) as f64 >= first
                && change.at as f64 - change.reach as f64 <= index(site.at + tolerance)
        };
        let truth = &self.draw.truth;
        let middle = |change: &Change| {
            let position = sums.position(change.at as f64);
            if position < sums.len() { index(position) } else { change.at as f64 }
        };
        // A wide candidate often has some change in view by chance, and is none the better for it. But a ramp claims all
        // that lies on it, and only its kind is wrong if that is a turn or a few steps.
        let is_near = |&nth: &usize| {
            lies_within(
                &truth[nth],
                (truth[nth].slack as i64 + sums.resolution(site.at) - 1).min(tolerance) + site.ramp,
            )
        };
        let nth = (0..truth.len())
            .filter(is_near)
            .min_by_key(|&nth| (truth[nth].is_faint, (middle(&truth[nth]) - at).abs() as usize))?;
        let distance = |from: f64| (middle(&truth[nth]) - from).abs();
        let is_better = |neighbour| distance(index(neighbour)) < distance(at);
        let is_claimed = site.start > 0
            && self.claims[nth].is_some_and(|claim| {
                claim <= index(site.start + 1) && distance(index(site.start)) <= distance(claim) + 2.0
            });
        // Of several candidates within one gradual change, the first is the change.
        let is_inside = |from: f64| truth[nth].reach > 2 && distance(from) <= 1.25 * truth[nth].reach as f64 + 1.0;
        let is_taken = (site.start > 0 && (is_better(site.start) || is_inside(index(site.start))))
            || (site.end < sums.len() && is_better(site.end) && !is_inside(at));
        (!is_claimed && !is_taken).then_some(nth)
    }
}

impl Judge for Recorder<'_> {
    fn opinion(&mut self, look: usize, view: &View, ground: &Ground, site: Site, candidate: &Tentative) -> Opinion {
        let sums = ground.sums;
        // A segment that has not yet lasted may still be a run of spikes.
        let shortest = ground.shortest as i64;
        let has_lasted =
            |change: &Change| sums.len() - sums.position(change.at as f64 - change.reach as f64) >= shortest;
        let matched =
            self.matched(sums, site, candidate).filter(|&nth| !sums.is_live() || has_lasted(&self.draw.truth[nth]));
        let now = sums.locate(sums.len()).0 as usize;
        // A ramp that is still under way is a turn so far, and a cycle that has only just jumped is a step.
        let kind = |change: &Change| match change.kind {
            Kind::Ramp if now < change.at + change.reach => Kind::Turn,
            Kind::Cycle if now < change.at + change.reach.max(4) => Kind::Step,
            kind => kind,
        };
        let is_fair = matched.is_none_or(|nth| !self.draw.truth[nth].is_faint);
        let kind = matched.map(|nth| kind(&self.draw.truth[nth]));
        let share = SHARE[look] * COARSE_SHARE.powi(candidate.scale as i32) / (self.draw.values.len() as f64).sqrt();
        let opinion = self.networks.map(|networks| networks[look].opinion(view.figures()));
        let share = share
            * if sums.is_live() { LIVE_SHARE } else { 1.0 }
            * if ground.cycle.period > 0.0 { CYCLE_SHARE } else { 1.0 }
            * opinion.map_or(1.0, |opinion| PLAIN_SHARE + (1.0 - PLAIN_SHARE) * opinion.mess.sqrt());
        // Edges that the cycle stage has left in are steps, for all that can be told.
        let is_unexplained = self.draw.has_sharp_cycle && ground.cycle.period == 0.0;
        let is_early = matched.is_none() && (is_unexplained || self.draw.unfair.iter().any(|span| span.contains(&now)));
        if is_fair && self.dice.chance(share.min(1.0) * if is_early { EARLY_SHARE } else { 1.0 }) {
            self.examples[look]
                .figures
                .extend(view.figures().iter().map(|figure| (figure * STORED_ONE).round() as i16));
            self.examples[look].labels.push(Label { kind, is_plain: self.draw.is_plain });
        }
        let opinion = match opinion {
            Some(opinion) => Opinion { odds: opinion.odds + self.bias, ..opinion },
            None => {
                let odds = if kind.is_some() && is_fair { 2.0 } else { -4.5 } + 2.0 * self.dice.normal();
                Opinion { odds, kind: kind.unwrap_or(candidate.kind), turning: 0.0, mess: 0.5 }
            }
        };
        if let Some(nth) = matched.filter(|_| sums.is_live() && look == 1 && opinion.odds > 0.0) {
            self.claims[nth] = Some(sums.locate(site.at).0);
        }
        opinion
    }
}

/// How many changes were planted, found and both.
#[derive(Default, Clone, Copy)]
pub struct Score {
    planted: usize,
    found: usize,
    right: usize,
}

impl Score {
    pub fn f1(&self) -> f64 {
        2.0 * self.right as f64 / (self.planted + self.found) as f64
    }

    fn add(&mut self, truth: &[Change], found: &[usize]) {
        let truth = || truth.iter().filter(|change| !change.is_faint);
        let is_found = |change: &&Change| found.iter().any(|at| at.abs_diff(change.at) <= change.reach + 10);
        self.planted += truth().count();
        self.found += found.len();
        self.right += truth().filter(is_found).count().min(found.len());
    }
}

/// Adds the examples of one draw, live and with hindsight. The `score` is of the latter.
pub fn gather(seed: u64, networks: Option<&[Network; 2]>, examples: &mut [Examples; 2], score: &mut Score) {
    let draw = draw(seed);
    let (values, times, options) = (&draw.values, draw.times.as_deref(), &draw.options);
    // Live takes longer, and sees each place many times over.
    for mode in usize::from(values.len() > 1000 && seed % 4 > 1)..2 {
        let claims = vec![None; draw.truth.len()];
        let mut dice = Dice::new(!seed);
        let bias = if dice.chance(0.35) { dice.normal() } else { 0.0 };
        let mut recorder = Recorder { draw: &draw, networks, dice, bias, examples, claims };
        // If every plain change were settled at once, the networks would learn that a candidate which lasts is none.
        let threshold = if recorder.dice.chance(0.75) { f64::INFINITY } else { recorder.dice.scale(1.0, 6.0) };
        match mode {
            0 => training::live(values, times, options, threshold, &mut recorder),
            _ => score.add(&draw.truth, &training::hindsight(values, times, options, &mut recorder)),
        }
    }
}
