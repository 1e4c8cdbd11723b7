//! A stretch of rows with classes of its own, and the best place to cut any part of it.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::evidence::Classified;
use super::shape::TAPS;
use super::signal::{Signal, Window};
use super::{LEAST_WINDOWS, LOCAL_THRESHOLD, Settings};
use crate::change::{Change, ChangeKind, ChannelChange, Placed};
use crate::channel::ChannelType;
use crate::durable::{Moved, Unreported};
use crate::stream::rows::Rows;
use crate::stream::tally::{Tally, summarise};

/// The share of the threshold that a cut must keep when the windows are dithered.
const DITHERED_SHARE: f64 = 0.6;
/// A cut's interval holds the places whose evidence is within this of the best.
const INTERVAL_DROP: f64 = 3.0;
/// The log odds of a cut for each threshold's worth of evidence. They are low, since real cycles vary together.
const TEMPERING: f64 = 3.0;
/// Two shapes are compared on this many windows of each.
const COMPARED: usize = 512;

/// A place where the shape may change.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Cut {
    pub index: f64,
    pub time: Option<f64>,
    pub interval: (f64, f64),
    /// The strongest channel's evidence, and its ratio to the threshold.
    pub evidence: f64,
    pub strength: f64,
    size: f64,
    /// The channels that changed, strongest first.
    pub channels: Vec<usize>,
}

/// One channel, seen through one window.
struct View {
    channel: usize,
    plain: Classified,
    /// Made when it is first needed.
    dithered: Option<Classified>,
}

pub struct Stretch<'a> {
    rows: &'a Rows,
    settings: Settings,
    threshold: f64,
    spans: [Range<usize>; 1],
    views: Vec<View>,
}

/// The channels that can have a shape.
pub fn shaped_channels(rows: &Rows) -> impl Iterator<Item = usize> {
    (0..rows.width()).filter(|&channel| rows.types[channel] != ChannelType::Category)
}

/// One or two windows, the finer first.
fn windows_for(signal: &Signal, settings: Settings) -> Vec<Window> {
    settings.window.map_or_else(|| signal.windows(), |points| vec![Window::of(points)])
}

/// The shortest of the channels' windows over `span`.
pub fn shortest_window(rows: &Rows, span: Range<usize>, settings: Settings) -> Window {
    let spans = [span];
    let windows = shaped_channels(rows).map(|channel| windows_for(&Signal::read(rows, channel, &spans), settings)[0]);
    windows.min_by_key(|window| window.spacing).unwrap_or(Window::of(TAPS))
}

/// Whether the end of `earlier` and the start of `later` have the same shape in every channel.
pub fn same_shape(rows: &Rows, earlier: Range<usize>, later: Range<usize>, settings: Settings) -> bool {
    let nearest = |most: usize| {
        [
            earlier.start.max(earlier.end.saturating_sub(most))..earlier.end,
            later.start..later.end.min(later.start + most),
        ]
    };
    shaped_channels(rows).all(|channel| {
        windows_for(&Signal::read(rows, channel, &nearest(settings.reach() / 4)), settings).into_iter().all(|window| {
            let signal = Signal::read(rows, channel, &nearest(COMPARED * window.spacing));
            Classified::new(&signal, window, true)
                .is_none_or(|both| both.evidence(0..both.middles.len())[both.position(later.start)] < LOCAL_THRESHOLD)
        })
    })
}

impl<'a> Stretch<'a> {
    pub fn new(rows: &'a Rows, span: Range<usize>, settings: Settings, threshold: f64) -> Self {
        let (mut views, spans) = (Vec::new(), [span]);
        for channel in shaped_channels(rows) {
            let signal = Signal::read(rows, channel, &spans);
            for window in windows_for(&signal, settings) {
                views.extend(Classified::new(&signal, window, false).map(|plain| View {
                    channel,
                    plain,
                    dithered: None,
                }));
            }
        }
        Self { rows, settings, threshold: threshold * settings.strictness, spans, views }
    }

