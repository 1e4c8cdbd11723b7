//! A point allocates nothing, unless a class is born, a test is run or a change is reported.
#![cfg(not(target_arch = "wasm32"))]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use shiftpoint::{Detector, Method, Options, Scenario, Simulator};

thread_local! {
    static ALLOCATIONS: Cell<u64> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn an_ordinary_point_allocates_nothing() {
    for method in [Method::Adaptive, Method::Paper, Method::Fixed, Method::Bocpd] {
        for scenario in Scenario::all() {
            let mut simulator = Simulator::new(scenario, Some(1)).unwrap();
            let mut options = Options::default();
            (options.method, options.channels) = (method, Some(simulator.channels().iter().map(|c| c.1).collect()));
            let (mut detector, mut newest, mut tests) = (Detector::new(options).unwrap(), None, 0);
            for row in simulator.next_rows(2500).unwrap().cells.chunks(detector.channels().len()) {
                let before = ALLOCATIONS.get();
                let step = detector.push(row).unwrap();
                let allocated = ALLOCATIONS.get() > before;
                // `bocpd` has no births, and makes room for each category when it first appears.
                let excused =
                    step.change.is_some() || step.class > newest || (step.index < 50 && method == Method::Bocpd);
                tests += u32::from(allocated && !excused);
                assert!(allocated || step.change.is_none(), "the counter missed a change's allocations");
                newest = newest.max(step.class);
            }
            // Only `adaptive` runs tests, and it does so on few rows.
            let most = if method == Method::Adaptive { 2500 / 5 } else { 0 };
            assert!(tests <= most, "{method:?} on {scenario:?} allocated at {tests} other points");
        }
    }
}
