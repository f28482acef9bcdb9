//! Signs that a search was weak, though it had evidence for each verdict.

use super::summary::{is_summed_up, is_told_by_the_verdicts};
use crate::check::Property;
use crate::format::text::format_number;
use crate::model::Kind;
use crate::search::{Caveat, Findings, Report};

const NOT_COMPARED: &str = "the given machine was not compared with the given automaton: each was \
    an input of its own. To compare them, run `hennie verify AUTOMATON --against MACHINE`";

impl Report {
    /// Why this report might mean less than it seems to, in sentences for the user. Work that is
    /// [unfinished](Report::is_unfinished) comes first.
    pub fn warnings(&self) -> Vec<String> {
        let open = self.open_items().into_iter().filter(|open| !is_told_by_the_verdicts(open));
        open.map(|open| open.to_string()).chain(self.warnings_about(|_| true)).collect()
    }

    /// The warnings about a search's weak points. It leaves out those that [`Report::lines`] says in
    /// full, unless `is_alone` says that those lines are not shown.
    pub(crate) fn weak_points(&self, is_alone: bool) -> Vec<String> {
        self.warnings_about(|caveat| is_alone || !is_summed_up(caveat))
    }

    fn warnings_about(&self, is_wanted: impl Fn(&Caveat) -> bool) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.has_an_automaton_beside_a_machine {
            warnings.push(NOT_COMPARED.to_owned());
        }
        warnings.extend(self.passed_over.iter().map(|why| format!("not checked: {why}")));
        for findings in
            self.findings().iter().filter(|findings| !findings.failed_before_any_input())
        {
            let caveats =
                findings.caveats().into_iter().filter(&is_wanted).map(|caveat| caveat.to_string());
            let all = weaknesses(findings).into_iter().chain(caveats);
            warnings.extend(all.map(|warning| format!("{}: {warning}", findings.name())));
        }
        warnings
    }
}

fn weaknesses(findings: &Findings) -> Vec<String> {
    let (counts, tested) = (&findings.checklist.tally, &findings.checklist.tally.case_statistics);
    if counts.finished_checks() == 0 {
        return vec!["nothing was checked within the budget".to_owned()];
    }
    let mut found = Vec::new();
    if findings.is_a_proof_step() {
        return found;
    }
    if counts.undecided > 0 {
        found.push(format!(
            "{} of {} proofs were undecided",
            format_number(counts.undecided),
            format_number(findings.inputs())
        ));
    }
    let panics = counts.failed_by_property.get(&Property::Panic).copied().unwrap_or(0);
    if tested.compared * 10 < counts.cases.saturating_sub(panics) {
        let few = "under a tenth of the words were long enough for the verdict to count";
        found.push(format!("mostly trivial: {few}"));
    }
    let verdicts = tested.accepted + tested.rejected;
    for (count, verdict) in [(tested.accepted, "accepted"), (tested.rejected, "rejected")] {
        if count * 20 < verdicts {
            found.push(format!("mostly trivial: under 5% of the words are {verdict}"));
        }
    }
    let kind = findings.built_in().and_then(|subject| subject.profile().kind);
    let takes_two_way = kind.is_some_and(Kind::is_two_way);
    if takes_two_way && counts.sampled >= 20 && verdicts > 0 && tested.left_moves_mattered == 0 {
        found.push("no verdict depended on a left move".to_owned());
    }
    found
}