    /// The likeliest cut in `span`, whether or not it passes the threshold. Its strength is 0 if there is no room.
    pub fn best_cut(&self, span: Range<usize>) -> Cut {
        let mut best = Cut::default();
        for View { plain, .. } in &self.views {
            let windows = plain.position(span.start)..plain.position(span.end);
            let asked = self.settings.min_length.map_or(usize::MAX, |points| points as usize / plain.window.spacing);
            let (margin, count) = (asked.clamp(TAPS, LEAST_WINDOWS), windows.len());
            if count < 2 * margin {
                continue;
            }
            let curve = plain.evidence(windows.clone());
            let at = (margin..count - margin).fold(margin, |best, at| if curve[at] > curve[best] { at } else { best });
            let evidence = curve[at];
            if evidence > best.evidence {
                let index = |at: usize| self.rows.indices[plain.middles[windows.start + at] as usize];
                let is_near = |&at: &usize| curve[at] >= evidence - INTERVAL_DROP;
                // A window that straddles the change may take either side.
                let blur = plain.window.taps / 2;
                let first = (margin..at).find(is_near).unwrap_or(at) - blur;
                let last = (at..count - margin).rfind(is_near).unwrap_or(at) + blur;
                // A step of δ standard deviations between n and m points has evidence δ² n m / 2 (n + m).
                let size = (2.0 * evidence * (1.0 / at as f64 + 1.0 / (count - at) as f64)).sqrt();
                let (interval, strength) = ((index(first), index(last)), evidence / self.threshold);
                best = Cut { index: index(at), interval, evidence, strength, size, ..Cut::default() };
            }
        }
        best
    }

    /// Whether a cut in `span` is a change. If it is, it is given its channels.
    ///
    /// A period near a whole number of points makes the samples creep along the wave, so that one set of classes
    /// slowly gives way to another. Dithered windows see every phase all the time, and are not deceived.
    pub fn confirm(&mut self, cut: &mut Cut, span: Range<usize>) -> bool {
        let (row, mut strengths) = (self.rows.position(cut.index), Vec::new());
        let evidence = |classified: &Classified| {
            let [start, at, end] = [span.start, row, span.end].map(|row| classified.position(row));
            classified.evidence(start..end)[at - start]
        };
        for View { channel, plain, dithered } in self.views.iter_mut().filter(|_| cut.strength > 1.0) {
            let strength = evidence(plain);
            if strength <= self.threshold || cut.channels.contains(channel) {
                continue;
            }
            if dithered.is_none() {
                *dithered = Classified::new(&Signal::read(self.rows, *channel, &self.spans), plain.window, true);
            }
            if dithered.as_ref().is_some_and(|dithered| evidence(dithered) > DITHERED_SHARE * self.threshold) {
                let place = strengths.partition_point(|&stronger| stronger >= strength);
                strengths.insert(place, strength);
                cut.channels.insert(place, *channel);
            }
        }
        !cut.channels.is_empty()
    }
}

impl Cut {
    /// The odds are even at the threshold.
    fn probability(&self) -> f64 {
        1.0 / (1.0 + libm::exp(TEMPERING * (1.0 - self.strength)))
    }

    /// The cut, whose segment has lasted since the index `since`.
    pub fn durable(&self, since: f64) -> Unreported {
        let moved = |&channel: &usize| Moved { channel, amount: self.size, ..Moved::default() };
        let placed = Placed { index: self.index, probability: self.probability(), interval: self.interval };
        placed.durable(self.time, since, self.channels.iter().map(moved).collect())
    }

    pub fn restore(change: &Unreported) -> Self {
        let Placed { index, probability, interval } = Placed::restore(change);
        Self {
            index,
            time: change.time,
            interval,
            evidence: 0.0,
            strength: 1.0 - libm::log(1.0 / probability - 1.0) / TEMPERING,
            size: change.channels.first().map_or(0.0, |moved| moved.amount),
            channels: change.channels.iter().map(|moved| moved.channel).collect(),
        }
    }

    /// The change between the two parts of `span`. `older` holds what came before it, if anything.
    pub fn change(&self, rows: &Rows, span: Range<usize>, older: &[Tally], now: f64) -> Change {
        let at = rows.position(self.index);
        let describe = |&channel: &usize| ChannelChange {
            channel,
            kind: ChangeKind::Distribution,
            shift: None,
            relative_shift: None,
            before: older.get(channel).cloned().unwrap_or_default().summary_with(rows, channel, span.start..at),
            after: summarise(rows, channel, at..span.end),
        };
        Change {
            index: self.index as u64,
            time: self.time,
            interval: (self.interval.0 as u64, self.interval.1 as u64),
            detected_at: now as u64,
            probability: self.probability(),
            size: self.size,
            channels: self.channels.iter().map(describe).collect(),
            reverts: None,
        }
    }
}
