//! The streaming detector.

use serde::{Deserialize, Serialize};

use crate::changes::{Confirmed, Effect, Found, Held, Recent};
use crate::channel::check_cells;
use crate::clock::Clock;
use crate::decision::{Hope, hope};
use crate::hindsight::explain;
use crate::lanes::greater;
use crate::methods::{Model, Stream};
use crate::options::seed_or_random;
use crate::rows::is_missing;
use crate::runs::Posterior;
use crate::summary::summarise;
use crate::{Birth, Change, ChannelType, ClassSummary, Cycle, Error, Options, limits};

/// The result of one observation.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// The observation's position in the stream, from 0.
    pub index: u64,
    /// z*, the observation's class. `None` for a missing observation, and for [`Method::Bocpd`](crate::Method::Bocpd).
    pub class: Option<u32>,
    /// r*, the points since the first of the current segment, where it is 0.
    pub run_length: u64,
    /// The change that this observation confirmed.
    pub change: Option<Change>,
}

/// The results of many observations.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Batch {
    /// Each observation's class, or −1 where it has none.
    pub classes: Vec<i32>,
    /// Each observation's r*, held at `u32::MAX` past that.
    pub run_lengths: Vec<u32>,
    /// The changes confirmed, in order.
    pub changes: Vec<Change>,
}

impl Batch {
    pub(crate) fn with_capacity(rows: usize) -> Self {
        Self { classes: Vec::with_capacity(rows), run_lengths: Vec::with_capacity(rows), changes: Vec::new() }
    }

    #[inline(always)]
    pub(crate) fn record(&mut self, class: Option<u32>, run_length: u64) {
        self.classes.push(class.map_or(-1, |id| id as i32));
        self.run_lengths.push(run_length.try_into().unwrap_or(u32::MAX));
    }
}

/// Finds changes in a stream, in constant time and memory per observation. It never looks ahead.
#[derive(Debug, Clone)]
pub struct Detector(pub(crate) State);

/// All that a detector is, and so all that it saves.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct State {
    pub options: Options,
    pub next_index: u64,
    pub clock: Clock,
    /// Has no channels until the options or the first row give them.
    pub recent: Recent,
    pub posterior: Posterior,
    pub model: Model,
    pub held: Option<Held>,
}

impl Detector {
    /// A detector that has seen nothing.
    ///
    /// # Errors
    /// An option is out of range, is not used by the method, or is only for [`detect`](crate::detect).
    pub fn new(mut options: Options) -> Result<Self, Error> {
        options.check_for_stream()?;
        if options.birth == Some(Birth::Sampled) {
            options.seed = Some(seed_or_random(options.seed)?);
        }
        let types = options.declared_types().unwrap_or_default();
        Ok(Self(State::new(options, types, 0)))
    }

    /// Each channel's type. It is empty until the options or the first row give the channels.
    pub fn channels(&self) -> &[ChannelType] {
        &self.0.recent.rows.types
    }

    /// How many observations have been pushed, missing ones included.
    pub fn observations(&self) -> u64 {
        self.0.next_index
    }

    /// Takes one row, with a cell for each channel. An empty row is a missing observation.
    ///
    /// # Errors
    /// The row has the wrong width, a cell does not fit its channel, or the stream needs times.
    pub fn push(&mut self, row: &[f64]) -> Result<Step, Error> {
        self.push_row(row, None)
    }

    /// Takes one row with its time, in milliseconds since 1970. Times may be uneven, and may repeat.
    ///
    /// # Errors
    /// The row does not fit; the time is out of range or goes backwards; or the earlier rows had no times.
    pub fn push_at(&mut self, row: &[f64], time: f64) -> Result<Step, Error> {
        self.push_row(row, Some(time))
    }

    pub(crate) fn push_row(&mut self, row: &[f64], time: Option<f64>) -> Result<Step, Error> {
        self.admit(row, row.len(), 1, time.as_ref().map(std::slice::from_ref))?;
        let index = self.0.next_index;
        let (class, run_length, change) = self.0.advance(row, time, true);
        Ok(Step { index, class, run_length, change: change.map(|change| *change) })
    }

    /// Takes many rows of `width` cells each, one after another. The results are those of pushing each in turn.
    ///
    /// # Errors
    /// As for [`push`](Self::push), in any row. No row is then taken.
    pub fn push_many(&mut self, cells: &[f64], width: usize) -> Result<Batch, Error> {
        self.push_rows(cells, width, None)
    }

