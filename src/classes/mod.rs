//! The latent classes: which class z* each row joins, and how the classes learn from it.

mod adaptive;
mod emission;
mod gradient;
pub mod point;
pub mod standard;

pub use adaptive::AdaptiveClasses;
pub use emission::{Emission, Rates};
pub use gradient::{Class as GradientClass, GradientClasses};
use serde::{Deserialize, Serialize};

use crate::durable::{Class, Classes, Members};
use crate::summary::Summary;

/// A latent class.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ClassSummary {
    /// The number that [`Step::class`](crate::Step::class) gives. It is never reused.
    pub id: u32,
    /// How many observations joined the class.
    pub size: u64,
    /// The class's parameters for each channel, in the data's own units.
    pub channels: Vec<Summary>,
}

/// The class that a row joined.
#[derive(Debug, Clone, Copy)]
pub struct Assignment {
    /// Where the class is kept. A new class may take the slot of one that was dropped.
    pub slot: usize,
    pub id: u32,
    pub born: bool,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
struct Table {
    id: u32,
    size: u64,
    last_used: u64,
}

/// Who sits where: each slot's id and size, and which class makes room for a new one.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Restaurant {
    tables: Vec<Table>,
    capacity: usize,
    next_id: u32,
    seated: u64,
}

impl Restaurant {
    pub fn new(capacity: usize) -> Self {
        Self { tables: Vec::new(), capacity, next_id: 0, seated: 0 }
    }

    pub fn len(&self) -> usize {
        self.tables.len()
    }

    /// Ids must fit a signed 32-bit array and are never reused, so births stop when they run out.
    pub fn can_open(&self) -> bool {
        self.next_id < i32::MAX as u32
    }

    /// An empty table's slot: a new one, or else the one unused for longest.
    pub fn open(&mut self) -> usize {
        let table = Table { id: self.next_id, size: 0, last_used: self.seated };
        self.next_id += 1;
        if self.tables.len() < self.capacity {
            self.tables.push(table);
            return self.tables.len() - 1;
        }
        let stalest = (0..self.tables.len()).min_by_key(|&slot| self.tables[slot].last_used).unwrap_or(0);
        self.tables[stalest] = table;
        stalest
    }

    pub fn seat(&mut self, slot: usize) -> Assignment {
        let table = &mut self.tables[slot];
        self.seated += 1;
        (table.size, table.last_used) = (table.size + 1, self.seated);
        Assignment { slot, id: table.id, born: table.size == 1 }
    }

    /// The classes in order of id, with `channels` giving the parameters in each slot.
    pub fn summaries(&self, channels: &dyn Fn(usize) -> Vec<Summary>) -> Vec<ClassSummary> {
        let mut summaries: Vec<ClassSummary> = Vec::new();
        for (slot, &Table { id, size, .. }) in self.tables.iter().enumerate() {
            let place = summaries.partition_point(|earlier| earlier.id < id);
            summaries.insert(place, ClassSummary { id, size, channels: channels(slot) });
        }
        summaries
    }

    /// The classes in order of slot, with `channels` giving the members in each.
    pub fn durable(&self, channels: &dyn Fn(usize) -> Vec<Members>) -> Classes {
        let class = |(slot, &Table { id, size, last_used })| Class { id, size, last_used, channels: channels(slot) };
        Classes {
            next_id: self.next_id,
            seated: self.seated,
            classes: self.tables.iter().enumerate().map(class).collect(),
        }
    }

    pub fn restore(saved: &Classes, capacity: usize) -> Self {
        let tables =
            saved.classes.iter().map(|&Class { id, size, last_used, .. }| Table { id, size, last_used }).collect();
        Self { tables, capacity, next_id: saved.next_id, seated: saved.seated }
    }

    pub fn is_sound(&self, capacity: usize, next_index: u64) -> bool {
        self.capacity == capacity
            && self.tables.len() <= capacity
            && (self.can_open() || !self.tables.is_empty())
            && self.seated <= next_index
            && self.tables.iter().all(|table| table.size <= self.seated && table.id <= i32::MAX as u32)
    }
}
