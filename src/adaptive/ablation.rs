//! Switches that turn off one mechanism at a time, so that the benchmark can show what each earns.
//!
//! They exist only under the `ablation` feature, which the package is built without.

/// A part of the default method. The benchmark lists them in this order.
#[derive(Debug, Clone, Copy)]
#[cfg_attr(feature = "ablation", derive(serde::Deserialize))]
pub enum Mechanism {
    Cycles,
    StaircaseVeto,
    ProfileSmoothing,
    ProportionalNoise,
    NoiseModels,
    NoiseMemory,
    SpikeFilter,

    Rounding,
    HeldValues,
    Turns,
    Spread,
    Swing,
    Classes,
    JointEvidence,
    LongGaps,
    LearnedHazard,
    OrdinaryMoves,
    LargeSteps,
    BurstWait,
    Revision,
}

#[cfg(feature = "ablation")]
thread_local! {
    static DISABLED: std::cell::Cell<Option<u32>> = const { std::cell::Cell::new(None) };
}

/// Turns off the mechanism at this position in [`Mechanism`], and turns on the rest.
#[cfg(feature = "ablation")]
pub fn disable(position: Option<u32>) {
    DISABLED.set(position);
}

/// The name of each [`Mechanism`], in order.
#[cfg(feature = "ablation")]
pub fn names() -> Vec<String> {
    use serde::de::{Deserialize, value};
    // serde finds a variant by its position, which saves keeping a second list.
    let at = |position| Mechanism::deserialize(value::U32Deserializer::<value::Error>::new(position)).ok();
    (0..).map_while(at).map(|mechanism| format!("{mechanism:?}")).collect()
}

impl Mechanism {
    pub fn is_on(self) -> bool {
        #[cfg(feature = "ablation")]
        return DISABLED.get() != Some(self as u32);
        #[cfg(not(feature = "ablation"))]
        true
    }
}
