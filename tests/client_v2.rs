//! A program written against the second release, commit 4d7e48f. It must keep working as it is.
//!
//! `.ci/releases` builds it against that commit too, so it can use nothing that came later.

use hennie::format::{Reader, columns, json, text, words};
use hennie::fuzz::{Counters, Fuzzer, Target};
use hennie::growth::Gauge;
use hennie::subject::{Draw, Drawn, Expectation, Input, Reference};
use hennie::*;

type Fallible = Result<(), Box<dyn std::error::Error>>;

/// Counts in two bits, so it is wrong from 5 on.
#[derive(Clone)]
struct Modulus(usize);

impl Input for Modulus {
    fn to_document(&self) -> Document {
        Document::custom(&self.0, vec!["a".to_owned()], self.0)
    }

    fn from_document(document: &Document) -> Option<Self> {
        document.custom_value().map(Modulus)
    }
}

impl Machine for Modulus {
    type State = usize;
    type Work = ();

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> usize {
        0
    }

    fn is_final(&self, count: usize) -> bool {
        count == 0
    }

    fn step(&self, count: usize, read: Symbol<()>) -> Option<Step<usize, ()>> {
        (read == Symbol::Input(0)).then(|| Step::right(Symbol::Work(()), (count + 1) % self.0 % 4))
    }

    fn state_view(&self, count: usize) -> StateView {
        StateView::new("count").with("so far", count)
    }
}

impl Reference for Modulus {
    fn expect(&mut self, word: &[Letter], _: &Run, claims: Claims, _: u64) -> Expectation {
        Expectation::new(claims).with_verdict(word.len().is_multiple_of(self.0))
    }
}

struct Multiples;

impl Subject for Multiples {
    type Input = Modulus;

    fn profile(&self) -> Profile {
        Profile::of_lemma("multiples", "a modulus")
    }

    fn draw(&self, draw: &mut Draw) -> Drawn<Modulus> {
        Drawn::new(Modulus(draw.states))
    }

    fn build(&self, modulus: &Modulus) -> Result<Built, BuildError> {
        Ok(Built::new(modulus.clone(), Claims::default()))
    }

    fn reference(&self, modulus: &Modulus) -> Box<dyn Reference> {
        Box::new(modulus.clone())
    }
}

#[test]
fn it_puts_a_type_of_its_own_on_trial_and_keeps_the_find() -> Fallible {
    let (folder, multiples) = (tempfile::tempdir()?, AnySubject::new(Multiples));
    let report =
        Campaign::new(folder.path()).run(Search::over([multiples.clone()]).automata(50))?;
    assert_eq!(report.exit_status(false), ExitStatus::Counterexample);
    let stored = Counterexample::open(report.counterexamples().next().unwrap().file().unwrap())?;
    assert!(matches!(stored.replay_as(&multiples)?, Replay::Fails(_)));

    let mut minimizer = Minimizer::default();
    minimizer.cancelled = &|| true;
    assert_eq!(minimizer.minimize(&multiples, stored).0.case().input.custom_value(), Some(5));
    assert!(Campaign::sum(&[Campaign::new(folder.path())])?.headline().starts_with("Found"));
    Ok(())
}

#[test]
fn it_reads_the_evidence() -> Fallible {
    let search = Search::over([subject("1nfa-wrdhm-long")?, subject("tape-fold")?]);
    let report = search.automata(12).max_states(3).plain_names().jobs(2).report()?;
    assert_eq!((report.findings().len(), report.verdict()), (2, Verdict::Holds));
    let findings = &report.findings()[0];
    let Assessment { status, cases, compared, .. } = findings.evidence().of(Property::Agreement);
    assert!(status == Status::Sampled && cases > 0 && compared.unwrap().most_states == 3);
    assert!(findings.inputs() == 12 && findings.obstacles().is_empty() && !must_stop());
    Ok(())
}

#[test]
fn it_runs_proves_measures_and_fuzzes() -> Fallible {
    let input = Reader::default().parse("0 1 a\n1 0 a\n0\n")?.document;
    let (automaton, theorem_1) = (input.as_automaton().unwrap(), subject("2nfa-wrdtm")?);
    let CheckedRun { run, failures, .. } = Harness::new(&theorem_1, &input)?.run(&[0, 0], 1 << 20);
    assert!(run.unwrap().halted() && failures.is_empty());
    let Decision { proof, .. } = Prover::default().decide(&theorem_1, automaton)?;
    assert!(matches!(proof, Proof::Proved { method: ProofMethod::Frames, .. }));
    assert!(matches!(prove(&Candidate::from(automaton.clone()), automaton)?, Proof::Proved { .. }));

    let mut gauge = Gauge::default();
    gauge.sizes = 2..=3;
    assert_eq!(gauge.measure(&subject("table-update")?, &|| {})?.visits.points.len(), 2);
    let fuzzer = Fuzzer::new(construction("1nfa-dhm").unwrap());
    assert!(fuzzer.run(&fuzzer.mutate(&[], 2_048, 1).unwrap(), &Box::<Counters>::default()));
    assert!(Target::OneWay.failures(b"any bytes", None).is_empty());
    Ok(())
}

#[test]
fn it_uses_the_helpers_of_the_command() {
    assert_eq!((text::grouped(1_000), json::compact(&[1])), ("1,000".into(), "[1]".into()));
    assert_eq!(columns::wrapped(&words::show(&[0], &["a".to_owned()]), "", ""), ["a"]);
    assert_eq!(report::Grid::new(&["head"], [vec!["cell".to_owned()]]).lines().len(), 2);
}
