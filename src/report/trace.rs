//! A run as text, one configuration after another.

use crate::construction::Built;
use crate::format::columns::wrapped;
use crate::format::text::{escape_invisible, format_count};
use crate::format::text_tables::tape_lines;
use crate::model::{Execution, Letter, Machine};

/// How many cells are shown on each side of the head.
pub(super) const REACH: i64 = 40;

/// A paragraph for each of the first configurations on `word` of the machine without its counters.
pub(crate) fn trace<'a>(
    built: &'a Built,
    word: &[Letter],
    alphabet: &'a [String],
    max_steps: u64,
) -> impl Iterator<Item = String> + use<'a> {
    let machine = &built.machine_without_counters;
    let mut running = Some(Execution::new(machine, word));
    std::iter::from_fn(move || {
        let mut execution = running.take()?;
        let state = machine.state_view(execution.state);
        let title = format!("after {}, in state {state}", format_count(execution.steps, "step"));
        let mut lines = vec![wrapped(&escape_invisible(&title), "", "    ").join("\n")];
        lines.extend(tape_lines(machine, &execution, alphabet, REACH));
        match execution.step() {
            None => lines.push("halts".to_owned()),
            Some(_) if execution.steps > max_steps => {
                lines.push("the trace stops here; see --trace-steps".to_owned());
            }
            Some(_) => running = Some(execution),
        }
        Some(lines.join("\n  ") + "\n")
    })
}
