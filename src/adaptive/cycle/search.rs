//! Which cycles a channel's history shows: those already followed are fitted again, and one more may join them.

use serde::{Deserialize, Serialize};

use super::fold::Fold;
use super::grid::{Grid, LEVELS, width};
use super::habits::{Scatter, relative_noise, stray};
use super::history::{CYCLES_AVERAGED, History};
use super::profile::{Profile, sum_at};
use super::validate::{SHORTEST_PERIOD, evidence, is_only_spikes, is_staircase, most_rounds_agree, movement, repeats};
use super::variogram::{Dip, first_dip};
use crate::calendar::{DAY, MONTH};
use crate::numeric::lanes::{greater, lesser};

/// The evidence that adopts a period of the calendar. Any other needs twice as much, as there are many to try.
const CYCLE_EVIDENCE: f64 = 10.0;
/// Days and weeks at the common rates of sampling, and the months of a year.
const USUAL_PERIODS: [f64; 12] = [7.0, 12.0, 24.0, 48.0, 96.0, 168.0, 288.0, 336.0, 672.0, 1440.0, 2016.0, 10080.0];
/// An estimate this near to a period of the calendar is that period.
const NEAR: f64 = 0.04;
/// The variogram reads this many of a level's latest entries.
const SEARCHED_ENTRIES: f64 = 256.0;
/// A period under this multiple of another is that one's fundamental, and takes its place. A month is 4.35 weeks.
const HARMONIC: f64 = 4.25;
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
}

