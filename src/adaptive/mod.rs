//! The default method. A row flows through `cycle`, `history`, `noise`, `evidence`, `decision` and `explain`, with the
//! latent classes beside them. `live` drives these on a stream, and `hindsight` over a whole series.

pub mod ablation;
pub mod cycle;
pub mod decision;
pub mod effect;
pub mod evidence;
pub mod explain;
pub mod hindsight;
pub mod history;
pub mod live;
pub mod noise;
pub mod tuning;
