//! The streaming detector.

use crate::adaptive::effect::Effect;
use crate::adaptive::explain::explain;
use crate::calendar::UtcOffset;
use crate::change::{Batch, Change};
use crate::channel::{ChannelType, check_cells};
use crate::classes::ClassSummary;
use crate::engine::Model;
use crate::error::Error;
use crate::limits;
use crate::numeric::lanes::greater;
use crate::options::check::check_offsets;
use crate::options::{Birth, Options, seed_or_random};
use crate::paper::by_posterior::{Held, Lasted, confirm_by_posterior};
use crate::paper::posterior::Posterior;
use crate::period::Cycle;
use crate::recovery::Recoveries;
use crate::stream::Stream;
use crate::stream::clock::Clock;
use crate::stream::recent::{Confirmed, Recent};
use crate::stream::rows::is_missing;
use crate::stream::tally::summarise;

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

/// Finds changes in a stream, in constant time and memory per observation. It never looks ahead.
#[derive(Debug, Clone)]
pub struct Detector(pub(crate) State);

/// All that a detector is.
#[derive(Debug, Clone)]
pub(crate) struct State {
    pub options: Options,
    pub next_index: u64,
    pub clock: Clock,
    /// Has no channels until the options or the first row give them.
    pub recent: Recent,
    pub posterior: Posterior,
    pub model: Model,
    pub held: Option<Held>,
    pub recoveries: Recoveries,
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
        let (class, run_length, change) = self.0.advance(row, time);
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
            let (class, run_length, change) = self.0.advance(row, times.map(|times| times[nth]));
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

    /// Has cycles follow a wall clock with this `offset`, in place of any that were to begin then or later. Call it when
    /// the clocks change, or before every row.
    ///
    /// # Errors
    /// The offset is more than a day from UTC.
    pub fn set_utc_offset(&mut self, offset: UtcOffset) -> Result<(), Error> {
        /// A detector's rows span far fewer changes of the clocks than this, unless they are too sparse for it to matter.
        const KEPT: usize = 32;
        check_offsets(&[offset])?;
        let (offsets, latest) = (&mut self.0.options.utc_offsets, self.0.recent.times.latest.last());
        offsets.truncate(offsets.partition_point(|earlier| earlier.from < offset.from));
        if offsets.last().is_none_or(|last| last.offset != offset.offset) {
            let past = latest.map_or(0, |&latest| offsets.partition_point(|earlier| earlier.from <= latest));
            offsets.drain(..past.saturating_sub(KEPT));
            offsets.push(offset);
        }
        Ok(())
    }

