//! The harness's own laws, over drawn command lines.
//!
//! Each law first meets a fixed line, on which it is easy to break, and then drawn ones. The
//! module `cheat` breaks each law on its fixed line, to show that it can fail.
//!
//! ```sh
//! cargo test --test command laws   # a few lines for each law
//! PROPTEST_CASES=1000 PROPTEST_RNG_SEED=$RANDOM cargo test --test command laws   # many fresh ones
//! ```

mod cheat;
mod line;
mod options;
mod planted;
mod run;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner, contextualize_config};
use rstest::rstest;
use serde_json::Value;

use crate::support::{list, number};
use line::{FILES, Inputs, Line, Subject, Truth, lines};
use options::{OPEN_CLAIM, RULES, offers};
use planted::{Flaw, Place, Request, requests};
use run::{Run, desk_for, objects_with};

/// Draws this many `cases`, unless the environment says otherwise.
fn runner(cases: u32) -> TestRunner {
    TestRunner::new(contextualize_config(Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 40,
        max_global_rejects: 10_000,
        max_local_rejects: 1_000_000,
        ..Config::default()
    }))
}

/// Holds `law` on the `known` line and on drawn ones. A line that is refused has no verdict, so it
/// is not counted.
fn for_lines(cases: u32, known: Line, is_relevant: fn(&Line) -> bool, law: fn(&Run)) {
    Some(Run::of(&known)).filter(|run| !run.is_refused()).inspect(law);
    let result =
        runner(cases).run(&lines().prop_filter("it is not relevant", is_relevant), |line| {
            let run = Run::of(&line);
            prop_assume!(!run.is_refused());
            law(&run);
            Ok(())
        });
    result.unwrap_or_else(|failure| panic!("{failure}"));
}

/// Whether its subject lets it go through all its inputs.
fn is_left_to_finish(line: &Line) -> bool {
    line.subject != Subject::Interrupts
}

#[rstest]
#[case::quick(2)]
#[ignore = "long"]
#[case::long(12)]
fn law_1_what_is_wrong_is_never_green_and_what_is_right_never_fails(#[case] lines_drawn: u32) {
    let known = Line::new("verify", Subject::Nothing, Inputs::Large)
        .with("--operation union")
        .with("--max-steps 300000");
    for_lines(
        lines_drawn,
        known,
        |line| line.truth() != Truth::Unknown,
        |run| match run.line.truth() {
            Truth::Wrong => assert!(!run.is_green(), "a wrong subject passed"),
            Truth::Unchecked => assert!(!run.is_green() && !run.fails(), "nothing was checked"),
            _ => assert!(!run.fails(), "a right subject failed"),
        },
    );
}

#[rstest]
#[case::quick(2)]
#[ignore = "long"]
#[case::long(12)]
fn law_2_each_option_is_honoured_or_refused(#[case] lines_drawn: u32) {
    let known = Line::new("prove", Subject::RightAnswer, FILES[0]).with("--operation complement");
    for_lines(
        lines_drawn,
        known,
        |_| true,
        |run| {
            for rule in RULES.iter().filter(|rule| run.whole_line.has(rule.name)) {
                assert!((rule.is_honoured)(run), "{} was ignored", rule.name);
            }
        },
    );
}

#[rstest]
#[case::quick(2)]
#[ignore = "long"]
#[case::long(12)]
fn law_3_unfinished_work_is_never_green(#[case] lines_drawn: u32) {
    let known = Line::new("campaign", Subject::Lemma, Inputs::Generated).with("--shard 0/2");
    for_lines(lines_drawn, known, Line::is_a_search, |run| {
        assert!(!(run.is_unfinished() && run.is_green()), "unfinished work passed");
        if run.line.command != "campaign" {
            return;
        }
        // A campaign that has run out of time can say so only while it runs.
        let is_whole =
            !run.line.has("--shard") && (run.is_green() || !is_left_to_finish(&run.line));
        let strict = if run.line.has("--strict") { "--strict" } else { "" };
        let report = run.desk.run(&format!("report night {strict}"));
        if run.is_unfinished() || !is_whole {
            assert_ne!(report.status, 0, "an unfinished campaign passed");
        } else if run.is_green() {
            assert_eq!(report.status, 0, "a finished campaign did not pass");
        }
    });
}

