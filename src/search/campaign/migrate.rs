//! Reading a `campaign.json` of any format. No other file knows what an earlier format was like.
//!
//! | `campaign_format` | what it is |
//! |---|---|
//! | none | Format 1. Fields were added to it over time, so a file has those of the release that wrote it last. |
//! | 2 | Every count is there, and a subject's evidence and tally stand together under the key `"ledger"`. |
//!
//! A file of format 1 is rewritten as a JSON value, and then read as strictly as a new one. So the
//! rewriting leaves a damaged field as it is, for that reading to name in its error. The folder
//! changes only when the campaign is next saved.
//!
//! The code here works on stored keys, and some of those differ from the fields that they fill:
//!
//! | key | field |
//! |---|---|
//! | `"recipe"` | [`Progress::plan`] |
//! | `"named"` | [`Progress::subjects_are_named`] |
//! | `"features"` | [`SubjectProgress::seen_features`] |
//! | `"ledger"` | `Findings::checklist` |
//! | `"given"` | `Findings::given_results` |
//! | `"replayed"` | `Findings::stored_case_results` |
//! | `"inputs_due"` | `Checklist::inputs_planned` |
//! | `"failing"` | `CheckTally::failed_by_property` |
//! | `"unrecorded"` | `Evidence::inputs_without_evidence` |
//! | `"fell_short"` | `Evidence::inputs_out_of_reach` |
//! | `"given_up"` | `Evidence::verdicts_required` |
//! | `"doubt"` | `PropertyEvidence::undecided_because` |
//!
//! The *evidence* of a subject is what its verdict is read from. Its *tally* has the counts that
//! only describe its cases.

use serde::Deserialize;
use serde_json::{Value, json};

use crate::check::{Checklist, ComparedCases, InputOrigin, Property};
use crate::format::text::format_count;
use crate::format::{FormatError, Limits, json};
use crate::search::{Findings, Progress, Shard, SubjectProgress};

/// Reads the `text` of a `campaign.json`, and migrates it if it has an earlier format.
pub(super) fn read(text: &str, limits: &Limits) -> Result<Progress, FormatError> {
    /// The one field that must be read before it is known how to read the others.
    #[derive(Deserialize)]
    #[serde(expecting = "a campaign")]
    struct Header {
        campaign_format: Option<u64>,
    }

    // This first parse holds the whole text to the limits, so the second need not.
    match json::parse::<Header>(text, limits)?.campaign_format {
        None => from_format_1(json::parse_without_limits(text)?),
        Some(Progress::FORMAT) => json::parse_without_limits(text),
        Some(unknown) => {
            let cause = format!(
                "format {unknown} is not known; this hennie reads format {}, and files without this field",
                Progress::FORMAT
            );
            Err(FormatError::new(cause).at("campaign_format"))
        }
    }
}

/// Turns the JSON of a `campaign` of format 1 into its progress.
fn from_format_1(mut campaign: Value) -> Result<Progress, FormatError> {
    upgrade_campaign(&mut campaign);
    let mut progress: Progress = json::from_value(&campaign).map_err(with_path_of_format_1)?;

    for subject in &mut progress.subjects {
        derive_planned_inputs(subject, progress.shard);
        derive_counts(&mut subject.findings.checklist);
        derive_agreement_threshold(&mut subject.findings);
        if progress.plan.inputs.origin() == InputOrigin::Given {
            leave_undecided_if_a_file_was_left_out(&mut subject.findings.checklist);
        }
    }
    Ok(progress)
}

/// An error names the path of the damaged field in the rewritten JSON. The user's file has no key
/// `"ledger"`, so this takes that key out of the path.
fn with_path_of_format_1(error: FormatError) -> FormatError {
    FormatError::new(error.to_string().replacen(".ledger", "", 1))
}

/// Rewrites the JSON of a whole `campaign` from format 1 to format 2.
fn upgrade_campaign(campaign: &mut Value) {
    add_missing(campaign, json!({"campaign_format": 2, "named": false, "unreadable": []}));

    // A campaign goes on as it began. Before these options existed, all names were like `q0` and
    // `a`, and an input got no extra steps for its needed words. `every_step`, which makes the
    // runner take walks step by step on large inputs too, is off by default.
    let as_before_these_options = json!({"plain_names": true, "reserve": 0, "every_step": false});
    if let Some(plan) = campaign.get_mut("recipe") {
        add_missing(plan, as_before_these_options);
    }

    for subject in children(campaign.get_mut("subjects")) {
        // The two empty strings are the sets of features that at least one input has shown, and at
        // least two.
        let no_features_seen = json!({"cases": 0, "ever": "", "again": ""});
        add_missing(subject, json!({"features": no_features_seen}));
        if let Some(findings) = subject.get_mut("findings") {
            upgrade_findings(findings);
        }
    }
}

/// Completes the JSON of one subject's [`Findings`], and moves the parts of its checklist under one
/// key.
fn upgrade_findings(findings: &mut Value) {
    add_missing(findings, json!({"second_tries": {}, "time": {"secs": 0, "nanos": 0}}));
    add_missing(findings, json!({"given": {}, "replayed": {}}));
    let Some(findings) = findings.as_object_mut() else { return };

    let mut tally = findings.remove("tally").unwrap_or_default();
    let mut evidence = findings.remove("evidence").unwrap_or_else(|| evidence_of_totals(&tally));
    let inputs_planned = findings.remove("inputs_due").unwrap_or(0.into());
    upgrade_tally(&mut tally);
    upgrade_evidence(&mut evidence);

    let checklist = json!({"evidence": evidence, "tally": tally, "inputs_due": inputs_planned});
    findings.insert("ledger".to_owned(), checklist);
}