    /// Each run length that is kept, shortest first, with its probability.
    pub fn posterior(&self) -> Vec<(u64, f64)> {
        let now = self.0.next_index.saturating_sub(1);
        let mut runs: Vec<(u64, f64)> = Vec::new();
        let starts = match &self.0.model {
            Model::Adaptive(model) => model.starts.runs(self.0.options.run_capacity()),
            _ => self.0.posterior.runs().collect(),
        };
        for (start, probability) in starts {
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
        let posterior = Posterior::new(options.recursion_capacity());
        let model = Model::new(&options, &types, posterior.slots());
        let mut state = Self {
            options,
            next_index,
            clock: Clock::Undecided,
            recent: Recent::new(types),
            posterior,
            model,
            held: None,
            recoveries: Recoveries::default(),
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

    /// Takes a row that has been admitted. Returns z*, r* and any change to report.
    fn advance(&mut self, row: &[f64], time: Option<f64>) -> (Option<u32>, u64, Option<Box<Change>>) {
        let (class, run_length, mut change) = self.step(row, time);
        if let Some(change) = &mut change {
            self.recoveries.follow(change, &self.recent.rows.types);
        }
        (class, run_length, change)
    }

    fn step(&mut self, row: &[f64], time: Option<f64>) -> (Option<u32>, u64, Option<Box<Change>>) {
        let index = self.next_index as i64 as f64;
        self.next_index += 1;
        let (mut class, mut change) = (None, None);
        if !is_missing(row) {
            let Self { options, recent, posterior, .. } = self;
            recent.push(index, row, time, posterior.starts(), options);
            let stream = Stream { options, rows: &recent.rows, row, index, time };
            match &mut self.model {
                Model::Adaptive(model) => {
                    let (id, change) = model.step((row, index, time), recent, posterior, options);
                    // It keeps only its likeliest start there.
                    return (Some(id), (index - posterior.start(0)) as i64 as u64, change);
                }
                Model::Waveform(model) => {
                    let (id, found) = model.step(&stream, posterior);
                    (class, change) = (Some(id), found.map(Box::new));
                }
                Model::Paper(model) => {
                    class = model.step(&stream, posterior);
                    change = self.confirm(index).and_then(|lasted| self.report(lasted, index));
                }
            }
        }
        (class, (index - self.posterior.start(self.posterior.best())) as i64 as u64, change)
    }

    /// The change that the posterior confirms at the index `now`, or the one that has lasted for `min_length` by then.
    fn confirm(&mut self, now: f64) -> Option<Lasted> {
        let Self { options, recent, posterior, held, .. } = self;
        let last_change = held.as_ref().map_or(recent.last_change, Held::confirmed);
        let found = confirm_by_posterior(posterior, &recent.rows, last_change, options);
        match options.min_length {
            Some(_) => Held::pass(held, found, now, (recent, posterior, options)),
            None => found.map(|placed| Lasted { placed, time: None, passed_over: false }),
        }
    }

    /// Follows a change that was confirmed at the index `now`, and returns it if the user's limits let it through.
    fn report(&mut self, Lasted { mut placed, time, passed_over }: Lasted, now: f64) -> Option<Box<Change>> {
        let (recent, rows) = (&self.recent, &self.recent.rows);
        let (start, at) = (rows.position(recent.last_change.index), rows.position(placed.index));
        let effects = explain(rows, start.min(at)..rows.len(), &mut placed);
        let wanted = effects.iter().any(|effect| effect.meets_limits(&self.options));
        let size = effects.iter().fold(0.0, |size, effect| greater(size, effect.size(effect.noise)));
        let describe = |effect: &Effect| {
            let kind = rows.types[effect.channel];
            effect.describe(
                kind,
                recent.tally(effect.channel, placed.index).summary(kind),
                summarise(rows, effect.channel, at..rows.len()),
            )
        };
        let time = time.or_else(|| recent.times.of(rows, placed.index));
        let change = placed.change(time, now, size, effects.iter().map(describe).collect());
        self.recent.close_segment(Confirmed { index: placed.index, detected_at: now });
        (wanted && !passed_over).then(|| Box::new(change))
    }

    /// As `is_sound`, for the parts that do not depend on the engine.
    pub fn is_stream_sound(options: &Options, next_index: u64, clock: Clock, recent: &Recent) -> bool {
        let types = &recent.rows.types;
        options.check_for_stream().is_ok()
            && (clock != Clock::Untimed || options.check_untimed().is_ok())
            && options.declared_types().is_none_or(|declared| declared == *types)
            && if types.is_empty() { recent.rows.len() == 0 } else { options.check_width(types.len()).is_ok() }
            && next_index <= limits::WHOLE_NUMBER
            && recent.is_sound(next_index)
            && recent.times.is_sound(clock, recent.rows.len())
    }

    /// Whether every size and position agrees with every other, so that no later call can go out of bounds.
    pub fn is_sound(&self) -> bool {
        let types = &self.recent.rows.types;
        Self::is_stream_sound(&self.options, self.next_index, self.clock, &self.recent)
            && self.held.as_ref().is_none_or(|held| held.is_sound(types.len(), self.next_index))
            && self.recoveries.is_sound(types.len(), self.next_index)
            && self.posterior.is_sound(self.options.recursion_capacity(), self.next_index)
            && self.model.is_sound(&self.options, types, self.posterior.slots(), self.next_index)
    }
}
