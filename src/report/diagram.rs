//! A run as a space-time diagram, with the visits to each cell beside it. Its size does not depend on the run's.

use askama::Template;
use itertools::Itertools;

use crate::construction::Built;
use crate::format::text::{escape_invisible, format_number};
use crate::format::words;
use crate::model::{Execution, Letter, Machine};

const WIDTH: f64 = 720.0;
const HEIGHT: f64 = 320.0;
/// Time is cut into at most this many slices, and the tape into at most this many bars.
const SLICES: usize = 1440;
const BARS: usize = 160;

#[derive(Template)]
#[template(path = "diagram.svg")]
struct SpaceTimeDiagram {
    title: String,
    /// The path of the head, or the outline of the band that it sweeps.
    head: String,
    is_band: bool,
    /// Top and height of the word's cells.
    input: (f64, f64),
    /// Top, height and length of each bar.
    bars: Vec<(f64, f64, f64)>,
    positions: Vec<(f64, i64)>,
    times: Vec<(f64, String)>,
    max_visits: String,
}

/// The first `max_steps` steps on `word` of the machine without its counters, as an SVG element.
pub(crate) fn diagram(
    name: &str,
    built: &Built,
    word: &[Letter],
    alphabet: &[String],
    max_steps: u64,
) -> String {
    let title = format!("{} on {}", escape_invisible(name), words::show(word, alphabet));
    diagram_of(title, &built.machine_without_counters, word, max_steps)
}

pub(super) fn diagram_of(
    title: String,
    machine: &impl Machine,
    word: &[Letter],
    max_steps: u64,
) -> String {
    let mut execution = Execution::new(machine, word);
    let (slices, steps_per_slice) = sweep(&mut execution, max_steps);
    let (extent, steps) = (execution.extent(), execution.steps);
    let cell = HEIGHT / (extent.end - extent.start) as f64;
    let top = |position: i64| (position - extent.start) as f64 * cell;
    let x = |slice: usize| {
        (slice as f64 * steps_per_slice as f64 * WIDTH / steps.max(1) as f64).min(WIDTH)
    };

    let head = if steps_per_slice == 1 {
        slices
            .iter()
            .enumerate()
            .map(|(slice, &(position, _))| (x(slice), top(position) + cell / 2.0))
            .collect_vec()
    } else {
        let upper =
            slices.iter().enumerate().map(|(slice, &(low, _))| (x(slice), top(low) + cell / 4.0));
        upper
            .chain(
                slices
                    .iter()
                    .enumerate()
                    .rev()
                    .map(|(slice, &(_, high))| (x(slice), top(high + 1) - cell / 4.0)),
            )
            .collect()
    };
    let visits = extent.clone().map(|position| execution.visits(position)).collect_vec();
    let (most, group) = (visits.iter().copied().max().unwrap_or(0), visits.len().div_ceil(BARS));
    let bar = |(index, cells): (usize, &[u64])| {
        let length = cells.iter().copied().max().unwrap_or(0) as f64 * 120.0 / most.max(1) as f64;
        ((index * group) as f64 * cell, cells.len() as f64 * cell * 0.9, length)
    };
    let labelled = extent.clone().step_by(visits.len().div_ceil(12));
    SpaceTimeDiagram {
        title,
        head: head.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).join(" "),
        is_band: steps_per_slice > 1,
        input: (top(1), word.len() as f64 * cell),
        bars: visits.chunks(group).enumerate().map(bar).collect(),
        positions: labelled.map(|position| (top(position) + cell / 2.0, position)).collect(),
        times: (0..=4)
            .map(|quarter| steps / 4 * quarter + steps % 4 * quarter / 4)
            .dedup()
            .map(|step| (step as f64 * WIDTH / steps.max(1) as f64, format_number(step)))
            .collect(),
        max_visits: format_number(most),
    }
    .to_string()
}

/// The lowest and highest position in each slice of time, and the steps in a slice.
fn sweep<M: Machine>(execution: &mut Execution<M>, max_steps: u64) -> (Vec<(i64, i64)>, u64) {
    let widen = |a: (i64, i64), b: (i64, i64)| (a.0.min(b.0), a.1.max(b.1));
    let (mut slices, mut steps_per_slice) = (Vec::new(), 1);
    loop {
        let here = (execution.position(), execution.position());
        if slices.len() == SLICES && execution.steps.is_multiple_of(steps_per_slice) {
            slices = slices.iter().tuples().map(|(&a, &b)| widen(a, b)).collect();
            steps_per_slice *= 2;
        }
        match slices.last_mut() {
            Some(last) if !execution.steps.is_multiple_of(steps_per_slice) => {
                *last = widen(*last, here)
            }
            _ => slices.push(here),
        }
        if execution.steps == max_steps || execution.step().is_none() {
            return (slices, steps_per_slice);
        }
    }
}
