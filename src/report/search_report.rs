//! What the [`Report`] of a search tells the user.
//!
//! Without `--details`, the report answers three questions about the search.
//!
//! 1. Did the subjects pass? The headline says so, and any counterexamples follow.
//! 2. What is proved? One table has each subject's verdict, and how far that reaches.
//! 3. What is left open? Two lists have the [gaps](super::summary::gaps_of_a_search).
//!
//! The counts behind those answers are the details, which [`tables`] makes.

use itertools::Itertools;

use super::contents::{Block, Contents, Picture, Section};
use super::summary::evidence::EVIDENCE_LEGEND;
use super::summary::features::{FEATURE_LEGEND, discovery_paragraph};
use super::summary::gap::GapList;
use super::summary::gaps_of_a_search::SearchGaps;
use super::summary::overall::{claim_sentences, enumeration_estimate};
use super::summary::subject::{lemma_1_sentence, shown_verdict};
use super::tables;
use crate::check::AnySubject;
use crate::search::{Findings, Report};

impl Report {
    /// The report for a terminal or a web page.
    ///
    /// A page can step through a counterexample's run only if its machine can be built again. So
    /// `outside_subject` should be the subject of the report that is not built in, if there is one.
    pub(crate) fn contents<'a>(&'a self, outside_subject: Option<AnySubject<'a>>) -> Contents<'a> {
        let verdict = shown_verdict(self.verdict(), self.is_unfinished());
        let mut contents = Contents::new(Some(verdict), self.headline());
        contents.add_errors_among(&self.open_items());
        contents.opening.push(Block::Sentences(claim_sentences(self)));

        for counterexample in self.counterexamples() {
            let subject = outside_subject.clone();
            let subject = subject.filter(|subject| subject.name() == counterexample.construction());
            contents.sections.push(Section::of_counterexample(counterexample, subject));
        }
        for possible_hang in self.findings().iter().filter_map(Findings::possible_hang) {
            contents.sections.push(Section::of(Block::Preformatted(possible_hang.to_string())));
        }

        let by_lemma_1 = self.findings().iter().filter_map(lemma_1_sentence).collect();
        let verdicts = tables::verdicts(self);
        contents.sections.extend(verdicts.map(|table| table.and(Block::Sentences(by_lemma_1))));

        let gaps = self.gaps();
        let estimate = Block::Sentences(enumeration_estimate(self).into_iter().collect());
        let left_open = list_of_gaps("Left open", &gaps.left_open);
        contents.sections.extend(left_open.map(|list| list.and(estimate)));
        contents.sections.extend(list_of_gaps("Not covered", &gaps.not_covered));
        contents.sections.extend(self.features());

        contents.details = self.details(&gaps);
        contents
    }

    /// Says whether a campaign, or a search with `--until-quiet`, still meets new kinds of cases.
    /// Any other search does not count those.
    fn features(&self) -> Option<Section<'_>> {
        let discovery = self.discovery()?;
        let section = Section::of(Block::Sentences(vec![discovery_paragraph(discovery)]))
            .and(Block::Picture(Picture::Features(discovery)));
        Some(section.titled("Features seen").with_legend(FEATURE_LEGEND))
    }

    /// The sections that `--details` adds. `gaps` are those of this report.
    fn details(&self, gaps: &SearchGaps) -> Vec<Section<'_>> {
        let mut details = Vec::new();
        // The evidence is about whole runs, which the steps of proofs do not have.
        if !self.findings().iter().all(Findings::is_a_proof_step) {
            let evidence = Section::of(Block::Evidence(self.findings()));
            details.push(evidence.titled("Evidence").with_legend(EVIDENCE_LEGEND));
        }
        details.extend(tables::counts(self));
        details.extend(tables::sizes(self));
        if let Some(nearness) = tables::nearness(self) {
            details.push(nearness.and(Block::Picture(Picture::Visits(self.findings()))));
        }
        details.extend(tables::proof_steps(self));

        let abridged = gaps.all().filter(|gap| gap.has_unnamed_items());
        let in_full = abridged.map(|gap| gap.naming_up_to(usize::MAX)).collect_vec();
        if !in_full.is_empty() {
            details.push(Section::of(Block::List(in_full)).titled("The longer lists in full"));
        }
        details
    }
}

/// A section with `title` that lists `gaps`, or `None` if there are none.
fn list_of_gaps(title: &str, gaps: &GapList) -> Option<Section<'static>> {
    let sentences = gaps.sentences();
    if sentences.is_empty() {
        return None;
    }
    Some(Section::of(Block::List(sentences)).titled(title))
}
