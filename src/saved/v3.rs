//! Format 3: a list of tagged sections. All are durable but the engine's own, which only that engine reads.

use serde::{Deserialize, Serialize};

use super::codec::{decode, encode};
use super::convert::Twin;
use super::state::{Engine, Saved, durable};
use crate::detector::State;
use crate::durable::options::Options;
use crate::durable::{Durable, Learned};
use crate::engine::engine_id;

/// Each section's tag, and its encoded content.
struct Sections<'a>(Vec<(&'a str, &'a [u8])>);

impl<'a> Sections<'a> {
    fn take<T: Deserialize<'a>>(&mut self, tag: &str) -> Option<T> {
        let position = self.0.iter().position(|section| section.0 == tag)?;
        decode(self.0.remove(position).1)
    }

    /// A list whose section may be absent.
    fn take_list<T: Deserialize<'a>>(&mut self, tag: &str) -> Option<Vec<T>> {
        if self.0.iter().any(|section| section.0 == tag) { self.take(tag) } else { Some(Vec::new()) }
    }
}

fn section<'a>(tag: &'a str, content: &impl Serialize) -> (&'a str, Vec<u8>) {
    (tag, encode(content))
}

pub fn write(note: &str, state: &State) -> Vec<u8> {
    let Durable { options, position, rows, learned } = durable(state);
    let engine = encode(&(&state.posterior, &state.recent.times.run_starts, &state.held, &state.model));
    encode(&vec![
        section("names", &note),
        section("options", &options),
        section("position", &position),
        section("classes", &learned.classes),
        section("cycles", &learned.cycles),
        section("changes", &learned.changes),
        section("segment", &learned.segment),
        section("rows", &rows),
        section("means", &learned.means),
        section("departures", &learned.departures),
        section("offsets", &options.utc_offsets),
        section("engine", &(engine_id(&state.options), engine)),
    ])
}

pub fn read(payload: &[u8]) -> Option<(&str, Saved)> {
    let mut sections = Sections(decode(payload)?);
    let learned = Learned {
        classes: sections.take("classes")?,
        cycles: sections.take("cycles")?,
        changes: sections.take("changes")?,
        segment: sections.take("segment")?,
        means: sections.take("means")?,
        departures: sections.take_list("departures")?,
    };
    let durable = Durable {
        options: Options { utc_offsets: sections.take_list("offsets")?, ..sections.take("options")? },
        position: sections.take("position")?,
        rows: sections.take("rows")?,
        learned,
    };
    let (id, own): (&str, &[u8]) = sections.take("engine")?;
    let engine = if id == engine_id(&durable.options.clone().twin()) { Some(decode::<Engine>(own)?) } else { None };
    let note = sections.take("names")?;
    sections.0.is_empty().then_some((note, Saved { durable, engine }))
}
