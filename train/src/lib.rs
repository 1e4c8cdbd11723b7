//! The prior of the default method, and the trainer of its networks. docs/method.md says how they work.

pub mod dice;
pub mod examples;
pub mod fit;
mod optimise;
pub mod prior;

/// Runs two jobs at once. Work is halved on any machine, so that its result is the same.
pub fn both<T: Send>(one: impl FnOnce() -> T + Send, other: impl FnOnce() -> T) -> [T; 2] {
    std::thread::scope(|scope| {
        let (one, other) = (scope.spawn(one), other());
        [one.join().expect("no thread panics"), other]
    })
}