#[rstest]
#[case::quick(2)]
#[ignore = "long"]
#[case::long(12)]
fn law_4_no_command_contradicts_another(#[case] lines_drawn: u32) {
    let is_relevant = |line: &Line| line.command == "verify" && line.is_repeatable();
    let known = Line::new("verify", Subject::Theorem, Inputs::Generated)
        .with("--states 5")
        .with(&format!("--claim '{OPEN_CLAIM}'"));
    for_lines(lines_drawn, known, is_relevant, |verify| {
        let line = &verify.line;
        let campaign = Run::of(&line.as_command("campaign"));
        assert_eq!(verify.json["verdict"], campaign.json["verdict"], "verify and campaign differ");
        if line.subject == Subject::Theorem && line.number("--states") == Some(5) {
            // Only `verify` looks in this archive, and no automaton with five states is in it.
            let desk = desk_for(line);
            desk.run(&format!("verify -c theorem5 --states 1 --automata 1 --claim '{OPEN_CLAIM}'"));
            assert_eq!(Run::at(&desk, line).json["verdict"], verify.json["verdict"]);
        }

        let mut bare = line.clone();
        bare.options.retain(|option| option.starts_with("--claim"));
        let is_plain = !line.has("--operation");
        if matches!(line.inputs, Inputs::File(..) | Inputs::Machine) && is_plain {
            let proof = Run::of(&bare.as_command("prove"));
            // `prove` gives a machine with `--machine`, which frees the words that it claims.
            assert!(!(proof.is_green() && verify.fails()) || proof.line.has_a_trusted_machine());
            let has_no_automaton = line.inputs == Inputs::Machine;
            if has_no_automaton
                || matches!(line.subject, Subject::RightAnswer | Subject::WrongAnswer)
            {
                assert_eq!(Run::of(&bare).status, proof.status, "verify and prove differ");
            }
            let is_proved = |entry: &Value| entry["evidence"]["agreement"]["status"] == "proved";
            let is_right = verify.entries().iter().any(is_proved);
            assert!(!(is_right && proof.json["property"] == "agreement"));
            if line.subject == Subject::Theorem {
                assert_eq!(proof.status, status_of_its_table(&bare));
            }
            if matches!(line.subject, Subject::Theorem | Subject::Copies) {
                let verdict_of = |command, subject| {
                    Run::of(&Line::new(command, subject, line.inputs)).results()[0]["accepted"]
                        .clone()
                };
                let of_the_oracle = verdict_of("accepts", Subject::Nobody);
                assert_eq!(
                    verdict_of("run", line.subject),
                    of_the_oracle,
                    "run and accepts differ"
                );
            }
        }
        if line.inputs == Inputs::Generated && line.truth() == Truth::Right && is_plain {
            assert!(!Run::of(&bare.as_command("bounds")).fails());
        }
    });
}

/// What `prove` says of the table that `convert` writes.
fn status_of_its_table(line: &Line) -> i32 {
    let (desk, (file, reading)) = (desk_for(line), line.given());
    let subject = line.subject_options();
    desk.run(&format!("convert {file} {reading} {subject} --no-counters -o table.json"));
    let claims = line.options.join(" ");
    desk.run(&format!("prove {file} {reading} --machine table.json {claims}")).status
}

