//! Streams a simulated signal through a detector: `cargo run --example stream`.

use shiftpoint::{Detector, Error, Options, Scenario, Simulator};

fn main() -> Result<(), Error> {
    let simulation = Simulator::new(Scenario::Steps, Some(1))?.next_rows(2000)?;
    println!("planted at {:?}", simulation.changes);

    let mut detector = Detector::new(Options::default())?;
    for value in simulation.cells {
        if let Some(change) = detector.push(&[value])?.change {
            println!("{:?} change at {}, confirmed at {}", change.channels[0].kind, change.index, change.detected_at);
        }
    }
    Ok(())
}
