//! A detector's settings, their defaults and their allowed ranges.

use serde::{Deserialize, Serialize};

use crate::error::within;
use crate::{ChannelType, Error, limits};

/// How classes are learned, and what a run predicts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Method {
    /// Unbounded, scale-free classes, with each suspected change reviewed on the values.
    #[default]
    Adaptive,
    /// The paper's Algorithm 1.
    Paper,
    /// The paper's baseline, with a fixed number of classes.
    Fixed,
    /// Adams and MacKay's detector, with no classes.
    Bocpd,
}

impl Method {
    fn name(self) -> &'static str {
        ["adaptive", "paper", "fixed", "bocpd"][self as usize]
    }
}

/// When [`Method::Paper`] offers a new class.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Birth {
    /// At every point.
    Always,
    /// With the Chinese-restaurant process's probability of a new table.
    Sampled,
}

/// A detector's settings. Start from [`Options::default`]; an option that the method does not use is an error.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Options {
    /// Default [`Method::Adaptive`].
    pub method: Method,
    /// From 0 to 1; higher reports more. Default 0.5.
    pub sensitivity: Option<f64>,
    /// Each channel's type. Default: reals, as wide as the first row.
    pub channels: Option<Vec<ChannelType>>,
    /// The expected segment length. Default 1e6; for `Adaptive` it grows with the stream.
    pub lambda: Option<f64>,
    /// The concentration of the Chinese-restaurant process. `Adaptive` and `Paper`. Default 1.
    pub alpha: Option<f64>,
    /// The number of classes. `Fixed` only. Default 10.
    pub classes: Option<u64>,
    /// `Paper` only. Default [`Birth::Always`].
    pub birth: Option<Birth>,
    /// Seeds the sampled births of `Paper` (default: random) and the first classes of `Fixed` (default 0).
    pub seed: Option<u64>,
    /// The first learning rate of a class's mean. `Paper` and `Fixed`. Default 1.
    pub mean_rate: Option<f64>,
    /// The first learning rate of a class's variance. `Paper` and `Fixed`. Default 0.02.
    pub variance_rate: Option<f64>,
    /// What a class's rates are multiplied by each time it is chosen. `Paper` and `Fixed`. Default 0.98.
    pub rate_decay: Option<f64>,
    /// A known centre: one for all channels, or one for each. Not for `Adaptive`. Default: estimated.
    pub center: Option<Vec<f64>>,
    /// A known standard deviation: one for all channels, or one for each. Not for `Adaptive`. Default: estimated.
    pub scale: Option<Vec<f64>>,
    /// How many run lengths the posterior keeps. Default 8 for `Adaptive`, else 128.
    pub max_runs: Option<u64>,
    /// How many classes are kept. `Adaptive` and `Paper`. Default 32.
    pub max_classes: Option<u64>,
}

/// How far the log odds of a change move as `sensitivity` goes from 0 to 1.
const SENSITIVITY_SPAN: f64 = 16.0;

impl Options {
    pub(crate) fn concentration(&self) -> f64 {
        self.alpha.unwrap_or(1.0)
    }

    pub(crate) fn run_capacity(&self) -> usize {
        self.max_runs.unwrap_or(if self.method == Method::Adaptive { 8 } else { 128 }) as usize
    }

    pub(crate) fn class_capacity(&self) -> usize {
        (if self.method == Method::Fixed { self.classes.unwrap_or(10) } else { self.max_classes.unwrap_or(32) })
            as usize
    }

    /// What `sensitivity` adds to the prior log odds of a change.
    pub(crate) fn eagerness(&self) -> f64 {
        SENSITIVITY_SPAN * (self.sensitivity.unwrap_or(0.5) - 0.5)
    }

    /// The prior probability that a point starts a segment, where that is constant.
    pub(crate) fn hazard(&self) -> f64 {
        1.0 / (1.0 + (self.lambda.unwrap_or(1e6) - 1.0) * libm::exp(-self.eagerness()))
    }

    /// The channels' types, if they are known before the first row.
    pub(crate) fn declared_types(&self) -> Option<Vec<ChannelType>> {
        let listed = [&self.center, &self.scale].into_iter().flatten().map(Vec::len).find(|&length| length > 1);
        self.channels.clone().or(listed.map(|width| vec![ChannelType::Real; width]))
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        self.check_use()?;
        self.check_ranges()?;
        self.declared_types().map_or(Ok(()), |types| self.check_width(types.len()))
    }