/// Completes the JSON of a `CheckTally`. What the release that wrote the file did not count is 0.
fn upgrade_tally(tally: &mut Value) {
    add_missing(
        tally,
        json!({"walked": 0, "all_steps": 0, "failed": 0, "skipped_without_a_run": 0}),
    );
    for size in children(tally.get_mut("sizes")) {
        add_missing(size, json!({"checked": 0, "most_letters": 0}));
    }
}

/// Completes the JSON of an [`Evidence`](crate::Evidence). What the release did not record gets a
/// value that establishes nothing.
fn upgrade_evidence(evidence: &mut Value) {
    // Each pair of flags has one flag for rejected words, and one for accepted words.
    let nothing_established = json!({
        "inputs": 0, "machines": 0, "unchecked": 0, "most_states": 0, "agrees_from": 0, "unrecorded": 0,
        "fell_short": 0, "given_up": [false, false], "verdicts_proved": [false, false],
        "compared": {}, "branches": [],
    });
    add_missing(evidence, nothing_established);

    let nothing_compared = json!({
        "accepted": 0, "rejected": 0, "with_counters": 0,
        "most_states": 0, "most_letters": 0, "longest_word": 0,
    });
    if let Some(compared) = evidence.get_mut("compared") {
        add_missing(compared, nothing_compared);
    }
    for property in children(evidence.get_mut("properties")) {
        add_missing(property, json!({"claimed": 0, "proved": 0, "cases": 0, "failed": false}));
    }
}

/// The JSON of the evidence for a campaign that stored only its `tally`. A tally shows what failed
/// and how many proofs stayed undecided, but never that something held.
fn evidence_of_totals(tally: &Value) -> Value {
    let mut properties = json!({});
    for (property, _) in tally["failing"].as_object().into_iter().flatten() {
        properties[property]["failed"] = true.into();
    }
    if let Some(open_proofs @ 1..) = tally["undecided"].as_u64() {
        let why = format!("{} stored as undecided", format_count(open_proofs, "proof"));
        // The value is an `Obstacle::OpenProof`.
        properties["agreement"]["doubt"] = json!({"open-proof": {"why": why}});
    }

    // The tally has the number of inputs only for each number of states.
    let sizes = tally["sizes"].as_object().into_iter().flatten();
    let inputs_by_size = sizes.filter_map(|(_, size)| size["automata"].as_u64());
    let inputs = inputs_by_size.fold(0, u64::saturating_add);
    json!({"unrecorded": inputs, "properties": properties})
}

/// Sets how many inputs must be checked before `subject` is finished, which a release may not have
/// stored. In an exhaustive search, that is at least this `shard`'s share of the enumeration.
/// Otherwise it is at least as many as the shard was to try.
fn derive_planned_inputs(subject: &mut SubjectProgress, shard: Shard) {
    let implied = match subject.findings.enumeration {
        Some(enumeration) => shard.share_of(enumeration.inputs),
        None => subject.total.unwrap_or(0),
    };
    let checklist = &mut subject.findings.checklist;
    checklist.inputs_planned = checklist.inputs_planned.max(implied);
}

/// Sets the counts that a release may not have stored to what the other counts imply.
fn derive_counts(checklist: &mut Checklist) {
    let Checklist { evidence, tally, .. } = checklist;

    // An input that gave no machine went unchecked, unless the reason was a panic. That is a
    // failure.
    let without_a_machine = evidence.inputs.saturating_sub(evidence.machines);
    let panics = tally.failed_by_property.get(&Property::Panic).copied().unwrap_or(0);
    evidence.unchecked = without_a_machine.saturating_sub(panics);

    // One input may fail several properties, so their counts give only a lower bound.
    for &failed in tally.failed_by_property.values() {
        tally.failed = tally.failed.max(failed);
    }
    tally.all_steps = tally.all_steps.max(tally.steps);
}

/// Some built-in machines claim to be right only from some word length on, and a report must say
/// so. If that length was not stored, this computes it for the largest inputs that were compared.
fn derive_agreement_threshold(findings: &mut Findings) {
    let bounds = findings.built_in().and_then(|built_in| built_in.profile().declared.as_ref());
    let evidence = &mut findings.checklist.evidence;
    if let Some(polynomial) = bounds.and_then(|bounds| bounds.agrees_from)
        && evidence.agrees_from == 0
    {
        let ComparedCases { most_states, most_letters, .. } = evidence.compared;
        evidence.agrees_from = polynomial.at(most_states, most_letters) as usize;
    }
}

/// A given file for which the subject made no machine is undecided. Format 1 does not say which
/// file that was, so the whole subject is left undecided instead.
fn leave_undecided_if_a_file_was_left_out(checklist: &mut Checklist) {
    // There is nothing to do if the subject fails or no input gave a machine, since its verdict
    // says worse already. `left_out` is then `None`.
    if let Some((_input_count, why)) = checklist.evidence.left_out() {
        checklist.leave_undecided(Property::Agreement, why.clone());
    }
}

/// Gives `object` each field of `defaults` that it lacks. Nothing happens if it is no JSON object.
fn add_missing(object: &mut Value, defaults: Value) {
    if let (Value::Object(object), Value::Object(defaults)) = (object, defaults) {
        for (name, value) in defaults {
            object.entry(name).or_insert(value);
        }
    }
}

/// The items of an array, or the values of an object. Anything else has no children.
fn children(collection: Option<&mut Value>) -> Vec<&mut Value> {
    match collection {
        Some(Value::Array(items)) => items.iter_mut().collect(),
        Some(Value::Object(fields)) => fields.values_mut().collect(),
        _ => Vec::new(),
    }
}
