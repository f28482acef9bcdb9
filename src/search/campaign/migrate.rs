//! Reading a `campaign.json` of any format. No other file knows what an earlier one was like.
//!
//! | `campaign_format` | what it is |
//! |---|---|
//! | none | Format 1. Fields were added to it over time, so a file has those of the release that wrote it last. |
//! | 2 | Every count is there, and a subject's evidence and tally stand together as its `ledger`. |
//!
//! An old file is rewritten as a JSON value, and then read as strictly as a new one. So a field that
//! is damaged is left as it is here, for that reading to name. The folder changes only when the
//! campaign is next saved.

use serde::Deserialize;
use serde_json::{Value, json};

use crate::check::{Checklist, ComparedCases, InputOrigin, Property};
use crate::format::text::format_count;
use crate::format::{FormatError, Limits, json};
use crate::search::{Progress, Shard, SubjectProgress};

/// Reads the `text` of a `campaign.json`, and migrates it if it has an earlier format.
pub(super) fn read(text: &str, limits: &Limits) -> Result<Progress, FormatError> {
    #[derive(Deserialize)]
    #[serde(expecting = "a campaign")]
    struct Header {
        campaign_format: Option<u64>,
    }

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

fn from_format_1(mut campaign: Value) -> Result<Progress, FormatError> {
    // `named` is whether the user named the subjects, and so is owed a verdict on each.
    add_missing(&mut campaign, json!({"campaign_format": 2, "named": false, "unreadable": []}));

    // A campaign goes on as it began. Before these options, every state and letter had a plain name,
    // an input had no steps in reserve, and there were no walks to take step by step.
    let as_before_these_options = json!({"plain_names": true, "reserve": 0, "every_step": false});
    if let Some(recipe) = campaign.get_mut("recipe") {
        add_missing(recipe, as_before_these_options);
    }

    for subject in members(campaign.get_mut("subjects")) {
        let none_seen = json!({"cases": 0, "ever": "", "again": ""});
        add_missing(subject, json!({"features": none_seen}));
        if let Some(findings) = subject.get_mut("findings") {
            upgrade_findings(findings);
        }
    }

    // The user's file has no `ledger`, so the place of an error must not name one.
    let as_in_the_file =
        |error: FormatError| FormatError::new(error.to_string().replacen(".ledger", "", 1));
    let mut progress: Progress = json::from_value(&campaign).map_err(as_in_the_file)?;
    for subject in &mut progress.subjects {
        derive_what_was_not_stored(subject, progress.shard);
        if progress.plan.inputs.origin() == InputOrigin::Given {
            leave_undecided_if_a_file_was_left_out(&mut subject.findings.checklist);
        }
    }
    Ok(progress)
}

/// Completes the findings of one subject, and gathers their counts into a `ledger`.
fn upgrade_findings(findings: &mut Value) {
    add_missing(findings, json!({"second_tries": {}, "time": {"secs": 0, "nanos": 0}}));
    add_missing(findings, json!({"given": {}, "replayed": {}}));
    let Some(findings) = findings.as_object_mut() else { return };

    let mut tally = findings.remove("tally").unwrap_or_default();
    let mut evidence = findings.remove("evidence").unwrap_or_else(|| evidence_of_totals(&tally));
    let inputs_due = findings.remove("inputs_due").unwrap_or(0.into());
    upgrade_tally(&mut tally);
    upgrade_evidence(&mut evidence);

    let ledger = json!({"evidence": evidence, "tally": tally, "inputs_due": inputs_due});
    findings.insert("ledger".to_owned(), ledger);
}

/// See [`Tally`](crate::check::Tally) for the fields. What was not counted is 0.
fn upgrade_tally(tally: &mut Value) {
    add_missing(tally, json!({"walked": 0, "all_steps": 0, "failed": 0}));
    for size in members(tally.get_mut("sizes")) {
        add_missing(size, json!({"checked": 0, "most_letters": 0}));
    }
}

/// See [`Evidence`](crate::check::Evidence) for the fields. What was not recorded establishes nothing.
fn upgrade_evidence(evidence: &mut Value) {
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
    for entry in members(evidence.get_mut("properties")) {
        add_missing(entry, json!({"claimed": 0, "proved": 0, "cases": 0, "failed": false}));
    }
}

/// The evidence of a campaign that stored only its `tally`. Totals show what failed and which proofs
/// stayed open, and never that something held.
fn evidence_of_totals(tally: &Value) -> Value {
    let mut properties = json!({});
    for (property, _) in tally["failing"].as_object().into_iter().flatten() {
        properties[property]["failed"] = true.into();
    }
    if let Some(open_proofs @ 1..) = tally["undecided"].as_u64() {
        let why = format!("{} stored as undecided", format_count(open_proofs, "proof"));
        properties["agreement"]["doubt"] = json!({"open-proof": {"why": why}});
    }
    let sizes = tally["sizes"].as_object().into_iter().flatten();
    let inputs =
        sizes.filter_map(|(_, size)| size["automata"].as_u64()).fold(0, u64::saturating_add);
    json!({"unrecorded": inputs, "properties": properties})
}

/// Raises the counts that a release may have left out to what the other counts imply.
fn derive_what_was_not_stored(subject: &mut SubjectProgress, shard: Shard) {
    let findings = &mut subject.findings;
    let declared = findings.built_in().and_then(|built_in| built_in.profile().declared.as_ref());
    let enumerated = findings.enumeration.map(|all| shard.share_of(all.inputs));
    let ledger = &mut findings.checklist;

    let planned = enumerated.or(subject.total).unwrap_or(0);
    ledger.inputs_planned = ledger.inputs_planned.max(planned);

    let evidence = &mut ledger.evidence;
    let left_out = evidence.inputs.saturating_sub(evidence.machines);
    let panics = ledger.tally.failed_by_property.get(&Property::Panic).copied().unwrap_or(0);
    evidence.unchecked = left_out.saturating_sub(panics);

    let tally = &mut ledger.tally;
    tally.failed = tally.failed_by_property.values().copied().fold(tally.failed, u64::max);
    tally.all_steps = tally.all_steps.max(tally.steps);

    // Agreement is proved only from this word length on, and a report must say so.
    if let Some(threshold) = declared.and_then(|declared| declared.agrees_from)
        && ledger.evidence.agrees_from == 0
    {
        let ComparedCases { most_states, most_letters, .. } = ledger.evidence.compared;
        ledger.evidence.agrees_from = threshold.at(most_states, most_letters) as usize;
    }
}

/// Format 1 does not say which of the given files was left out, so the whole subject is undecided.
fn leave_undecided_if_a_file_was_left_out(ledger: &mut Checklist) {
    if let Some((_, why)) = ledger.evidence.left_out() {
        ledger.leave_undecided(Property::Agreement, why.clone());
    }
}

/// Gives `object` each of these `fields` that it lacks.
fn add_missing(object: &mut Value, fields: Value) {
    if let (Value::Object(object), Value::Object(fields)) = (object, fields) {
        for (name, value) in fields {
            object.entry(name).or_insert(value);
        }
    }
}

/// The items of an array, or the values of an object.
fn members(collection: Option<&mut Value>) -> Vec<&mut Value> {
    match collection {
        Some(Value::Array(items)) => items.iter_mut().collect(),
        Some(Value::Object(fields)) => fields.values_mut().collect(),
        _ => Vec::new(),
    }
}
