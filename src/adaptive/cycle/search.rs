//! Which cycles a channel's history shows: those already followed are fitted again, and one more may join them.

use serde::{Deserialize, Serialize};

use super::fold::Fold;
use super::grid::{Grid, LEVELS, width};
use super::habits::{Scatter, relative_noise, stray};
use super::profile::{Profile, sum_at};
use super::validate::{evidence, is_staircase, most_rounds_agree, movement};
use super::variogram::{Dip, first_dip};
use crate::adaptive::ablation::Mechanism;
use crate::adaptive::tuning;
use crate::numeric::lanes::{greater, lesser};

/// Days and weeks at the common rates of sampling, and the months of a year.
const USUAL_PERIODS: [f64; 12] = [7.0, 12.0, 24.0, 48.0, 96.0, 168.0, 288.0, 336.0, 672.0, 1440.0, 2016.0, 10080.0];
/// An estimate this near to a period of the calendar is that period.
const NEAR: f64 = 0.04;
/// A cycle is judged at the finest level on which a round has fewer entries than this.
const JUDGED_ENTRIES: f64 = 64.0;
/// The variogram reads this many of a level's latest entries.
const SEARCHED_ENTRIES: f64 = 256.0;
/// A short cycle is averaged over at least this many slots.
const LEAST_HISTORY: f64 = 128.0;
/// A period under this multiple of another is that one's fundamental, and takes its place.
const HARMONIC: f64 = 4.5;
const MOST_CYCLES: usize = 3;

/// Why a period is tried.
#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Given,
    Followed,
    Candidate,
}

/// A period that is followed, in slots, and the slot before which its cycle had another form.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Followed {
    pub period: f64,
    pub since: f64,
}

/// The cycles found, shortest first, in the grid's units.
#[derive(Default)]
pub struct Findings {
    pub followed: Vec<Followed>,
    pub profiles: Vec<Profile>,
    /// The habits of the channel around all of them together.
    pub stray: f64,
    pub growth: f64,
    /// The last period that turned out to be a level which steps, or 0. Its multiples are no cycles either.
    pub stepping: f64,
}

pub struct Search<'a> {
    pub grid: &'a Grid,
    /// An hour, a day, a week and a year in slots, if there are times.
    pub calendar: &'a [f64],
    pub found: Findings,
}

