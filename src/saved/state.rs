//! A detector's state, to and from the parts that every format is read into.

use serde::Deserialize;

use super::convert::{Twin, durable_rows, live_rows};
use crate::detector::State;
use crate::durable::{Durable, Learned, Position};
use crate::engine::Model;
use crate::options::Options;
use crate::paper::by_posterior::Held;
use crate::paper::posterior::Posterior;
use crate::recovery::Recoveries;
use crate::stream::clock::RecentTimes;
use crate::stream::recent::{Confirmed, Recent};
use crate::stream::tally::Tally;

pub struct Saved {
    pub durable: Durable,
    /// There is none if another engine saved it.
    pub engine: Option<Engine>,
}

/// What only the engine that saved it can use.
#[derive(Deserialize)]
pub struct Engine {
    pub posterior: Posterior,
    pub run_starts: Vec<(f64, f64)>,
    pub held: Option<Held>,
    pub model: Model,
}

pub fn durable(state: &State) -> Durable {
    let State { options, recent, .. } = state;
    let mut learned = Learned { changes: recent.last_change.durable(), ..Learned::default() };
    learned.segment = recent.older.iter().map(Tally::durable).collect();
    learned.changes.unreported = state.held.as_ref().map(Held::durable);
    learned.departures.clone_from(&state.recoveries.0);
    state.model.record(&mut learned, recent);
    Durable {
        options: options.clone().twin(),
        position: Position { next_index: state.next_index, clock: state.clock.twin() },
        rows: durable_rows(recent.rows.clone(), recent.times.latest.clone()),
        learned,
    }
}

impl Saved {
    /// The detector, if the parts agree with one another.
    pub fn restore(self) -> Option<State> {
        let Durable { options, position, rows, learned } = self.durable;
        let (options, (rows, latest)): (Options, _) = (options.twin(), live_rows(rows));
        let recent = Recent {
            rows,
            times: RecentTimes { latest, run_starts: Vec::new() },
            last_change: Confirmed::restore(&learned.changes),
            older: learned.segment.iter().map(Tally::restore).collect(),
        };
        let (next_index, clock) = (position.next_index, position.clock.twin());
        // An engine takes memory by its options and its width, and a rebuild reads the rows.
        if !State::is_stream_sound(&options, next_index, clock, &recent) {
            return None;
        }
        let Engine { posterior, run_starts, held, model } = match self.engine {
            Some(engine) => engine,
            None => rebuild(&learned, &options, &recent, next_index)?,
        };
        let recoveries = Recoveries(learned.departures);
        let mut state = State { options, next_index, clock, recent, posterior, model, held, recoveries };
        state.recent.times.run_starts = run_starts;
        state.is_sound().then_some(state)
    }
}

fn rebuild(learned: &Learned, options: &Options, recent: &Recent, next_index: u64) -> Option<Engine> {
    let mut posterior = Posterior::new(options.recursion_capacity());
    let model = Model::rebuild(learned, options, (recent, next_index), &mut posterior)?;
    let held = learned.changes.unreported.as_ref().filter(|_| matches!(model, Model::Paper(_))).map(Held::restore);
    Some(Engine { posterior, run_starts: Vec::new(), held, model })
}
