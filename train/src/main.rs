//! Makes the weights from a seed. Usage: train WEIGHTS [SEED] [ROUNDS]
//!
//! What the second look is shown depends on what was believed before it. So each round gathers its examples with the
//! networks of the round before, and the first with the truth. No series is drawn twice, so none is learned by heart.

use std::ops::Range;

use indicatif::{ProgressBar, ProgressStyle};
use shiftpoint::training::Network;
use shiftpoint_train::both;
use shiftpoint_train::examples::{Examples, Score, gather};
use shiftpoint_train::fit::Perceptron;

const ROUNDS: u64 = 220;
/// The series in each round.
const DRAWS: u64 = 6000;
/// The hidden layers of the first look and of the second.
const HIDDEN: [&[usize]; 2] = [&[64, 32], &[96, 64, 32]];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let path = arguments.first().ok_or("usage: train WEIGHTS [SEED] [ROUNDS]")?;
    let seed: u64 = arguments.get(1).map_or(Ok(1), |seed| seed.parse())?;
    let rounds: u64 = arguments.get(2).map_or(Ok(ROUNDS), |rounds| rounds.parse())?;

    let progress = ProgressBar::new(rounds * DRAWS).with_style(ProgressStyle::with_template("{wide_bar} {eta}")?);
    let (mut perceptrons, mut networks) = (None, None);
    for round in 0..rounds {
        let first_seed = ((seed + 1) << 32) + round * DRAWS;
        let (examples, score) = gather_all(first_seed..first_seed + DRAWS, networks.as_ref(), &progress);
        let perceptrons =
            perceptrons.get_or_insert_with(|| [0, 1].map(|look| Perceptron::new(&examples[look], HIDDEN[look], seed)));
        let part = round as f32 / rounds as f32..(round + 1) as f32 / rounds as f32;
        let losses = [0, 1].map(|look| perceptrons[look].fit(&examples[look], part.clone()));
        networks = Some(perceptrons.each_ref().map(Perceptron::quantised));
        if (rounds - 1 - round).is_multiple_of(10) {
            let (round, f1) = (round + 1, score.f1());
            progress.suspend(|| eprintln!("Round {round}: F1 {f1:.3} with hindsight, and losses of {losses:.4?}"));
        }
    }
    progress.finish_and_clear();
    let bytes = postcard::to_allocvec(&networks.ok_or("no round was run")?).map_err(|error| error.to_string())?;
    Ok(std::fs::write(path, bytes)?)
}

/// The examples of these `seeds`, and the score on half of them.
fn gather_all(seeds: Range<u64>, networks: Option<&[Network; 2]>, progress: &ProgressBar) -> ([Examples; 2], Score) {
    let half = |seeds: Range<u64>| {
        let (mut examples, mut score) = (Examples::none(), Score::default());
        for seed in seeds {
            gather(seed, networks, &mut examples, &mut score);
            progress.inc(1);
        }
        (examples, score)
    };
    let middle = seeds.start.midpoint(seeds.end);
    let [(mut all, score), (more, _)] = both(|| half(seeds.start..middle), || half(middle..seeds.end));
    all.iter_mut().zip(&more).for_each(|(all, more)| all.append(more));
    (all, score)
}