    pub(crate) fn check_width(&self, width: usize) -> Result<(), Error> {
        let refuse = |option, allowed, found| Err(Error::OptionRange { option, allowed, found: found as f64 });
        if width == 0 {
            return refuse("channels", "at least one channel".into(), width);
        }
        for (option, values) in [("center", &self.center), ("scale", &self.scale)] {
            if let Some(length) = values.as_ref().map(Vec::len).filter(|&length| length != 1 && length != width) {
                return refuse(option, format!("a list of length 1 or {width}, the number of channels"), length);
            }
        }
        within("channels", width as u64, limits::CHANNELS)?;
        let kept = if self.method == Method::Bocpd { self.run_capacity() } else { self.class_capacity() };
        within("channels times the runs or classes kept", width as u64 * kept as u64, limits::PARAMETERS)
    }

    fn check_use(&self) -> Result<(), Error> {
        use Method::{Adaptive, Bocpd, Fixed, Paper};
        let uses: [(_, _, &[Method]); 10] = [
            ("alpha", self.alpha.is_some(), &[Adaptive, Paper]),
            ("classes", self.classes.is_some(), &[Fixed]),
            ("birth", self.birth.is_some(), &[Paper]),
            ("seed", self.seed.is_some(), &[Paper, Fixed]),
            ("mean_rate", self.mean_rate.is_some(), &[Paper, Fixed]),
            ("variance_rate", self.variance_rate.is_some(), &[Paper, Fixed]),
            ("rate_decay", self.rate_decay.is_some(), &[Paper, Fixed]),
            ("center", self.center.is_some(), &[Paper, Fixed, Bocpd]),
            ("scale", self.scale.is_some(), &[Paper, Fixed, Bocpd]),
            ("max_classes", self.max_classes.is_some(), &[Adaptive, Paper]),
        ];
        match uses.into_iter().find(|(_, given, users)| *given && !users.contains(&self.method)) {
            None => Ok(()),
            Some((option, _, users)) => {
                let users = users.iter().map(|user| user.name()).collect::<Vec<_>>().join(", ");
                Err(Error::OptionUnused { option, method: self.method.name(), users })
            }
        }
    }

    fn check_ranges(&self) -> Result<(), Error> {
        let check = |option, values: &[f64], allowed: &str, holds: fn(f64) -> bool| {
            let stray = values.iter().find(|&&value| !value.is_finite() || !holds(value));
            stray.map_or(Ok(()), |&found| Err(Error::OptionRange { option, allowed: allowed.into(), found }))
        };
        check("sensitivity", self.sensitivity.as_slice(), "from 0 to 1", |x| (0.0..=1.0).contains(&x))?;
        check("lambda", self.lambda.as_slice(), "above 1 and at most 1e100", |x| x > 1.0 && x <= 1e100)?;
        check("alpha", self.alpha.as_slice(), "from 1e-9 to 1e9", |x| (1e-9..=1e9).contains(&x))?;
        check("mean_rate", self.mean_rate.as_slice(), "from 0 to 1000", |x| (0.0..=1e3).contains(&x))?;
        check("variance_rate", self.variance_rate.as_slice(), "from 0 to 1000", |x| (0.0..=1e3).contains(&x))?;
        check("rate_decay", self.rate_decay.as_slice(), "above 0 and at most 1", |x| x > 0.0 && x <= 1.0)?;
        check("center", self.center.as_deref().unwrap_or_default(), "finite", |_| true)?;
        check("scale", self.scale.as_deref().unwrap_or_default(), "finite and above 0", |x| x > 0.0)?;
        for (option, value, least, most) in [
            ("classes", self.classes, 1, limits::CLASSES),
            ("max_classes", self.max_classes, 2, limits::CLASSES),
            ("max_runs", self.max_runs, 2, limits::RUNS),
        ] {
            if let Some(found) = value.filter(|value| !(least..=most as u64).contains(value)) {
                let allowed = format!("a whole number from {least} to {most}");
                return Err(Error::OptionRange { option, allowed, found: found as f64 });
            }
        }
        for (option, values) in [("center", &self.center), ("scale", &self.scale)] {
            if values.as_ref().is_some_and(Vec::is_empty) {
                return Err(Error::OptionRange { option, allowed: "a list of length 1 or more".into(), found: 0.0 });
            }
        }
        Ok(())
    }
}

/// The given seed, or one from the platform.
pub(crate) fn seed_or_random(seed: Option<u64>) -> Result<u64, Error> {
    seed.map_or_else(|| getrandom::u64().map_err(|_| Error::NoRandomness), Ok)
}
