//! The working memory of reviews, and how one is opened.

use std::cell::RefCell;
use std::ops::Range;

use super::channel::Channel;
use super::labels::LabelScan;
use super::pool::Pool;
use super::{Bar, Review, make_room};
use crate::rows::Rows;

/// The rows to review.
pub struct Case<'a> {
    pub rows: &'a Rows,
    pub span: Range<usize>,
    pub bar: Bar,
    /// See [`Background::of`](super::Background::of).
    pub lags_in_view: usize,
}

/// Working memory for reviews. It carries nothing from one to the next.
#[derive(Debug, Default)]
pub struct Reviewer {
    channels: Vec<Channel>,
    curve: Vec<f64>,
    scratch: Vec<f64>,
    labels: LabelScan,
    pool: Pool,
}

thread_local! {
    /// One reviewer serves every detector, so that an idle detector holds no working memory.
    static REVIEWER: RefCell<Reviewer> = RefCell::default();
}

pub fn with_reviewer<T>(work: impl FnOnce(&mut Reviewer) -> T) -> T {
    REVIEWER.with_borrow_mut(work)
}

impl Reviewer {
    /// Makes room to review `count` rows without allocating.
    pub fn reserve(&mut self, count: usize, width: usize) {
        self.channels.resize_with(width.max(self.channels.len()), Channel::default);
        self.channels[..width].iter_mut().for_each(|channel| channel.track.reserve(count));
        self.labels.reserve(count);
        self.pool.reserve(count);
        for values in [&mut self.curve, &mut self.scratch] {
            make_room(values, count);
        }
    }

    /// `floors` has one for each channel, or none.
    pub fn open<'a>(&'a mut self, case: Case<'a>, floors: &[f64]) -> Review<'a> {
        self.reserve(case.span.len(), case.rows.width());
        let Self { channels, curve, scratch, labels, pool } = self;
        let channels = &mut channels[..case.rows.width()];
        for (nth, channel) in channels.iter_mut().enumerate() {
            channel.track.load(case.rows, nth, case.span.clone());
            channel.start(
                case.rows.types[nth].is_measured(),
                floors.get(nth).copied().unwrap_or(0.0),
                case.bar.slope_cost(),
            );
        }
        Review { case, channels, curve, scratch, labels, pool, level: None }
    }
}
