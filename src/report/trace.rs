//! Writes a machine's run as text, one configuration after another: `hennie run --trace`.

use crate::construction::Built;
use crate::format::columns::wrapped;
use crate::format::text::{escape_invisible, format_count};
use crate::format::text_tables::tape_lines;
use crate::model::{Execution, Letter, Machine, NumberedMachine};

/// How many cells of the tape are shown on each side of the head.
pub(super) const CELLS_BESIDE_THE_HEAD: i64 = 40;

/// Runs on `word` the machine that a construction has `built`, without Lemma 1's visit counters,
/// and yields a paragraph for each configuration. `alphabet` has the names of the letters.
///
/// The first paragraph shows the initial configuration. The last shows the one in which the machine
/// halts, or else the one after `max_steps` steps, and says which of the two it is. A trace can be
/// very long, so each step is taken only when its paragraph is asked for.
pub(crate) fn trace<'a>(
    built: &'a Built,
    word: &[Letter],
    alphabet: &'a [String],
    max_steps: u64,
) -> impl Iterator<Item = String> + use<'a> {
    let machine = &built.machine_without_counters;
    let mut execution = Execution::new(machine, word);
    let mut has_ended = false;
    std::iter::from_fn(move || {
        if has_ended {
            return None;
        }
        let mut lines = configuration_lines(machine, &execution, alphabet);
        let is_at_the_limit = execution.steps >= max_steps;

        // Only trying the next step shows whether the machine halts in this configuration.
        let has_halted = execution.step().is_none();
        if has_halted {
            lines.push("halts".to_owned());
            has_ended = true;
        } else if is_at_the_limit {
            lines.push("the trace stops here; see --trace-steps".to_owned());
            has_ended = true;
        }

        // Everything below the title is indented.
        Some(lines.join("\n  ") + "\n")
    })
}

/// Shows the current configuration of `execution`. The first item is a title with the number of
/// steps and the state, which may take several lines. The other items show the tape near the head.
fn configuration_lines(
    machine: &NumberedMachine,
    execution: &Execution<NumberedMachine>,
    alphabet: &[String],
) -> Vec<String> {
    let state = machine.state_view(execution.state);
    let title = format!("after {}, in state {state}", format_count(execution.steps, "step"));
    let first_indent = "";
    let later_indent = "    ";
    let mut lines = vec![wrapped(&escape_invisible(&title), first_indent, later_indent).join("\n")];
    lines.extend(tape_lines(machine, execution, alphabet, CELLS_BESIDE_THE_HEAD));
    lines
}