pub struct Search<'a> {
    pub grid: &'a Grid,
    /// An hour, a day, a week, a month and a year in slots, if there are times.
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
        let dips = (0..LEVELS).filter(|&level| levels[level]).filter_map(dip);
        let dips: Vec<Dip> = dips.filter(|dip| self.is_new(dip.period)).collect();
        let deepest = dips.iter().fold(0.0, |deepest, dip| greater(deepest, dip.depth));
        for Dip { period, .. } in dips.into_iter().filter(|dip| dip.depth >= deepest / 2.0) {
            // A week of minutes must line up with its days to the minute, or its first fold shows nothing.
            let multiple =
                self.found.followed.last().map(|known| (period / known.period).round_ties_even() * known.period);
            let period = multiple.filter(|multiple| (multiple / period - 1.0).abs() < NEAR).unwrap_or(period);
            if self.attempt(Followed { period, since: 0.0 }, Standing::Candidate) {
                return self.put_in_order();
            }
        }
    }

    fn is_new(&self, period: f64) -> bool {
        self.found.followed.iter().all(|known| period > 1.5 * known.period || period * HARMONIC < known.period)
    }

    /// Fits all the cycles afresh, shortest first, if the newest is not the longest or replaces its harmonics.
    fn put_in_order(&mut self) {
        let mut cycles = self.found.followed.clone();
        let Some(newest) = cycles.pop() else { return };
        if cycles.iter().any(|cycle| cycle.period * HARMONIC > newest.period) {
            cycles.retain(|cycle| cycle.period > newest.period || cycle.period * HARMONIC <= newest.period);
            cycles.insert(cycles.partition_point(|cycle| cycle.period < newest.period), newest);
            self.found = Findings::default();
            cycles.into_iter().for_each(|cycle| _ = self.attempt(cycle, Standing::Followed));
        }
    }

    /// Adds the `cycle` to those found if it holds. Returns whether it did.
    fn attempt(&mut self, cycle: Followed, standing: Standing) -> bool {
        let history = History::new(self.grid, &self.found.profiles, cycle);
        let named = self.named_period(&history, cycle.period, standing);
        let Some(period) = self.fitted_period(&history, cycle.period, named, standing) else { return false };
        let (coarse, entries) = (Fold::new(&history.coarse, period), period / history.coarse.width);
        let needed = CYCLE_EVIDENCE * if named.is_some() { 1.0 } else { 2.0 };
        let holds = match standing {
            Standing::Given => true,
            Standing::Followed if history.rounds > 5.0 && self.has_new_form(&coarse, history.level) => {
                return self.attempt(Followed { period, since: self.grid.length(0) - 3.0 * period }, standing);
            }
            Standing::Followed => evidence(&coarse, entries) > needed / 5.0,
            Standing::Candidate => evidence(&coarse, entries) > needed && most_rounds_agree(&coarse, entries),
        };
        if !holds {
            return false;
        }
        let is_week = self.found.followed.iter().any(|day| period == 7.0 * day.period);
        let is_named = standing == Standing::Given || named.is_some() || is_week;
        let is_doubted = standing == Standing::Candidate && !is_named;
        if !is_named && let Some(times) = repeats(&coarse.profile, if is_doubted { 0.3 } else { 0.9 }) {
            return self.is_new(period / times) && self.attempt(Followed { period: period / times, ..cycle }, standing);
        }
        let finer = (history.fine.width < history.coarse.width).then(|| Fold::new(&history.fine, period));
        let fine = finer.as_ref().unwrap_or(&coarse);
        let is_other = || is_only_spikes(&fine.profile) || is_staircase(&history.fine, fine, &coarse.profile);
        if is_doubted && (!self.held_earlier(&history, period) || is_other()) {
            return false;
        }
        self.found.add(Followed { period, ..cycle }, finer.unwrap_or(coarse), &history);
        true
    }

    /// The period of the calendar that is near a `guess`. Months must also fit better than 30 or 31 even days do.
    fn named_period(&self, history: &History, guess: f64, standing: Standing) -> Option<f64> {
        let named = self.calendar.iter().copied().find(|named| (named / guess - 1.0).abs() < NEAR)?;
        let is_doubted = standing != Standing::Given && self.grid.months.is_some_and(|months| months.have(named));
        let beats =
            |days: f64| history.evidence(named * days * DAY / MONTH) > history.evidence(named) + CYCLE_EVIDENCE / 2.0;
        (!is_doubted || !(beats(30.0) || beats(31.0))).then_some(named)
    }

    /// The period that the `history` shows near a `guess`, if it has rounds enough. That may be `named` by the calendar.
    fn fitted_period(&self, history: &History, guess: f64, named: Option<f64>, standing: Standing) -> Option<f64> {
        let is_usual = |period: f64| USUAL_PERIODS.contains(&period);
        match (standing, named) {
            _ if guess < 2.0 => return None,
            (Standing::Given, _) => return (history.rounds >= 1.25).then_some(guess),
            (_, Some(named)) => return (history.rounds >= 1.98).then_some(named),
            _ if history.rounds < 2.5 => return None,
            // A usual period that has held over a full history needs no more refining.
            (Standing::Followed, _) if is_usual(guess) && history.rounds > CYCLES_AVERAGED - 1.0 => return Some(guess),
            // Most dips are chance, and one fold shows that.
            (Standing::Candidate, _) if history.evidence(guess) <= 0.0 => return None,
            _ => {}
        }
        let (mut period, mut error) = (guess, 0.0);
        for _ in 0..if standing == Standing::Candidate { 3 } else { 1 } {
            (period, error) = Fold::new(&history.fine, period).refined_period(&history.fine);
        }
        let period = self.simplest_period(period, error);
        // Three years are no better a cycle than one.
        let displaces = |known: &Followed| is_usual(known.period) && (1.0..HARMONIC).contains(&(period / known.period));
        let is_plausible = is_usual(period) || (history.rounds >= 3.0 && !self.found.followed.iter().any(displaces));
        (period >= SHORTEST_PERIOD && is_plausible).then_some(period)
    }

    /// Whether a `period` also holds on the next level, which reaches further back. A few rounds often agree by chance.
    fn held_earlier(&self, history: &History, period: f64) -> bool {
        let level = (history.level + 1).min(LEVELS - 1);
        let strip = self.grid.strip(level, history.since, &self.found.profiles);
        let rounds = strip.values.len() as f64 * strip.width / period;
        rounds < history.rounds + 1.0 || evidence(&Fold::new(&strip, period), period / strip.width) > CYCLE_EVIDENCE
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
    fn add(&mut self, cycle: Followed, fold: Fold, history: &History) {
        let scatter = Scatter::new(&history.fine, &fold);
        self.stray = stray(&history.fine, cycle.period, history.coarse.width);
        self.followed.push(cycle);
        let Fold { mut profile, known_factor, deviations, .. } = fold;
        self.profiles.iter_mut().flat_map(|known| &mut known.values).for_each(|value| *value *= known_factor);
        let usual_error = scatter.usual * (profile.values.len() as f64 / deviations.len() as f64).sqrt();
        let height = |at: usize| profile.values[at] + sum_at(&self.profiles, profile.slot(at));
        let error = |at: usize| usual_error * relative_noise(scatter.growth, height(at));
        profile.denoise(&(0..profile.values.len()).map(error).collect::<Vec<_>>());
        self.growth = scatter.growth;
        self.profiles.push(profile);
    }
}
