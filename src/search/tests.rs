use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use super::{Recipe, Task};
use crate::check::Subject;

/// The one test that `scripts/mutants` runs, so it uses nothing but the search and its properties.
#[test]
fn every_sound_subject_holds_and_every_refuted_one_fails() {
    let recipe = Recipe { max_steps: 8_000_000, ..Recipe::new(1) };
    let tasks: Vec<_> =
        Subject::all().map(|subject| Task::new(subject, &recipe).unwrap()).collect();
    let refuted: Vec<_> = tasks.iter().map(|_| AtomicBool::new(false)).collect();
    // Subjects take turns, so that a fault in any one shows early.
    let inputs: Vec<_> = (0..1_000)
        .flat_map(|index| (0..tasks.len()).map(move |task| (task, index)))
        .filter(|&(task, index)| {
            index
                < tasks[task].subject.defaults().1
                    / if tasks[task].subject.is_refuted() { 1 } else { 8 }
        })
        .collect();
    let next = AtomicUsize::new(0);
    let work = || {
        while let Some(&(number, index)) = inputs.get(next.fetch_add(1, Ordering::Relaxed)) {
            let subject = tasks[number].subject;
            if refuted[number].load(Ordering::Relaxed) {
                continue;
            }
            let checked = tasks[number].check(index, false, &|| false).unwrap();
            let wrong = checked.failures.iter().find(|(_, failure)| {
                !subject.is_refuted() || failure.property != crate::Property::Agreement
            });
            if wrong.is_some() || checked.tally.skipped > checked.tally.cases {
                next.store(inputs.len(), Ordering::Relaxed);
                panic!(
                    "{} on input {index}: {wrong:?}, {} skipped",
                    subject.name(),
                    checked.tally.skipped
                );
            }
            refuted[number].fetch_or(!checked.failures.is_empty(), Ordering::Relaxed);
        }
    };
    std::thread::scope(|scope| {
        scope.spawn(work);
        work();
    });
    for (task, refuted) in tasks.iter().zip(refuted) {
        assert_eq!(refuted.into_inner(), task.subject.is_refuted(), "{}", task.subject.name());
    }
}
