//! The committed weights, on draws from the prior that they were not trained on.

use std::sync::LazyLock;

use shiftpoint::training::TRAINED;
use shiftpoint_train::examples::{Examples, STORED_ONE, Score, gather};

/// The trainer's seeds start at 2³².
static FRESH: LazyLock<[Examples; 2]> = LazyLock::new(|| {
    let mut examples = Examples::none();
    (0..1500).for_each(|seed| gather(seed, Some(&TRAINED), &mut examples, &mut Score::default()));
    examples
});

fn views(look: usize) -> impl Iterator<Item = Vec<f32>> {
    let view = move |nth| FRESH[look].view(nth).iter().map(|&figure| f32::from(figure) / STORED_ONE).collect();
    (0..FRESH[look].labels.len()).map(view)
}

/// Each example's probability of a change, and whether there was one.
fn forecasts(look: usize) -> Vec<(f64, f64)> {
    let probabilities = views(look).map(|view| 1.0 / (1.0 + (-TRAINED[look].opinion(&view).odds).exp()));
    probabilities.zip(FRESH[look].labels.iter().map(|label| f64::from(label.kind.is_some()))).collect()
}

#[test]
fn the_weights_fit_the_views() {
    for (look, network) in TRAINED.iter().enumerate() {
        assert_eq!(network.means.len(), FRESH[look].width, "the views have changed: run npm run train");
        let mut sums = vec![0.0; FRESH[look].width];
        views(look).for_each(|view| sums.iter_mut().zip(view).for_each(|(sum, figure)| *sum += f64::from(figure)));
        for (nth, sum) in sums.into_iter().enumerate() {
            let departure = (sum / FRESH[look].labels.len() as f64 - f64::from(network.means[nth]))
                * f64::from(network.precisions[nth]);
            assert!(
                departure.abs() < 1.0,
                "figure {nth} of look {look} has moved by {departure} sd: run npm run train"
            );
        }
        // Knowing only how common changes are would leave all of this loss.
        let forecasts = forecasts(look);
        let share = forecasts.iter().map(|forecast| forecast.1).sum::<f64>() / forecasts.len() as f64;
        let loss = |probability: &dyn Fn(f64) -> f64| {
            -forecasts.iter().map(|&(own, truth)| (1.0 - (probability(own) - truth).abs()).ln()).sum::<f64>()
        };
        let left = loss(&|own| own) / loss(&|_| share);
        assert!(left < 0.7, "look {look} leaves {left} of the loss: run npm run train");
    }
}

#[test]
fn the_odds_are_calibrated() {
    let forecasts = forecasts(1);
    for bounds in [0.0, 0.1, 0.3, 0.5, 0.7, 0.9, 0.97, 1.0].windows(2) {
        let inside: Vec<_> = forecasts.iter().filter(|forecast| (bounds[0]..bounds[1]).contains(&forecast.0)).collect();
        let [claimed, found] = [|pair: &&(f64, f64)| pair.0, |pair: &&(f64, f64)| pair.1]
            .map(|part| inside.iter().map(part).sum::<f64>() / inside.len() as f64);
        // The views of one series are far from independent, so a bin counts as a twentieth as many.
        let error = (claimed * (1.0 - claimed) * 20.0 / inside.len() as f64).sqrt();
        assert!(
            inside.len() > 500 && (claimed - found).abs() < 4.0 * error,
            "{bounds:?}: {claimed} claimed, {found} found in {}",
            inside.len()
        );
    }
}
