//! One JSON line for each case, in the observability format that Hypothesis writes and Tyche reads.

use serde_json::json;

use crate::check::Observation;
use crate::format::{json, words};

/// One case as a line of JSON. `run_start` is in seconds since 1970, and the same for all the lines of a run.
pub(crate) fn observation_line(
    construction: &str,
    run_start: f64,
    observation: &Observation,
) -> String {
    let Observation { case, run, decided, failure, .. } = observation;
    let (status, reason) = match failure {
        Some(failure) => ("failed", failure.to_string()),
        None if *decided => ("passed", String::new()),
        None => ("gave_up", "out of budget".to_owned()),
    };
    let mut arguments = json!(case.input);
    arguments["word"] = json!(words::letter_names(&case.word, case.input.alphabet()));
    let mut features = json!({"states": case.input.states(), "transitions": case.input.transitions(), "length": case.word.len()});
    if let Some(run) = run {
        features["steps"] = run.steps.into();
        features["max_visits"] = run.max_visits.into();
        features["ending"] = format!("{:?}", run.ending).into();
        if let Some(branch) = run.branch {
            features["branch"] = branch.into();
        }
    }
    json::compact(&json!({
        "type": "test_case",
        "run_start": run_start,
        "property": construction,
        "status": status,
        "status_reason": reason,
        "representation": json::compact(&arguments),
        "arguments": arguments,
        "how_generated": "generated",
        "features": features,
        "coverage": null,
        "timing": {},
        // The schema allows no other key at the top.
        "metadata": {"version": 1},
    }))
}