#[rstest]
#[case::quick(2)]
#[ignore = "long"]
#[case::long(12)]
fn law_5_no_way_of_running_turns_a_failure_into_a_pass(#[case] lines_drawn: u32) {
    let is_relevant = |line: &Line| {
        let stops_early = ["--shard", "--time", "--until-quiet", "--fail-fast"];
        line.command == "campaign"
            && line.is_repeatable()
            && !stops_early.iter().any(|option| line.has(option))
    };
    let known = Line::new("campaign", Subject::Lemma, Inputs::Generated);
    for_lines(lines_drawn, known, is_relevant, |whole| {
        let totals = |report: &Value| {
            let entry = &report["constructions"][0];
            [&report["verdict"], &entry["automata"], &entry["failed"]].map(Value::to_string)
        };
        let other = Run::of(&whole.line.with("--jobs 2 --memory 0 --every-step"));
        assert_eq!(
            totals(&other.json),
            totals(&whole.json),
            "the way of running changed the totals"
        );

        let desk = desk_for(&whole.line);
        Run::at(&desk, &whole.line.with("--automata 1"));
        assert_eq!(totals(&Run::at(&desk, &whole.line).json), totals(&whole.json));

        std::fs::rename(other.desk.path("night"), whole.desk.path("again")).unwrap();
        whole.desk.run("report night again").refuses(&["the same cases"]);

        for shard in 0..2 {
            let part = Run::of(&whole.line.with(&format!("--shard {shard}/2")));
            std::fs::rename(part.desk.path("night"), desk.path(&format!("part-{shard}"))).unwrap();
        }
        let sum = serde_json::from_str(&desk.run("report part-0 part-1 --json").stdout).unwrap();
        assert_eq!(totals(&sum), totals(&whole.json));
    });
}

#[rstest]
#[case::quick(2)]
#[ignore = "long"]
#[case::long(12)]
fn law_6_a_failure_comes_again_where_it_belongs(#[case] lines_drawn: u32) {
    let is_relevant = |line: &Line| {
        // `replay` prints no such line, and `report` does not know the user's command.
        let has_repeats = match line.command {
            "replay" => false,
            "report" => !line.subject.is_a_command(),
            _ => true,
        };
        has_repeats && line.truth() != Truth::Right && line.is_repeatable()
    };
    let known = Line::new("verify", Subject::WrongAnswer, FILES[1]);
    for_lines(lines_drawn, known, is_relevant, |run| {
        let in_json = run.finds().into_iter().map(|find| find["repeat"].as_str().unwrap().into());
        for repeat in in_json.chain(printed_repeat(&run.text().stdout)).collect::<Vec<String>>() {
            assert_eq!(run.desk.shell(&repeat).status, 1, "it did not fail again: {repeat}");
        }
        if run.line.command != "verify" || !run.fails() {
            return;
        }
        // With no time for anything new, only a stored case can fail.
        let again = |line: &Line| Run::at(&run.desk, &line.with("--until-quiet 0s")).fails();
        let sizes = ["--states", "--max-states", "--letters", "--exhaustive"];
        let mut line = run.line.without(&sizes);
        // A construction's case is shrunk, so it is no longer the given file, and could only be
        // drawn. It may still have the file's names and letters, which these options would rule
        // out.
        let has_a_fixed_input = line.has("--against") || line.subject_options().is_empty();
        if line.files() > 0 && !has_a_fixed_input && line.number("--attempts") != Some(0) {
            line = line.without(&["--plain-names", "--max-letters"]);
            line.inputs = Inputs::Generated;
        }
        assert!(again(&line));
        assert!(line.files() > 0 || !again(&line.with("--states 40")));
    });
}

/// The first `repeat` line of a report's text.
fn printed_repeat(text: &str) -> Option<String> {
    let (_, rest) = text.split_once("\n  repeat ")?;
    rest.lines().next().map(str::to_owned)
}

