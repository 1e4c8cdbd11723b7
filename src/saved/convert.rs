//! The options, the clock and the rows, between their live and their durable types.

use crate::calendar::UtcOffset;
use crate::channel::ChannelType;
use crate::durable::{self, options as plain};
use crate::options::{Birth, Direction, Method, Options, Waveform};
use crate::period::Period;
use crate::stream::clock::Clock;
use crate::stream::rows::Rows;

/// Conversion between two types that say the same. Unlike `From`, it adds nothing to the public types.
pub trait Twin<T> {
    fn twin(self) -> T;
}

impl<A: Twin<B>, B> Twin<Option<B>> for Option<A> {
    fn twin(self) -> Option<B> {
        self.map(Twin::twin)
    }
}

impl<A: Twin<B>, B> Twin<Vec<B>> for Vec<A> {
    fn twin(self) -> Vec<B> {
        self.into_iter().map(Twin::twin).collect()
    }
}

/// Pairs two enums by their variants' names, or two structs by their fields' names. It fails to compile if they drift apart.
macro_rules! twins {
    ($one:ty, $other:ty, $($shape:tt)+) => {
        twins!(@ $one => $other, $($shape)+);
        twins!(@ $other => $one, $($shape)+);
    };
    (@ $from:ty => $to:ty, enum { $($variant:ident $(($value:ident))?),+ }) => {
        impl Twin<$to> for $from {
            fn twin(self) -> $to {
                match self { $(Self::$variant $(($value))? => <$to>::$variant $(($value))?),+ }
            }
        }
    };
    (@ $from:ty => $to:ty, struct { $($twinned:ident),*; $($same:ident),+ }) => {
        impl Twin<$to> for $from {
            fn twin(self) -> $to {
                type Other = $to;
                Other { $($twinned: self.$twinned.twin(),)* $($same: self.$same),+ }
            }
        }
    };
}

twins!(Method, plain::Method, enum { Adaptive, Paper, Fixed, Bocpd });
twins!(ChannelType, plain::ChannelType, enum { Real, Count, Binary, Category });
twins!(Birth, plain::Birth, enum { Always, Sampled });
twins!(Period, plain::Period, enum { Points(points), Hour, Day, Week, Year, Month });
twins!(Direction, plain::Direction, enum { Both, Up, Down });
twins!(Waveform, plain::Waveform, enum { Auto, Window(points) });
twins!(UtcOffset, plain::UtcOffset, struct { ; from, offset });
twins!(Clock, durable::Clock, enum { Undecided, Untimed, Timed(latest) });
twins!(Options, plain::Options, struct {
    method, channels, birth, period, direction, waveform, utc_offsets;
    sensitivity, lambda, alpha, classes, seed, mean_rate, variance_rate, rate_decay, center, scale, max_runs,
    max_classes, min_shift, min_relative_shift, min_length, max_changes, fitted
});

pub fn durable_rows(Rows { types, indices, columns }: Rows, times: Vec<f64>) -> durable::Rows {
    durable::Rows { types: types.twin(), indices, times, columns }
}

/// The rows, and their times.
pub fn live_rows(durable::Rows { types, indices, times, columns }: durable::Rows) -> (Rows, Vec<f64>) {
    (Rows { types: types.twin(), indices, columns }, times)
}
