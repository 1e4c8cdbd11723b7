//! Today's state from that of an earlier format.
//!
//! The saved parts are not yet known to agree with one another, so they are only moved here. The caller checks the result.

use super::v1;
use crate::changes::{Confirmed, Recent};
use crate::classes::{AdaptiveClasses, GradientClass, GradientClasses};
use crate::clock::{Clock, RecentTimes};
use crate::detector::State;
use crate::methods::{Adaptive, Hierarchical, Model};
use crate::runs::Posterior;
use crate::{Birth, ChannelType, Method, Options};

pub fn from_v1(saved: v1::State) -> Option<State> {
    let options = options(saved.options);
    // A model takes memory by its options and its width.
    options.check().ok()?;
    if saved.rows.width() > 0 {
        options.check_width(saved.rows.width()).ok()?;
    }
    let last_change = Confirmed { index: saved.last_change_index, detected_at: saved.last_change_detected_at };
    let mut posterior = saved.posterior;
    let model = match saved.model {
        v1::Model::Adaptive(model) => {
            posterior = Posterior::new(options.run_capacity());
            posterior.restart(last_change.index);
            Model::Adaptive(Box::new(adaptive(model, &options, &saved.rows.types, last_change)))
        }
        v1::Model::Hierarchical(model) => Model::Hierarchical(Box::new(hierarchical(model))),
        v1::Model::Bocpd(model) => Model::Bocpd(model),
    };
    let recent = Recent { rows: saved.rows, times: RecentTimes::default(), last_change, older: saved.older };
    // Format 1 had no times to give, so the next observation decides whether there are any.
    Some(State { options, next_index: saved.next_index, clock: Clock::Undecided, recent, posterior, model, held: None })
}

fn options(saved: v1::Options) -> Options {
    Options {
        method: saved.method,
        sensitivity: saved.sensitivity,
        channels: saved.channels,
        lambda: saved.lambda,
        alpha: saved.alpha,
        classes: saved.classes,
        // Format 1 knew only the algorithm as printed, which naming a `birth` still gives.
        birth: saved.birth.or((saved.method == Method::Paper).then_some(Birth::Always)),
        seed: saved.seed,
        mean_rate: saved.mean_rate,
        variance_rate: saved.variance_rate,
        rate_decay: saved.rate_decay,
        center: saved.center,
        scale: saved.scale,
        max_runs: saved.max_runs,
        max_classes: saved.max_classes,
        ..Options::default()
    }
}

/// Keeps the classes. The rest is measured again on the recent rows when the next one arrives.
fn adaptive(saved: v1::Adaptive, options: &Options, types: &[ChannelType], last_change: Confirmed) -> Adaptive {
    let v1::AdaptiveClasses { restaurant, means, deviations, shares, uncertainties, stride, .. } = saved.classes;
    let fresh = AdaptiveClasses::new(options, types);
    let classes = AdaptiveClasses { restaurant, means, deviations, shares, uncertainties, stride, ..fresh };
    Adaptive::resume(options, types, classes, last_change.index)
}

fn hierarchical(saved: v1::Hierarchical) -> Hierarchical {
    let v1::Hierarchical { units, standardised, restaurant, classes, categories, random, counts } = saved;
    let class =
        |v1::GradientClass { emissions, rates, score }| GradientClass { emissions, rates, score, left_behind: 0 };
    let classes = GradientClasses { restaurant, classes: classes.into_iter().map(class).collect(), categories, random };
    Hierarchical { units, standardised, classes, counts }
}
