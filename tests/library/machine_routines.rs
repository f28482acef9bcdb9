//! Constructions in Rust that start from a Turing machine.

use hennie::{
    Built, Kind, Machine, MachineRoutine, Nfa, Operands, Operation, Property, Routine, Search,
    Status,
};

fn copies() -> MachineRoutine<'static> {
    MachineRoutine::new("copies", |machine| Ok(Built::new(machine.clone(), machine.claims())))
}

#[test]
fn a_copy_is_proved_and_does_not_always_halt() {
    let search = || Search::over([copies().into()]).automata(100);
    let findings = search().all_words().run().unwrap();
    findings.assert_holds();
    assert_eq!(findings.evidence().of(Property::Agreement).status, Status::Proved);

    let findings = search().claim("halting".parse().unwrap()).run().unwrap();
    assert_eq!(findings.counterexamples()[0].property(), Property::Halting);
    assert!(findings.counterexamples()[0].case().input.transitions() <= 2);
}

#[test]
fn the_drawn_machines_are_of_every_sort_and_keep_to_the_options() {
    let cases = Search::over([copies().into()]).automata(100).letters(3).states(5).cases().unwrap();
    let machines: Vec<_> = cases.map(|(input, _)| input.as_machine().unwrap().clone()).collect();
    assert!(machines.iter().all(|it| it.states().len() == 5 && it.alphabet().len() == 3));
    let end_marked = machines.iter().filter(|machine| machine.end_marked()).count();
    assert!((15..=55).contains(&end_marked), "{end_marked}");
}

#[test]
fn a_wrong_automaton_is_archived_and_met_again() {
    let accepts_nothing = MachineRoutine::giving_automata("accepts-nothing", |machine| {
        Ok(Nfa::new(machine.alphabet(), 0))
    });
    let archive = tempfile::tempdir().unwrap();
    let search = |automata| {
        let search = Search::over([accepts_nothing.clone().into()]).archive(archive.path());
        search.automata(automata).run().unwrap()
    };
    let findings = search(100);
    let found = &findings.counterexamples()[0];
    assert_eq!((found.property(), found.case().input.transitions()), (Property::Agreement, 0));
    assert_eq!(search(0).counterexamples()[0].case(), found.case());
}

#[test]
fn a_routine_of_automata_cannot_be_given_machines() {
    let identity = |operands: &Operands| Ok(operands.automata()[0].clone());
    let routine = Routine::of("identity", Kind::WeightReducing, Operation::Identity, identity);
    let error = Search::over([routine.into()]).run().unwrap_err().to_string();
    assert!(error.contains("`MachineRoutine`"), "{error}");
}