#[rstest]
#[case::quick(2)]
#[ignore = "long"]
#[case::long(12)]
fn law_7_every_report_tells_the_same_verdict(#[case] lines_drawn: u32) {
    let is_relevant = |line: &Line| line.subject != Subject::Nobody && line.is_repeatable();
    let known = Line::new("prove", Subject::LateAnswer, FILES[0]);
    for_lines(lines_drawn, known, is_relevant, |run| {
        assert_eq!(run.text().status, run.status, "the status depends on --json");
        assert_the_reports_match(run.status, &run.json, &run.written("junit.xml"));
        if !run.line.has_a_report() && run.line.command != "prove" {
            return;
        }
        let judged = objects_with(&run.json, "verdict").pop().unwrap();
        let verdict = match judged["verdict"].as_str().unwrap() {
            "proved" => "holds",
            "refuted" => "fails",
            verdict => verdict,
        };
        let (text, page, junit) =
            (run.text(), run.desk.read("page.html"), run.desk.read("junit.xml"));
        assert_eq!(run.fails(), verdict == "fails");
        // A machine's file also goes to two lemmas. Nobody has named those, so only `--strict` asks
        // for them to be decided.
        let may_leave_lemmas = run.line.subject == Subject::KeepsItsClaims
            && !run.line.has("--strict")
            && run.entries().first().is_some_and(|own_claims| own_claims["verdict"] == "holds");
        assert!(verdict == "holds" || !run.is_green() || may_leave_lemmas);
        // A machine's file has several subjects, and one may be undecided beside one that fails.
        let has_an_undecided_subject =
            verdict == "undecided" || run.entries().iter().any(|it| it["verdict"] == "undecided");
        assert_eq!(junit.contains("<skipped"), has_an_undecided_subject);

        let headline = text.stdout.split("\n\n").next().unwrap().replace('\n', " ");
        let says = |words: &[&str]| words.iter().any(|word| headline.contains(word));
        assert_eq!(says(&["Found", "refuted"]), verdict == "fails", "{headline}");
        assert!(verdict != "undecided" || says(&["undecided"]), "{headline}");
        let is_unfinished = verdict == "holds" && !run.is_green();
        let colour = if is_unfinished { "undecided" } else { verdict };
        assert!(page.contains(&format!("<h1 data-verdict=\"{colour}\"")));

        for report in [&text.stdout, &page, &junit, &run.json.to_string()] {
            assert!(!is_unfinished || report.contains("unfinished"), "{report}");
            let is_proved = judged.to_string().contains(r#""proved""#) && verdict == "holds";
            if run.line.subject == Subject::LateAnswer && is_proved {
                assert!(["length 2", "agrees_from"].iter().any(|words| report.contains(words)));
            }
        }
        for entry in run.entries().iter().filter(|_| verdict == "holds") {
            for size in entry["sizes"].as_object().unwrap().values() {
                let is_claimed = entry["evidence"]["visit-bound"]["status"] != "not-claimed";
                let (visits, claimed) = (&size["max_visits"], &size["claimed_visits"]);
                assert!(!is_claimed || number(visits) <= number(claimed), "{size}");
            }
            assert!(list(&entry["counterexamples"]).is_empty());
        }
    });
}

/// The JSON and the JUnit report must be as green as `status` is. `junit` is empty if there is
/// none.
fn assert_the_reports_match(status: i32, json: &Value, junit: &str) {
    if status != 1 {
        assert_eq!(json["unfinished"] == true, status != 0, "the JSON differs");
    }
    if !junit.is_empty() {
        assert_eq!(junit.contains("<failure"), status == 1, "the JUnit report differs");
        assert_eq!(
            junit.contains("<error"),
            json["unfinished"] == true,
            "the JUnit report differs"
        );
    }
}

#[rstest]
#[case::quick(2)]
#[ignore = "long"]
#[case::long(40)]
fn law_8_one_wrong_item_among_those_asked_for_is_never_green(#[case] requests_drawn: u32) {
    let law = |request: &Request| {
        let (desk, line) = request.set_up(false);
        desk.run(&line).ends_with(0);

        let (desk, line) = request.set_up(true);
        let junit =
            if offers(request.place.command(), "--junit") { "--junit junit.xml" } else { "" };
        let output = desk.run(&format!("{line} --json {junit}"));
        assert_ne!(output.status, 0, "a planted item passed: hennie {line}");
        // A line that is refused outright has no reports.
        if output.stdout.is_empty() {
            output.ends_with(2);
            return;
        }
        let json = serde_json::from_str(&output.stdout).unwrap();
        let junit = std::fs::read_to_string(desk.path("junit.xml")).unwrap_or_default();
        assert_the_reports_match(output.status, &json, &junit);
        if request.place.command() == "campaign" && !matches!(request.place, Place::Archive(_)) {
            assert_ne!(desk.run("report night").status, 0, "the campaign forgot a planted item");
        }
    };
    law(&Request {
        place: Place::Folder("verify"),
        flaw: Flaw::Command("skip"),
        depths: vec![0, 2, 1],
        position: 1,
        options: Vec::new(),
    });
    let result = runner(requests_drawn).run(&requests(), |request| {
        law(&request);
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
}
