//! Running a drawn line in a folder that has its files, and reading what came of it.

use std::rc::Rc;

use itertools::Itertools;
use serde_json::{Value, json};

use super::line::{Inputs, Line, Subject};
use super::options::offers;
use crate::support::{Desk, EMPTY_LANGUAGE, Output, kth_from_the_end, number};

/// The automaton for all the words that are not one letter long, in each form. With another final
/// state it is a wrong answer.
fn write_automata(desk: &Desk, prefix: &str, last: usize) {
    let moves = [(0, 1), (1, 0), (1, 1)];
    let on_letters = moves.into_iter().cartesian_product(["a", "b"]);
    let states = ["é", "q"];
    let rows = on_letters.clone().map(|((from, to), letter)| [states[from], letter, states[to]]);
    let plain = json!({
        "kind": "1nfa", "alphabet": ["a", "b"], "states": states, "initial": states[0],
        "final": [states[last]], "transitions": rows.collect_vec(),
    })
    .to_string();
    let latin = plain.chars().map(|c| u8::try_from(c).unwrap()).collect_vec();
    let att = on_letters.map(|((from, to), letter)| format!("{from} {to} {letter}\n")).join("");
    let edge = |(from, to)| {
        format!("<transition><from>{from}</from><to>{to}</to><read>a,b</read></transition>")
    };
    let jflap = format!(
        r#"<structure><type>fa</type><automaton><state id="0" name="p"><initial/>{}</state>
        <state id="1" name="q">{}</state>{}</automaton></structure>"#,
        ["<final/>", ""][last],
        ["", "<final/>"][last],
        moves.map(edge).concat(),
    );
    desk.write(&format!("{prefix}plain.json"), &plain)
        .write(&format!("{prefix}latin.json"), latin)
        .write(&format!("{prefix}zero.att"), format!("{att}{last} 2 0\n2\n"))
        .write(&format!("{prefix}commas.jff"), jflap);
}

/// A machine for the same words, which claims this many `visits` and makes one. With another final
/// state it is a wrong answer.
fn machine(last: &str, visits: u64) -> String {
    let moves = [["none", "one"], ["one", "more"], ["more", "more"]];
    let on_letters = moves.into_iter().cartesian_product(["a", "b"]);
    let rows = on_letters.map(|([from, to], letter)| [from, letter, to, "x", "R"]);
    json!({
        "kind": "dtm", "end_marked": false, "alphabet": ["a", "b"], "blank": "_", "initial": "none",
        "final": [last, "more"], "transitions": rows.collect_vec(),
        "claims": {"weight_reducing": true, "visits": visits},
    })
    .to_string()
}

/// Writes the automata, the answers and the commands that any line may name.
pub fn write_shared_files(desk: &Desk) {
    write_automata(desk, "", 0);
    write_automata(desk, "wrong-", 1);
    for copy in 0..4 {
        let below = "below/".repeat(copy / 2);
        desk.write(&format!("folder/{below}{copy}.json"), desk.read("plain.json"));
    }
    let accepts_everything = json!({
        "kind": "dtm", "end_marked": false, "alphabet": ["a", "b"], "blank": "_", "initial": "s",
        "final": ["s"], "transitions": [], "claims": {"agrees_from": 2},
    });
    desk.write("class/late.json", accepts_everything.to_string())
        .write("machine.json", machine("none", 1))
        .write("wrong-machine.json", machine("one", 1))
        .write("boastful.json", machine("none", 0))
        .write("large.json", kth_from_the_end(131))
        .write("nothing.json", EMPTY_LANGUAGE)
        .write("yes.json", "{\"answer\": true}\n")
        .write("words.txt", "ba\n")
        .write("artifact", [7; 24])
        .write("picky.sh", include_str!("picky.sh"))
        .write("operations.py", include_str!("../../fixtures/operations.py"));
}

/// A case in which `construction` is said to disagree with `automaton`, which is JSON, on `word`.
pub fn stored_case(construction: &str, automaton: &str, word: &[&str]) -> Value {
    let automaton: Value = serde_json::from_str(automaton).unwrap();
    json!({"construction": construction, "property": "agreement", "automaton": automaton, "word": word})
}

/// A fresh folder with all that `line` needs.
pub fn desk_for(line: &Line) -> Rc<Desk> {
    let desk = Desk::new();
    write_shared_files(&desk);
    if line.inputs == Inputs::Stored {
        // The empty language is wrong on each long word, and the other wrong subjects on one letter.
        let word: &[&str] = if line.subject == Subject::Nothing { &["a", "b"] } else { &["a"] };
        let case = stored_case(line.subject.name(), &desk.read("plain.json"), word);
        desk.write("stored/below/case.json", case.to_string());
    }
    for earlier in line.preparation() {
        desk.run(&earlier);
    }
    Rc::new(desk)
}

pub struct Run {
    /// The line as it was drawn.
    pub line: Line,
    /// The same with the options for JSON and for the other reports, which is what ran.
    pub whole_line: Line,
    pub desk: Rc<Desk>,
    pub status: i32,
    /// It is null if the line was refused, and for `generate` it is an array of the lines.
    pub json: Value,
}

