//! Running a drawn line in a folder that has its files, and reading what came of it.

use std::rc::Rc;

use itertools::Itertools;
use serde_json::{Value, json};

use super::line::{Line, Subject};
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

pub fn desk() -> Rc<Desk> {
    let desk = Desk::new();
    write_automata(&desk, "", 0);
    write_automata(&desk, "wrong-", 1);
    for copy in 0..4 {
        desk.write(&format!("folder/{copy}.json"), desk.read("plain.json"));
    }
    let accepts_everything = json!({
        "kind": "dtm", "end_marked": false, "alphabet": ["a", "b"], "blank": "_", "initial": "s",
        "final": ["s"], "transitions": [], "claims": {"agrees_from": 2},
    });
    desk.write("class/late.json", accepts_everything.to_string())
        .write("large.json", kth_from_the_end(131))
        .write("nothing.json", EMPTY_LANGUAGE)
        .write("yes.json", "{\"answer\": true}\n")
        .write("operations.py", include_str!("../../fixtures/operations.py"));
    Rc::new(desk)
}

pub struct Run {
    pub line: Line,
    pub desk: Rc<Desk>,
    pub status: i32,
    /// It is null if the line was refused.
    pub json: Value,
}

impl Run {
    /// In a fresh folder.
    pub fn of(line: &Line) -> Run {
        Run::at(&desk(), line)
    }

    /// With every report that the command can write.
    pub fn at(desk: &Rc<Desk>, line: &Line) -> Run {
        let outputs = ["--html page.html", "--junit junit.xml", "--observations cases.jsonl"];
        let is_offered = |output: &&str| offers(line.command, output.split(' ').next().unwrap());
        let outputs = outputs.into_iter().filter(is_offered).join(" ");
        let Output { status, stdout, stderr } = desk.run(&format!("{line} --json {outputs}"));
        let was_interrupted = line.subject == Subject::Interrupts && status == 130;
        assert!((0..=3).contains(&status) || was_interrupted, "status {status}: {stderr}");
        let json = if status == 2 { Value::Null } else { serde_json::from_str(&stdout).unwrap() };
        Run { line: line.clone(), desk: Rc::clone(desk), status, json }
    }

    /// The same line without `--json`, in a fresh folder.
    pub fn text(&self) -> Output {
        desk().run(&self.line.to_string())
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
        objects_with(&self.json, "expected")
    }

    /// What `--observations` wrote.
    pub fn cases(&self) -> Vec<Value> {
        let lines = std::fs::read_to_string(self.desk.path("cases.jsonl")).unwrap_or_default();
        lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The automata of those cases.
    pub fn automata(&self) -> Vec<Value> {
        let automata = |case: Value| {
            objects_with(&case["arguments"], "initial").into_iter().cloned().collect()
        };
        let inputs = self.cases().into_iter().flat_map::<Vec<_>, _>(automata);
        inputs.filter(|input| input["kind"] != "dtm").dedup().collect()
    }

    /// Whether it left something undone that the line asks for, by its counts alone.
    pub fn is_unfinished(&self) -> bool {
        let (index, shards) = match self.line.value("--shard").as_deref() {
            Some("0/2") => (0, 2),
            Some(_) => (1, 2),
            None => (0, 1),
        };
        self.entries().iter().filter(|_| self.line.is_a_search()).any(|entry| {
            let has_turns = self.line.command == "campaign" && !self.line.has("--all-words");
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