    /// Takes many rows, with a time for each.
    ///
    /// # Errors
    /// As for [`push_at`](Self::push_at), in any row; or there are more or fewer times than rows. No row is then taken.
    pub fn push_many_at(&mut self, cells: &[f64], width: usize, times: &[f64]) -> Result<Batch, Error> {
        self.push_rows(cells, width, Some(times))
    }

    pub(crate) fn push_rows(&mut self, cells: &[f64], width: usize, times: Option<&[f64]>) -> Result<Batch, Error> {
        let rows = cells.chunks(width.max(1));
        self.admit(cells, width, rows.len(), times)?;
        let mut batch = Batch::with_capacity(rows.len());
        for (nth, row) in rows.enumerate() {
            let (class, run_length, change) = self.0.advance(row, times.map(|times| times[nth]), true);
            batch.record(class, run_length);
            if let Some(change) = change {
                batch.changes.push(*change);
            }
        }
        Ok(batch)
    }

    /// Takes `count` missing observations at once. They need no times, even in a stream that has them.
    ///
    /// # Errors
    /// The index would pass [`limits::WHOLE_NUMBER`].
    pub fn skip(&mut self, count: u64) -> Result<(), Error> {
        self.0.next_index = self.0.index_after(count)?;
        Ok(())
    }

    /// Each run length that is kept, shortest first, with its probability.
    pub fn posterior(&self) -> Vec<(u64, f64)> {
        let now = self.0.next_index.saturating_sub(1);
        let mut runs: Vec<(u64, f64)> = Vec::new();
        for (start, probability) in self.0.posterior.runs() {
            let length = now - start as u64;
            runs.insert(runs.partition_point(|shorter| shorter.0 < length), (length, probability));
        }
        runs
    }

    /// The classes that are kept, in order of id.
    pub fn classes(&self) -> Vec<ClassSummary> {
        self.0.model.classes(self.channels())
    }

    /// The cycles that the detector follows now, by channel and then shortest first.
    pub fn cycles(&self) -> Vec<Cycle> {
        if let Model::Adaptive(model) = &self.0.model { model.cycles(&self.0.options) } else { Vec::new() }
    }

    /// Forgets everything but the options.
    pub fn reset(&mut self) {
        let options = self.0.options.clone();
        let types = options.declared_types().unwrap_or_default();
        self.0 = State::new(options, types, 0);
    }

    /// Checks the `cells` and `times` of some `rows`, and moves the clock past them. An error changes nothing.
    #[inline(always)]
    pub(crate) fn admit(
        &mut self,
        cells: &[f64],
        width: usize,
        rows: usize,
        times: Option<&[f64]>,
    ) -> Result<(), Error> {
        self.0.index_after(rows as u64)?;
        let (clock, undecided) = (self.0.clock.after(rows, times)?, self.0.clock == Clock::Undecided);
        if undecided && clock == Clock::Untimed {
            self.0.options.check_untimed()?;
        }
        self.admit_cells(cells, width)?;
        // Taking the channels starts the state afresh, so the clock may be undecided again.
        if std::mem::replace(&mut self.0.clock, clock) == Clock::Undecided {
            self.0.reserve();
        }
        Ok(())
    }

    /// Checks `cells`, and takes the channels from them if none are known yet.
    fn admit_cells(&mut self, cells: &[f64], width: usize) -> Result<(), Error> {
        if cells.is_empty() {
            return Ok(());
        }
        match self.channels().len() {
            0 => {
                self.0.options.check_width(width)?;
                let types = vec![ChannelType::Real; width];
                check_cells(&types, cells)?;
                self.0 = State::new(self.0.options.clone(), types, self.0.next_index);
                Ok(())
            }
            expected if expected != width => Err(Error::RowWidth { row: 0, found: width, expected }),
            _ => check_cells(self.channels(), cells),
        }
    }
}

impl State {
    fn new(options: Options, types: Vec<ChannelType>, next_index: u64) -> Self {
        let posterior = Posterior::new(options.run_capacity());
        let model = Model::new(&options, &types, posterior.slots());
        let mut state = Self {
            options,
            next_index,
            clock: Clock::Undecided,
            recent: Recent::new(types),
            posterior,
            model,
            held: None,
        };
        state.reserve();
        state
    }