impl Run {
    /// In a fresh folder.
    pub fn of(line: &Line) -> Run {
        Run::at(&desk_for(line), line)
    }

    /// With every report that the command can write.
    pub fn at(desk: &Rc<Desk>, line: &Line) -> Run {
        let mut whole_line = line.with("--json");
        for (option, file) in
            [("--html", "page.html"), ("--junit", "junit.xml"), ("--observations", "cases.jsonl")]
        {
            // The page of `run` shows one word, so there it is drawn like any other option.
            if offers(line.command, option) && !line.has(option) && line.command != "run" {
                whole_line = whole_line.with(&format!("{option} {file}"));
            }
        }
        let Output { status, stdout, stderr } = desk.run(&whole_line.to_string());
        let was_interrupted = line.subject == Subject::Interrupts && status == 130;
        assert!((0..=3).contains(&status) || was_interrupted, "status {status}: {stderr}");
        let parse =
            |text| serde_json::from_str::<Value>(text).expect("the output is not one document");
        let json = match line.command {
            _ if status == 2 => Value::Null,
            "generate" => stdout.lines().map(parse).collect(),
            _ => parse(&stdout),
        };
        Run { line: line.clone(), whole_line, desk: Rc::clone(desk), status, json }
    }

    /// The same line without `--json`, in a fresh folder.
    pub fn text(&self) -> Output {
        desk_for(&self.line).run(&self.line.to_string())
    }

    /// The content of a file that it may have written. It is empty if there is none.
    pub fn written(&self, file: &str) -> String {
        std::fs::read_to_string(self.desk.path(file)).unwrap_or_default()
    }

    pub fn is_green(&self) -> bool {
        self.status == 0
    }

    pub fn fails(&self) -> bool {
        self.status == 1
    }

    pub fn is_refused(&self) -> bool {
        self.status == 2
    }

    /// What `verify`, `campaign` or `bounds` says of each subject.
    pub fn entries(&self) -> &[Value] {
        self.json["constructions"].as_array().map_or(&[], Vec::as_slice)
    }

    pub fn counts(&self, field: &str) -> impl Iterator<Item = u64> {
        self.entries().iter().filter_map(move |entry| entry[field].as_u64())
    }

    /// How many inputs the whole search has.
    pub fn most_inputs(&self) -> u64 {
        self.line.number("--automata").unwrap().max(self.line.files())
    }

    pub fn finds(&self) -> Vec<&Value> {
        // A command that hung is shown as a case too, but that is no counterexample.
        let is_a_hang =
            |case: &&Value| case["property"] == "halting" && case["expected"] == "an answer";
        objects_with(&self.json, "expected").into_iter().filter(|case| !is_a_hang(case)).collect()
    }

    /// What `run` or `accepts` says of each word, or `replay` of each case.
    pub fn results(&self) -> &[Value] {
        self.json["results"].as_array().map_or(&[], Vec::as_slice)
    }

    /// What `--observations` wrote.
    pub fn cases(&self) -> Vec<Value> {
        self.written("cases.jsonl")
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    /// The automata of those cases, or those that `generate` printed.
    pub fn automata(&self) -> Vec<Value> {
        if self.line.command == "generate" {
            return objects_with(&self.json, "initial").into_iter().cloned().collect();
        }
        let automata = |case: Value| {
            objects_with(&case["arguments"], "initial").into_iter().cloned().collect()
        };
        let inputs = self.cases().into_iter().flat_map::<Vec<_>, _>(automata);
        // The machines of a lemma are not drawn as the options say, and those of `wrdtm` are.
        let takes_machines = self.line.value("--kind").as_deref() == Some("wrdtm");
        inputs.filter(|input| takes_machines || input["kind"] != "dtm").dedup().collect()
    }

    /// Whether it left something undone that the line asks for, by its counts alone.
    pub fn is_unfinished(&self) -> bool {
        let (index, shards) = match self.line.value("--shard").as_deref() {
            Some("0/2") => (0, 2),
            Some(_) => (1, 2),
            None => (0, 1),
        };
        self.entries().iter().filter(|_| self.line.is_a_search()).any(|entry| {
            let is_proved = self.line.has("--all-words")
                || matches!(self.line.subject, Subject::RightAnswer | Subject::WrongAnswer);
            let has_turns = self.line.command == "campaign" && !is_proved;
            let owed = match &entry["enumeration"] {
                Value::Null if has_turns => self.most_inputs(),
                Value::Null => self.line.files(),
                enumeration => number(&enumeration["inputs"]),
            };
            number(&entry["automata"]) < owed.saturating_sub(index).div_ceil(shards)
        })
    }
}

/// The outermost objects in `value` that have this field.
pub fn objects_with<'a>(value: &'a Value, field: &str) -> Vec<&'a Value> {
    match value {
        Value::Object(fields) if fields.contains_key(field) => vec![value],
        Value::Object(fields) => fields.values().flat_map(|v| objects_with(v, field)).collect(),
        Value::Array(items) => items.iter().flat_map(|v| objects_with(v, field)).collect(),
        _ => Vec::new(),
    }
}
