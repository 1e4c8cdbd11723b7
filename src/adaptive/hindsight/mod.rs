//! The default on a whole series: every channel's findings, pooled into the changes that are confirmed.

pub mod fitted;
mod profile;
pub mod regimes;
mod search;
pub mod select;
pub mod study;

use super::decision::{Event, Finding, events, shortest_segment};
use super::lasting::Chain;
use super::look::Trained;
use super::shapes::{Classifier, LABELLED, varying, weigh_categories};
use super::tuning;
use crate::channel::ChannelType;
use crate::classes::AdaptiveClasses;
use crate::numeric::lanes::greater;
use crate::numeric::stats::sort_by_number;
use crate::options::Options;
use crate::stream::rows::Rows;
use study::Study;

/// Labels are weighed every few times this many rows, and a change in them is placed once it has half as many after it.
const STRIDE: usize = 64;

/// The class of each of the `rows`, and the changes that last, in a series of this `length`.
pub fn run(rows: &Rows, studies: &[Study], length: f64, options: &Options) -> (Vec<u32>, Vec<Chain>) {
    let (mut findings, mut steady) = (Vec::new(), vec![true; rows.width()]);
    for (channel, study) in studies.iter().enumerate() {
        match rows.types[channel] {
            ChannelType::Category => findings.extend(by_categories(rows, channel, options)),
            _ => study.search(options, &mut Trained, |search, own| {
                steady[channel] &= search.plainness.is_steady(&search.ground(search.sums.len() / 2));
                findings.extend(search.findings(own, channel));
            }),
        }
    }
    let pool = |findings: &mut Vec<Finding>| -> Vec<Event> {
        sort_by_number(findings, |finding| finding.index);
        events(findings, rows.width(), options).into_iter().filter(Event::is_confirmed).collect()
    };
    let by_values: Vec<f64> = pool(&mut findings).iter().map(|event| event.placed.index).collect();
    let (classes, by_classes) = classify(rows, &by_values, &steady, options);
    findings.extend(by_classes);

    let mut confirmed = pool(&mut findings);
    confirmed
        .dedup_by(|later, earlier| later.placed.index - earlier.placed.index < shortest_segment(options, 0.0) as f64);
    let edge = |nth: Option<usize>, end: usize| {
        nth.and_then(|nth| confirmed.get(nth)).map_or(end, |event| rows.position(event.placed.index))
    };
    let mut chains: Vec<Chain> = Vec::new();
    for (nth, event) in confirmed.iter().enumerate() {
        let span = edge(nth.checked_sub(1), 0)..edge(Some(nth + 1), rows.len());
        let mut chain = Chain::new(event.placed, event.clock, event.effects(&findings, || varying(rows, span.clone())));
        chain.confine(rows, span);
        match chains.last_mut().filter(|last| !last.has_lasted(event.placed.index, options)) {
            Some(last) => last.join(chain),
            None => chains.push(chain),
        }
    }
    chains.pop_if(|last| !last.has_lasted(length, options));
    chains.retain(|chain| chain.is_wanted(options));
    (classes, chains)
}

/// Whether a change in labels is likely, and will not be better placed by rows after the position `end`.
fn is_placed(finding: &Finding, rows: &Rows, end: usize, is_last: bool) -> bool {
    let at = rows.position(finding.index);
    finding.odds > tuning::REPORTED + 2.0 * tuning::YOUTH_COST
        && (is_last || at + STRIDE / 2 <= end || at + LABELLED <= end + STRIDE)
}

fn by_categories(rows: &Rows, channel: usize, options: &Options) -> Vec<Finding> {
    let (mut findings, mut start, mut end) = (Vec::new(), 0.0, 0);
    let shortest = shortest_segment(options, rows.len() as f64);
    while end < rows.len() {
        end = rows.len().min(end + STRIDE / 2);
        let next = |start: f64| weigh_categories(rows, channel, start, end, shortest);
        while let Some(finding) = next(start).filter(|finding| is_placed(finding, rows, end, end == rows.len())) {
            start = finding.index;
            findings.push(finding);
        }
    }
    findings
}

/// Each row's class, and the changes that the classes show between those at these `indices`.
fn classify(rows: &Rows, indices: &[f64], steady: &[bool], options: &Options) -> (Vec<u32>, Vec<Finding>) {
    let mut classifier = Classifier::new(AdaptiveClasses::new(options, &rows.types), &rows.types);
    let (mut classes, mut findings, mut row) = (Vec::with_capacity(rows.len()), Vec::new(), Vec::new());
    let (mut start, mut due, mut later) = (0.0, 0, indices.iter().copied().peekable());
    for end in 1..=rows.len() {
        row.clear();
        row.extend(rows.row(end - 1));
        classes.push(classifier.classify(&row, rows, end));
        let next = later.next_if(|&index| rows.indices.get(end).is_some_and(|&next| next >= index));
        let is_last = next.is_some() || end == rows.len();
        if is_last || end >= due {
            while let Some(finding) = classifier
                .weigh(rows, start, end, steady, options)
                .filter(|finding| is_placed(finding, rows, end, is_last))
            {
                start = finding.index;
                findings.push(finding);
            }
            start = greater(start, next.unwrap_or(0.0));
            // Two changes between one weighing and the next would hide each other, and short segments come together.
            due = end + ((end - rows.position(start).min(end)) / 2).clamp(STRIDE / 4, 2 * STRIDE);
        }
    }
    (classes, findings)
}