impl Search<'_> {
    /// Fits the `periods` that the user gave, in slots, where there is history enough.
    pub fn fit_given(&mut self, periods: &[f64]) {
        for &period in periods.iter().filter(|&&period| period >= 2.0) {
            self.attempt(Followed { period, since: 0.0 }, Standing::Given);
        }
    }

    /// Fits the `followed` cycles again, and tries the dips of the `levels` that are due.
    pub fn run(&mut self, followed: &[Followed], levels: [bool; LEVELS]) {
        for &cycle in followed {
            self.attempt(cycle, Standing::Followed);
        }
        if self.found.profiles.len() >= MOST_CYCLES {
            return;
        }
        let dip = |level: usize| {
            let since = (self.grid.length(level) - SEARCHED_ENTRIES) * width(level);
            first_dip(&self.grid.strip(level, since, &self.found.profiles), if level == 0 { 4 } else { 8 })
        };
        let is_new = |dip: &Dip| {
            self.found
                .followed
                .iter()
                .all(|known| dip.period > 1.5 * known.period || dip.period * HARMONIC < known.period)
        };
        let dips: Vec<Dip> = (0..LEVELS).filter(|&level| levels[level]).filter_map(dip).filter(is_new).collect();
        let deepest = dips.iter().fold(0.0, |deepest, dip| greater(deepest, dip.depth));
        for Dip { period, .. } in dips.into_iter().filter(|dip| dip.depth >= deepest / 2.0) {
            // A week of minutes must line up with its days to the minute, or its first fold shows nothing.
            let multiple =
                self.found.followed.last().map(|known| (period / known.period).round_ties_even() * known.period);
            let period = multiple.filter(|multiple| (multiple / period - 1.0).abs() < NEAR).unwrap_or(period);
            // A dip may be deepest at a multiple of a period of the calendar.
            let divides =
                |named: &f64| (2..=4).any(|multiple| (period / named / f64::from(multiple) - 1.0).abs() < NEAR);
            let is_known = |named: &f64| self.found.followed.iter().any(|known| known.period == *named);
            let named = self.calendar.iter().copied().find(divides);
            let tried = if named.is_some_and(|named| is_known(&named)) { [None; 2] } else { [named, Some(period)] };
            if tried
                .into_iter()
                .flatten()
                .any(|period| self.attempt(Followed { period, since: 0.0 }, Standing::Candidate))
            {
                return self.put_in_order();
            }
        }
    }

    /// Fits all the cycles afresh, shortest first, if the newest is not the longest or replaces its harmonics.
    fn put_in_order(&mut self) {
        let mut cycles = self.found.followed.clone();
        let Some(newest) = cycles.pop() else { return };
        if cycles.iter().any(|cycle| cycle.period * HARMONIC > newest.period) {
            cycles.retain(|cycle| cycle.period > newest.period || cycle.period * HARMONIC <= newest.period);
            cycles.insert(cycles.partition_point(|cycle| cycle.period < newest.period), newest);
            self.found = Findings { stepping: self.found.stepping, ..Findings::default() };
            cycles.into_iter().for_each(|cycle| _ = self.attempt(cycle, Standing::Followed));
        }
    }

    /// Adds the `cycle` to those found if it holds. Returns whether it did.
    fn attempt(&mut self, cycle: Followed, standing: Standing) -> bool {
        let (grid, known) = (self.grid, &self.found.profiles);
        let now = grid.length(0);
        let since = greater(cycle.since, now - greater(tuning::CYCLES_AVERAGED * cycle.period, LEAST_HISTORY));
        let rounds = |level: usize| lesser(grid.held(level) as f64 * width(level), now - since) / cycle.period;
        let coarse = (0..LEVELS).find(|&level| cycle.period < JUDGED_ENTRIES * width(level)).unwrap_or(LEVELS - 1);
        // A finer profile is worth a few rounds less.
        let fine = (0..coarse).find(|&level| rounds(level) >= 0.75 * lesser(rounds(coarse), 4.0)).unwrap_or(coarse);
        let named = self.calendar.iter().copied().find(|named| (named / cycle.period - 1.0).abs() < NEAR);
        let enough = match standing {
            Standing::Given => 1.25,
            _ if named.is_some() => 1.98,
            _ => 2.5,
        };
        if !(rounds(coarse) >= enough && cycle.period >= 2.0) {
            return false;
        }
        let fine_strip = grid.strip(fine, since, known);
        let (mut period, mut fine_fold) = (named.filter(|_| standing != Standing::Given).unwrap_or(cycle.period), None);
        let coarse_strip = grid.strip(coarse, since, known);
        if standing == Standing::Candidate {
            // Most dips are chance, and one fold shows that.
            let entries = period / coarse_strip.width;
            if evidence(&Fold::new(&coarse_strip, period), entries) <= 0.0 {
                return false;
            }
        }
        let is_usual = |period: f64| USUAL_PERIODS.contains(&period);
        // A usual period that has held over a full history needs no more refining.
        let is_settled =
            standing == Standing::Followed && is_usual(period) && rounds(coarse) > tuning::CYCLES_AVERAGED - 1.0;
        if standing != Standing::Given && named.is_none() && !is_settled {
            let mut error = 0.0;
            for _ in 0..if standing == Standing::Candidate { 3 } else { 1 } {
                (period, error) = fine_fold.insert(Fold::new(&fine_strip, period)).refined_period(&fine_strip);
            }
            period = self.simplest_period(period, error);
            // Three years are no better a cycle than one.
            let displaces_usual = self
                .found
                .followed
                .iter()
                .any(|known| is_usual(known.period) && (1.0..HARMONIC).contains(&(period / known.period)));
            if !(period >= 3.5 && (is_usual(period) || (rounds(coarse) >= 3.0 && !displaces_usual))) {
                return false;
            }
        }

        let (coarse_fold, entries) = (Fold::new(&coarse_strip, period), period / coarse_strip.width);
        let needed = tuning::CYCLE_EVIDENCE * if named.is_some() { 1.0 } else { 1.5 };
        let holds = match standing {
            Standing::Given => true,
            Standing::Followed => evidence(&coarse_fold, entries) > needed / 5.0,
            Standing::Candidate => evidence(&coarse_fold, entries) > needed && most_rounds_agree(&coarse_fold, entries),
        };
        if standing == Standing::Followed && rounds(coarse) > 5.0 && self.has_new_form(&coarse_fold, coarse) {
            return self.attempt(Followed { period, since: now - 3.0 * period }, standing);
        }
        if !holds {
            return false;
        }
        let coarse_profile = coarse_fold.profile.clone();
        let fold =
            if fine == coarse { Some(coarse_fold) } else { fine_fold.filter(|fold| fold.profile.period == period) };
        let fold = fold.unwrap_or_else(|| Fold::new(&fine_strip, period));
        let is_week = self.found.followed.iter().any(|day| period == 7.0 * day.period);
        let could_be_steps =
            standing == Standing::Candidate && named.is_none() && !is_week && Mechanism::StaircaseVeto.is_on();
        let repeats = period / self.found.stepping;
        if could_be_steps && repeats > 1.5 && (repeats - repeats.round_ties_even()).abs() < 0.1 {
            return false;
        }
        if could_be_steps && is_staircase(&fine_strip, &fold, &coarse_profile) {
            self.found.stepping = period;
            return false;
        }
        let scatter = Scatter::new(&fine_strip, &fold);
        self.found.stray = stray(&fine_strip, period, coarse_strip.width);
        self.found.followed.push(Followed { period, ..cycle });
        self.found.add(fold, &scatter);
        true
    }

    /// The simplest period near an estimate: a multiple of a known one or a usual one, within four standard errors,
    /// or else a whole number within two.
    fn simplest_period(&self, period: f64, error: f64) -> f64 {
        let multiples =
            self.found.followed.iter().map(|known| (period / known.period).round_ties_even() * known.period);
        let fits = |simple: &f64| (simple - period).abs() < lesser(greater(4.0 * error, 0.002 * period), NEAR * period);
        let whole =
            if (period.round_ties_even() - period).abs() < 2.0 * error { period.round_ties_even() } else { period };
        multiples.chain(USUAL_PERIODS).find(fits).unwrap_or(whole)
    }

    /// Whether the last three rounds predict one another twice as well as the older ones predict them.
    fn has_new_form(&self, fold: &Fold, level: usize) -> bool {
        let (period, entries) = (fold.profile.period, fold.profile.period / width(level));
        let (older, recent) = fold.held_out.split_at(fold.held_out.len().saturating_sub((3.0 * entries) as usize));
        let half = movement(recent, entries).0 / 2.0;
        movement(older, entries).0 < half && {
            let strip = self.grid.strip(level, self.grid.length(0) - 3.0 * period, &self.found.profiles);
            movement(&Fold::new(&strip, period).held_out, entries).0 < half
        }
    }
}

impl Findings {
    fn add(&mut self, fold: Fold, scatter: &Scatter) {
        let Fold { mut profile, known_factor, deviations, .. } = fold;
        self.profiles.iter_mut().flat_map(|known| &mut known.values).for_each(|value| *value *= known_factor);
        if Mechanism::ProfileSmoothing.is_on() {
            let usual_error = scatter.usual * (profile.values.len() as f64 / deviations.len() as f64).sqrt();
            let height = |at: usize| profile.values[at] + sum_at(&self.profiles, profile.slot(at));
            let error = |at: usize| usual_error * relative_noise(scatter.growth, height(at));
            profile.denoise(&(0..profile.values.len()).map(error).collect::<Vec<_>>());
        }
        self.growth = scatter.growth;
        self.profiles.push(profile);
    }
}
