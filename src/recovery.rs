//! Which earlier change a change undoes. It reads only what was reported, so every method shares it.

use crate::change::{Change, ChangeKind, ChannelChange};
use crate::channel::ChannelType;
use crate::durable::{Departure, Figure};
use crate::numeric::lanes::{greater, lesser};
use crate::summary::Summary;

/// How many changes of each channel may still be undone.
const REMEMBERED: usize = 8;
/// A figure is back once at most this share of its move is left.
const MOST_LEFT: f64 = 0.4;
/// What is left must also be lost in the noise, or else be too little to matter: this share of the move.
const NEGLIGIBLE: f64 = 0.04;

/// For each channel, the departures that it has not come back from, oldest first.
#[derive(Debug, Clone, Default)]
pub struct Recoveries(pub Vec<Vec<Departure>>);

impl Recoveries {
    /// Takes in the next reported `change`, and sets its `reverts`.
    pub fn follow(&mut self, change: &mut Change, types: &[ChannelType]) {
        self.0.resize(types.len(), Vec::new());
        let follow = |moved: &ChannelChange| {
            let open = &mut self.0[moved.channel];
            let back = (0..open.len()).filter(|&nth| returns(&mut open[nth], moved)).max();
            let undone = back.map(|nth| open[nth].index);
            match back {
                Some(nth) => open.truncate(nth),
                None => open.extend(departure(change.index, moved, types[moved.channel])),
            }
            open.drain(..open.len().saturating_sub(REMEMBERED));
            undone
        };
        let undone: Vec<Option<u64>> = change.channels.iter().map(follow).collect();
        // Among many channels, a weak one may come back by chance.
        let first = undone.iter().copied().flatten().next();
        let is_usual = 2 * undone.iter().filter(|&&index| index == first).count() >= undone.len();
        change.reverts = first.filter(|_| is_usual || undone[0].is_some());
    }

    pub fn is_sound(&self, width: usize, next_index: u64) -> bool {
        let fits = |open: &Vec<Departure>| open.len() <= REMEMBERED && open.iter().all(|one| one.index < next_index);
        self.0.len() <= width && self.0.iter().all(fits)
    }
}

/// What left its usual value at a change. A turn leads on and on, so there is no one move to undo.
fn departure(index: u64, moved: &ChannelChange, kind: ChannelType) -> Option<Departure> {
    let sd = read(Figure::Spread, &moved.before).unwrap_or(0.0);
    let wider = greater(sd, read(Figure::Spread, &moved.after).unwrap_or(0.0));
    let moves_level = moved.kind == ChangeKind::Level || moved.shift.is_some_and(|shift| shift.abs() > 2.0 * wider);
    let (figure, noise) = match &moved.after {
        _ if moved.kind == ChangeKind::Trend => return None,
        Summary::Categories { shares, .. } => {
            let gain = |figure: &Figure| step(*figure, moved).unwrap_or(0.0);
            (shares.iter().map(|share| Figure::Share(share.0)).max_by(|a, b| gain(a).total_cmp(&gain(b)))?, 0.15)
        }
        _ if moves_level || kind == ChannelType::Binary => (Figure::Level, 1.5 * sd),
        _ => (Figure::Spread, sd),
    };
    let (mean, net) = (read(figure, &moved.before)?, step(figure, moved)?);
    // A long segment may have wandered far from its mean.
    let just_before = moved.relative_shift.map(|share| (net / share).copysign(mean)).filter(|level| level.is_finite());
    let from = just_before.filter(|_| figure == Figure::Level && mean.abs() > 2.0 * sd).unwrap_or(mean);
    Some(Departure { index, figure, from, net, is_latest: true, noise })
}

/// Adds a `later` change in the same channel to a `departure`. Returns whether that brings it back.
fn returns(departure: &mut Departure, later: &ChannelChange) -> bool {
    let Departure { figure, from, net, is_latest, noise, .. } = *departure;
    let Some((now, step)) = read(figure, &later.after).zip(step(figure, later)) else { return false };
    // Live, a new spread or share was read on a few points, and is far better known by now.
    let away = if figure == Figure::Level { net } else { now - step - from };
    (departure.net, departure.is_latest) = (away + step, false);
    // Two steps cancel whatever the cycle or trend, but the errors of more add up.
    let left = lesser((now - from).abs(), if is_latest { departure.net.abs() } else { f64::MAX });
    let away = away.abs();
    departure.net.abs() < 0.75 * away && left <= lesser(MOST_LEFT * away, greater(noise, NEGLIGIBLE * away))
}

fn step(figure: Figure, moved: &ChannelChange) -> Option<f64> {
    let of_summaries = || Some(read(figure, &moved.after)? - read(figure, &moved.before)?);
    moved.shift.filter(|_| figure == Figure::Level).or_else(of_summaries)
}

fn read(figure: Figure, summary: &Summary) -> Option<f64> {
    match (figure, summary) {
        (Figure::Level, Summary::Numeric { mean, .. }) => *mean,
        (Figure::Spread, Summary::Numeric { sd, .. }) => *sd,
        (Figure::Share(code), Summary::Categories { shares, .. }) => {
            Some(shares.iter().find(|share| share.0 == code).map_or(0.0, |share| share.1))
        }
        _ => None,
    }
}
