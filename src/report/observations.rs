//! Writes each checked case as one line of JSON, for the file that `hennie verify --observations`
//! names. An attempt to prove an input on all words can get a line too, which has no run. So does
//! an input for which the construction gave no result.
//!
//! The lines are in the observability format of Hypothesis, the property-testing library for
//! Python. The viewer Tyche reads that format, and draws charts of what the cases were like.
//!
//! The keys are that format's, and some do not mean what the same words mean in this crate:
//!
//! | key | holds |
//! |---|---|
//! | `run_start` | when the test began, which here is the whole search and not a machine's run |
//! | `property` | the name of the test, which here is that of the construction |
//! | `arguments` | the test's input, which here is the automaton with its word |
//! | `representation` | the same input, as a string to show |
//! | `features` | facts about the case to draw charts of, such as its number of steps |

use serde_json::{Value, json};

use crate::check::Observation;
use crate::format::{json, words};
use crate::model::Case;

/// Writes one case of `construction` as a line of JSON, without a line break.
///
/// `search_start` is when the search began, in seconds since 1970. It must be the same for all the
/// lines of one search.
pub(crate) fn observation_line(
    construction: &str,
    search_start: f64,
    observation: &Observation,
) -> String {
    let (status, reason) = match (&observation.failure, &observation.given_up_because) {
        (Some(failure), _) => ("failed", failure.to_string()),
        (None, Some(reason)) => ("gave_up", reason.clone()),
        (None, None) => ("passed", String::new()),
    };
    let arguments = arguments_json(&observation.case);
    json::compact(&json!({
        "type": "test_case",
        "run_start": search_start,
        "property": construction,
        "status": status,
        "status_reason": reason,
        "representation": json::compact(&arguments),
        "arguments": arguments,
        "how_generated": "generated",
        "features": features_json(observation),
        "coverage": null,
        "timing": {},
        // This is the version of hennie's JSON. The format allows no further key at the top level.
        "metadata": {"version": 1},
    }))
}

/// The value of `arguments`: the JSON of the case's input, with the key `word` added.
fn arguments_json(case: &Case) -> Value {
    let mut arguments = json!(case.input);
    arguments["word"] = json!(words::letter_names(&case.word, case.input.alphabet()));
    arguments
}

/// The value of `features`: the sizes of the case, and what its run cost if there was a run.
fn features_json(observation: &Observation) -> Value {
    let case = &observation.case;
    let mut features = json!({
        "states": case.input.states(),
        "transitions": case.input.transitions(),
        "length": case.word.len(),
    });
    if let Some(run) = &observation.run {
        features["steps"] = run.steps.into();
        features["max_visits"] = run.max_visits.into();
        // This writes the name of the variant, so renaming one of `Ending`'s changes the output.
        features["ending"] = format!("{:?}", run.ending).into();
        if let Some(branch) = run.branch {
            features["branch"] = branch.into();
        }
    }
    features
}
