//! Which options each method takes, their ranges, and which cannot go together.

use super::{Method, Options, Waveform};
use crate::calendar::{DAY, UtcOffset};
use crate::error::{Error, within};
use crate::limits;
use crate::period::Period;

impl Options {
    pub(crate) fn check(&self) -> Result<(), Error> {
        self.check_use()?;
        self.check_ranges()?;
        self.check_periods()?;
        self.check_waveform()?;
        check_offsets(&self.utc_offsets)?;
        self.declared_types().map_or(Ok(()), |types| self.check_width(types.len()))
    }

    /// As `check`, for a detector that takes one row at a time.
    pub(crate) fn check_for_stream(&self) -> Result<(), Error> {
        let given = [("max_changes", self.max_changes.is_some()), ("fitted", self.fitted)];
        refuse_given(&given, "is for detect, which sees the whole series; a Detector cannot use it")?;
        self.check()
    }

    /// Whether these options can do without times.
    pub(crate) fn check_untimed(&self) -> Result<(), Error> {
        let named = self.periods().iter().any(|period| period.duration().is_some());
        refuse_given(&[("period", named)], "names a length of time, so each row needs a time; or give it in points")
    }

    pub(crate) fn check_width(&self, width: usize) -> Result<(), Error> {
        let refuse = |option, allowed, found| Err(Error::OptionRange { option, allowed, found: found as f64 });
        if width == 0 {
            return refuse("channels", "at least one channel".into(), width);
        }
        for &(option, length) in &self.list_lengths() {
            if let Some(length) = length.filter(|&length| length != 1 && length != width) {
                return refuse(option, format!("a list of length 1 or {width}, the number of channels"), length);
            }
        }
        within("channels", width as u64, limits::CHANNELS)?;
        if self.waveform.is_some() {
            within("channels with option waveform", width as u64, limits::WAVEFORM_CHANNELS)?;
        }
        let kept = if self.method == Method::Bocpd { self.run_capacity() } else { self.class_capacity() };
        within("channels times the runs or classes kept", width as u64 * kept as u64, limits::PARAMETERS)
    }

    /// The length of each option that holds one value for all channels, or one for each.
    fn list_lengths(&self) -> [(&'static str, Option<usize>); 5] {
        [
            ("center", self.center.as_ref().map(Vec::len)),
            ("scale", self.scale.as_ref().map(Vec::len)),
            ("min_shift", self.min_shift.as_ref().map(Vec::len)),
            ("min_relative_shift", self.min_relative_shift.as_ref().map(Vec::len)),
            ("direction", self.direction.as_ref().map(Vec::len)),
        ]
    }

    fn check_use(&self) -> Result<(), Error> {
        use Method::{Adaptive, Bocpd, Fixed, Paper};
        let uses: [(_, _, &[Method]); 12] = [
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
            ("period", self.period.is_some(), &[Adaptive]),
            ("waveform", self.waveform.is_some(), &[Adaptive]),
        ];
        match uses.iter().find(|(_, given, users)| *given && !users.contains(&self.method)) {
            None => Ok(()),
            Some(&(option, _, users)) => {
                let users = users[1..].iter().fold(users[0].name().to_owned(), |list, user| list + ", " + user.name());
                Err(Error::OptionUnused { option, method: self.method.name(), users })
            }
        }
    }

    fn check_ranges(&self) -> Result<(), Error> {
        // Each range is closed, so "above x" starts at the number after x.
        let (above_0, above_1) = (0_f64.next_up(), 1_f64.next_up());
        for &(option, values, allowed, least, most) in &[
            ("sensitivity", self.sensitivity.as_slice(), "from 0 to 1", 0.0, 1.0),
            ("lambda", self.lambda.as_slice(), "above 1 and at most 1e100", above_1, 1e100),
            ("alpha", self.alpha.as_slice(), "from 1e-9 to 1e9", 1e-9, 1e9),
            ("mean_rate", self.mean_rate.as_slice(), "from 0 to 1000", 0.0, 1e3),
            ("variance_rate", self.variance_rate.as_slice(), "from 0 to 1000", 0.0, 1e3),
            ("rate_decay", self.rate_decay.as_slice(), "above 0 and at most 1", above_0, 1.0),
            ("center", listed(&self.center), "finite", f64::MIN, f64::MAX),
            ("scale", listed(&self.scale), "finite and above 0", above_0, f64::MAX),
            ("min_shift", listed(&self.min_shift), "finite and at least 0", 0.0, f64::MAX),
            ("min_relative_shift", listed(&self.min_relative_shift), "finite and at least 0", 0.0, f64::MAX),
        ] {
            if let Some(&found) = values.iter().find(|&value| !(least..=most).contains(value)) {
                return Err(Error::OptionRange { option, allowed: allowed.into(), found });
            }
        }
        let window = if let Some(Waveform::Window(points)) = self.waveform { Some(points) } else { None };
        for &(option, value, least, most) in &[
            ("classes", self.classes, 1, limits::CLASSES),
            ("max_classes", self.max_classes, 2, limits::CLASSES),
            ("max_runs", self.max_runs, 2, limits::RUNS),
            ("min_length", self.min_length, 2, limits::SERIES_CELLS),
            ("waveform", window, 4, limits::WINDOW),
        ] {
            if let Some(found) = value.filter(|value| !(least..=most as u64).contains(value)) {
                let allowed = format!("a whole number from {least} to {most}");
                return Err(Error::OptionRange { option, allowed, found: found as f64 });
            }
        }
        for &(option, length) in &self.list_lengths() {
            if length == Some(0) {
                return Err(Error::OptionRange { option, allowed: "a list of length 1 or more".into(), found: 0.0 });
            }
        }
        Ok(())
    }

    fn check_periods(&self) -> Result<(), Error> {
        let periods = self.periods();
        within("periods in option period", periods.len() as u64, limits::PERIODS)?;
        for (nth, period) in periods.iter().enumerate() {
            match *period {
                Period::Points(found) if !(2.0..=1e9).contains(&found) => {
                    return Err(Error::OptionRange { option: "period", allowed: "from 2 to 1e9 points".into(), found });
                }
                _ => refuse_given(&[("period", periods[..nth].contains(period))], "lists the same period twice")?,
            }
        }
        Ok(())
    }

    fn check_waveform(&self) -> Result<(), Error> {
        if self.waveform.is_none() {
            return Ok(());
        }
        let given = [
            ("period", !self.periods().is_empty()),
            ("min_shift", self.min_shift.is_some()),
            ("min_relative_shift", self.min_relative_shift.is_some()),
            ("direction", self.limits_direction()),
        ];
        refuse_given(&given, "cannot be used with option waveform, which follows a shape and not a level")
    }
}

pub(crate) fn check_offsets(offsets: &[UtcOffset]) -> Result<(), Error> {
    let is_possible = |one: &UtcOffset| !one.from.is_nan() && one.offset.abs() <= DAY;
    let is_wrong = !offsets.iter().all(is_possible) || !offsets.is_sorted_by(|a, b| a.from < b.from);
    refuse_given(&[("utc_offsets", is_wrong)], "must be in order of time, and each within a day of UTC")
}

fn listed(option: &Option<Vec<f64>>) -> &[f64] {
    option.as_deref().unwrap_or_default()
}

/// Refuses the first of some options that was given.
fn refuse_given(options: &[(&'static str, bool)], reason: &'static str) -> Result<(), Error> {
    options
        .iter()
        .find(|(_, given)| *given)
        .map_or(Ok(()), |&(option, _)| Err(Error::OptionConflict { option, reason }))
}
