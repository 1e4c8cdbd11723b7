//! Makes the weights from a seed. Usage: train WEIGHTS [SEED] [EFFORT]
//!
//! What the second look is shown depends on what was believed before it. So each round gathers its examples with the
//! networks of the round before, and the first with the truth.

use std::ops::Range;

use indicatif::{ProgressBar, ProgressStyle};
use shiftpoint::training::Network;
use shiftpoint_train::both;
use shiftpoint_train::examples::{Examples, Score, gather};
use shiftpoint_train::fit::Perceptron;

/// The draws in each round, and the passes over their examples.
const ROUNDS: [(f64, usize); 6] = [(2e3, 8), (3e3, 6), (8e3, 4), (25e3, 3), (55e3, 2), (190e3, 5)];
/// From this round on, the examples are kept for the later ones, so that a mistake once mended stays so.
const KEPT_FROM: u64 = 3;
/// The hidden layers of the first look and of the second.
const HIDDEN: [&[usize]; 2] = [&[48, 32], &[160, 96, 48]];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let path = arguments.first().ok_or("usage: train WEIGHTS [SEED] [EFFORT]")?;
    let seed: u64 = arguments.get(1).map_or(Ok(1), |seed| seed.parse())?;
    let effort: f64 = arguments.get(2).map_or(Ok(1.0), |effort| effort.parse())?;

    let (mut perceptrons, mut networks) = (None, None);
    let mut examples = Examples::none();
    for (round, (draws, passes)) in (1..).zip(ROUNDS) {
        let (draws, first_seed) = ((effort * draws) as u64, (seed << 40) + (round << 32));
        let progress = bar(format!("Round {round} of {}: drawing", ROUNDS.len()), draws);
        if round <= KEPT_FROM {
            examples = Examples::none();
        }
        let score = gather_all(first_seed..first_seed + draws, networks.as_ref(), &mut examples, &progress);
        let drawing = progress.elapsed();
        progress.finish_and_clear();

        let counts = examples.each_ref().map(|examples| examples.labels.len());
        let progress =
            bar(format!("Round {round} of {}: fitting", ROUNDS.len()), (passes * (counts[0] + counts[1])) as u64);
        let [first, second] =
            perceptrons.get_or_insert_with(|| [0, 1].map(|look| Perceptron::new(&examples[look], HIDDEN[look], seed)));
        let losses = [first.fit(&examples[0], passes, &progress), second.fit(&examples[1], passes, &progress)];
        progress.finish_and_clear();
        networks = Some([first.quantised(), second.quantised()]);
        eprintln!(
            "Round {round}: F1 {:.3?} live and with hindsight, in {drawing:.0?}; {counts:?} examples left losses of {losses:.4?}, in {:.0?}",
            score.f1(),
            progress.elapsed()
        );
    }
    std::fs::write(
        path,
        postcard::to_allocvec(&networks.ok_or("no round was run")?).map_err(|error| error.to_string())?,
    )?;
    Ok(())
}

/// Adds the examples of these `seeds`.
fn gather_all(
    seeds: Range<u64>,
    networks: Option<&[Network; 2]>,
    all: &mut [Examples; 2],
    progress: &ProgressBar,
) -> Score {
    let half = |first: usize| {
        let (mut examples, mut score) = (Examples::none(), Score::default());
        for seed in seeds.clone().skip(first).step_by(2) {
            gather(seed, networks, &mut examples, &mut score);
            progress.inc(1);
        }
        (examples, score)
    };
    let halves = both(|| half(0), || half(1));
    for (examples, _) in &halves {
        all.iter_mut().zip(examples).for_each(|(all, examples)| all.append(examples));
    }
    halves[0].1
}

fn bar(message: String, length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {eta}").expect("the template is valid");
    ProgressBar::new(length).with_style(style).with_message(message)
}
