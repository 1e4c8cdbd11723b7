//! What moved at a change that another method decided.

use std::ops::Range;

use super::decision::Finding;
use super::effect::Effect;
use super::hindsight::study::Study;
use super::look::{Ground, Neighbours, Tentative, Trained, Traits};
use super::measure::measure;
use super::noise::Census;
use super::place::{Known, Place, place};
use super::scan::{Kind, Proposal, Site, best_scale};
use super::shapes::labels;
use super::sums::{Position, Sums};
use crate::change::Placed;
use crate::channel::ChannelType;
use crate::numeric::lanes::{extremes, quick_ln};
use crate::numeric::stats::sort_by_number;
use crate::paper::by_posterior::MISPLACEMENT;
use crate::stream::rows::Rows;

/// A change is judged on this many rows on each side.
const REACH: usize = 256;

/// The channels that moved at a change `placed` in `span`, strongest first. There is at least one.
///
/// If the values clearly put its start a little way off, it is measured there, and its interval is widened to hold that.
pub fn explain(rows: &Rows, span: Range<usize>, placed: &mut Placed) -> Vec<Effect> {
    let at = rows.position(placed.index);
    let near = span.start.max(at.saturating_sub(REACH))..span.end.min(at + REACH);
    let finding = |channel: usize| match rows.types[channel] {
        ChannelType::Category => of_categories(rows, channel, near.clone(), placed.index),
        _ => of_values(rows, channel, near.clone(), placed.index),
    };
    let mut findings: Vec<Finding> = (0..rows.width()).filter_map(finding).collect();
    sort_by_number(&mut findings, |finding| -finding.odds);
    findings.truncate(findings.partition_point(|finding| finding.odds > 0.0).max(1));
    let Some(lead) = findings.first() else { return vec![Effect::default()] };
    placed.interval = (placed.interval.0.min(lead.index), placed.interval.1.max(lead.index));
    let mut effects: Vec<Effect> = findings.iter().map(|finding| finding.effect).collect();
    effects.iter_mut().for_each(|effect| effect.confine(extremes(rows.cells(effect.channel, near.clone()))));
    sort_by_number(&mut effects, |effect| -effect.size(effect.noise));
    effects
}

fn of_categories(rows: &Rows, channel: usize, span: Range<usize>, index: f64) -> Option<Finding> {
    let (indices, codes): (Vec<f64>, Vec<u16>) =
        rows.present(channel, span).map(|(index, code)| (index, code as u16)).unzip();
    let split = indices.partition_point(|&earlier| earlier < index);
    let mut factors = labels::weigh(&codes, 1);
    labels::temper(&mut factors, &codes);
    let odds = quick_ln(*factors.get(split).filter(|_| split > 0)? + f64::MIN_POSITIVE);
    let effect = Effect { channel, amount: labels::share_moved(&codes, split), ..Effect::default() };
    Some(Finding { index, odds: odds - 3.0, effect, ..Finding::default() })
}

fn of_values(rows: &Rows, channel: usize, span: Range<usize>, index: f64) -> Option<Finding> {
    let readings = Study::unadjusted(rows, channel, span).readings;
    let (at, end) = (readings.partition_point(|reading| reading.index < index) as Position, readings.len() as Position);
    if at == 0 || at == end || readings.iter().all(|reading| reading.value == readings[0].value) {
        return None;
    }
    // These methods may make a segment of a spike, and it must then be kept.
    let shortest = at.min(end - at).clamp(2, 4) as usize;
    let (sums, site) = (Sums::of(&readings, shortest), Site::new(0, at, end));
    let census = Census::of(&sums);
    let (all, within) = (census.within(&[(0, end)]), census.within(&[(0, at), (at, end)]));
    let ground = Ground::new(&sums, &all, &within, Traits { shortest, lenience: f64::INFINITY, ..Traits::default() });
    // A start that is nearer to another change belongs to that one.
    let reach = |side: Position| (side / 2).min(MISPLACEMENT as Position);
    let examined = |kind: Kind| {
        let scale = best_scale(&ground, site, kind, 4).0;
        let known = Known { is_kind_sure: true, direction: 0.0 };
        let moved = Some(place(&sums, site, Proposal { kind, scale: scale.max(4) }, known))
            .filter(|moved| (at - reach(at)..=at + reach(end - at)).contains(&moved.at));
        let place = moved.unwrap_or(Place { kind, ..Place::certain(at) });
        let mut change = Tentative { place, kind, scale, ..Tentative::default() };
        change.examine(&ground, &Neighbours::default(), &mut Trained);
        // The other method has said where it is.
        Tentative { place, ..change }
    };
    let mut change = [Kind::Step, Kind::Turn, Kind::Spread]
        .map(examined)
        .into_iter()
        .reduce(|best, next| if next.odds > best.odds + 1.0 { next } else { best })?;
    if change.kind == Kind::Cycle || !change.is_believed() {
        change.kind = Kind::Step;
    }
    Some(measure(&ground, Site { at: change.place.at, ..site }, &change, 0.0, channel))
}