    pub fn reserve(&mut self) {
        if self.recent.rows.width() > 0 {
            self.recent.reserve(&self.options, matches!(self.clock, Clock::Timed(_)).then(|| self.posterior.slots()));
        }
    }

    fn index_after(&self, count: u64) -> Result<u64, Error> {
        let (found, limit) = (self.next_index.saturating_add(count), limits::WHOLE_NUMBER);
        if found > limit { Err(Error::Limit { what: "observations", found, limit }) } else { Ok(found) }
    }

    /// Takes a row that has been admitted. Returns z*, r* and any change to report. Only a `live` run reports.
    #[inline(always)]
    pub fn advance(&mut self, row: &[f64], time: Option<f64>, live: bool) -> (Option<u32>, u64, Option<Box<Change>>) {
        let index = self.next_index as i64 as f64;
        self.next_index += 1;
        let (mut class, mut change) = (None, None);
        if !is_missing(row) {
            let Self { options, recent, posterior, .. } = self;
            recent.push(index, row, time, posterior, options);
            if let Model::Adaptive(model) = &mut self.model {
                let (id, change) = model.step((row, index, time), recent, posterior, options);
                // It keeps its likeliest start in the first slot.
                return (Some(id), (index - posterior.start(0)) as i64 as u64, change);
            }
            let last_change = self.held.as_ref().map_or(recent.last_change, Held::confirmed);
            let stream = Stream { options, rows: &recent.rows, row, index, time, live, last_change };
            let found;
            (class, found) = self.model.step(&stream, posterior);
            if found.is_some() || self.held.is_some() {
                change = self.report(found, index);
            }
        }
        (class, (index - self.posterior.start(self.posterior.best())) as i64 as u64, change)
    }

    /// Follows a change that was confirmed at the index `now`, and returns it if the user's limits let it through.
    #[inline(never)]
    fn report(&mut self, mut found: Option<Found>, now: f64) -> Option<Box<Change>> {
        if self.options.min_length.is_some() && self.options.waveform.is_none() {
            found = Held::pass(&mut self.held, found, now, (&self.recent, &self.posterior, &self.options));
        }
        let found = found?;
        let Found { mut placed, clock, passed_over, explained: None, .. } = found else { return found.explained };
        let (recent, rows) = (&self.recent, &self.recent.rows);
        let (start, at) = (rows.position(recent.last_change.index), rows.position(placed.index));
        let effects = explain(rows, start.min(at)..rows.len(), &mut placed);
        let wanted = effects.iter().any(|effect| hope(&self.options, effect, 0.0, 0.0) == Hope::Met);
        let size = effects.iter().fold(0.0, |size, effect| greater(size, effect.size(effect.noise())));
        let describe = |effect: &Effect| {
            let kind = rows.types[effect.channel];
            effect.describe(
                kind,
                recent.tally(effect.channel, placed.index).summary(kind),
                summarise(rows, effect.channel, at..rows.len()),
            )
        };
        let time = clock.or_else(|| recent.times.of(rows, placed.index));
        let change = placed.change(time, now, size, effects.iter().map(describe).collect());
        self.recent.close_segment(Confirmed { index: placed.index, detected_at: now });
        (wanted && !passed_over).then(|| Box::new(change))
    }

    /// Whether every size and position agrees with every other, so that no later call can go out of bounds.
    pub fn is_sound(&self) -> bool {
        let types = &self.recent.rows.types;
        self.options.check_for_stream().is_ok()
            && (self.clock != Clock::Untimed || self.options.check_untimed().is_ok())
            && self.options.declared_types().is_none_or(|declared| declared == *types)
            && if types.is_empty() {
                self.recent.rows.len() == 0
            } else {
                self.options.check_width(types.len()).is_ok()
            }
            && self.next_index <= limits::WHOLE_NUMBER
            && self.recent.is_sound(self.next_index)
            && self.recent.times.is_sound(self.clock, self.recent.rows.len())
            && self.held.as_ref().is_none_or(|held| held.is_sound(types.len(), self.next_index))
            && self.posterior.is_sound(self.options.run_capacity(), self.next_index)
            && self.model.is_sound(&self.options, types, self.posterior.slots(), self.next_index)
    }
}
