//! The paragraph that says whether a long search still meets new kinds of cases.
//!
//! A *feature* is a few coarse facts about a case, such as its size and how near it came to a
//! bound. A *long search*, which is a campaign or a search with `--until-quiet`, counts the
//! distinct features that it has seen, in a [`FeatureDiscovery`]. Once new features have become
//! rare, running for longer is unlikely to show much more. `--until-quiet` ends a search once it
//! has seen none for a given time.
//!
//! How rare they are is told by the Good–Turing estimate. It takes the chance that the next case
//! shows a new feature to be the number of features seen only once, over the number of cases.

use std::time::Duration;

use crate::format::text::{format_count, format_number};
use crate::search::FeatureDiscovery;

/// The legend that goes below the [`discovery_paragraph`].
pub(crate) const FEATURE_LEGEND: &str = "A feature is a few coarse facts about a case, such as its \
    size and how near it came to a bound. This is about features, and is no proof: a fault need \
    not show a new one.";

/// Says how long a search has run, how many features it has seen, and how likely a new one is.
pub(crate) fn discovery_paragraph(discovery: &FeatureDiscovery) -> String {
    let running_time = format_whole_seconds(discovery.time);
    let quiet_time = format_whole_seconds(discovery.quiet_for);
    let features = format_count(discovery.features, "feature");

    // A report can add up several shards or campaigns. Each of those has one curve of its features
    // over time, and a *quiet time*, which is how long it has gone since its last new feature. The
    // text gives the shortest quiet time.
    let searches = discovery.curves.len();
    let mut paragraph = if searches == 1 {
        format!(
            "The search has run for {running_time}, and seen {features}. \
             It has gone {quiet_time} since its last new one."
        )
    } else {
        format!(
            "The {searches} searches have run for {running_time} in all, and seen {features}. \
             Each has gone {quiet_time} since its last new one."
        )
    };

    // The estimate needs inputs that were drawn by chance, so an exhaustive search gets none.
    if discovery.is_a_sample {
        let odds = odds_of_a_new_feature(discovery);
        paragraph += &format!(
            " By the Good–Turing estimate, the chance that the next case shows another is {odds}."
        );
    }
    paragraph
}

/// The Good–Turing estimate as a phrase, such as "about 1 in 5,000".
fn odds_of_a_new_feature(discovery: &FeatureDiscovery) -> String {
    if discovery.seen_once == 0 {
        return format!("under 1 in {}", format_number(discovery.cases));
    }
    // One case can show several features, so the quotient can be less than 1.
    let cases_per_new_feature = (discovery.cases / discovery.seen_once).max(1);
    format!("about 1 in {}", format_number(cases_per_new_feature))
}

/// Writes `time` as in "2h 5m 30s", without any fraction of a second.
fn format_whole_seconds(time: Duration) -> String {
    humantime::format_duration(Duration::from_secs(time.as_secs())).to_string()
}
