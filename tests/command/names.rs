//! Users' names stay text wherever they are shown.

use serde_json::{Value, json};

use crate::support::{Desk, list};

const HOSTILE: [&str; 3] = [
    "</pre><script>alert(1)</script>",
    "\"'`$(touch owned)\\ ]]> &amp;",
    "\u{1b}[31m\u{0}\u{9b}\u{202e}\n状態",
];

fn desk_with_hostile_names() -> Desk {
    let ([p, q, r], letter) = (HOSTILE, HOSTILE.concat());
    let automaton = json!({
        "kind": "1nfa", "alphabet": [letter], "states": [p, q, r], "initial": p, "final": [q],
        "transitions": [[p, letter, p], [q, letter, p], [q, letter, q], [r, letter, r]],
    });
    let desk = Desk::new();
    desk.write("a.json", automaton.to_string());
    desk
}

#[track_caller]
fn assert_no_control_characters(text: &str) {
    assert!(!text.contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202e}'), "{text:?}");
}

#[test]
fn in_the_terminal_and_in_markup() {
    let desk = desk_with_hostile_names();
    let mut verify =
        desk.command("verify a.json -c 1nfa-undirected --attempts 0 --html r.html --junit j.xml");
    let text = String::from_utf8(
        verify.env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR").output().unwrap().stdout,
    )
    .unwrap();
    assert!(
        text.contains("\\u{1b}[31m\\u{0}")
            && text.contains("状態")
            && !text.contains("\u{1b}[31m\u{0}"),
        "{text}"
    );
    assert_no_control_characters(
        &desk.run("verify a.json -c 1nfa-undirected --attempts 0 --json").stdout,
    );

    desk.write("markup.att", "0 1 <script>&\n")
        .run("run markup.att -c 1nfa-dhm '<script>&' --svg d.svg --html run.html")
        .ends_with(0);
    for file in ["r.html", "j.xml", "d.svg", "run.html"] {
        let markup = desk.read(file);
        assert_no_control_characters(&markup);
        let own_scripts = usize::from(file.ends_with(".html"));
        assert!(markup.contains("&#60;script&#62;"), "{file}");
        assert_eq!(markup.matches("<script").count(), own_scripts, "{file}");
    }
}

#[test]
fn in_exports() {
    let desk = desk_with_hostile_names();
    desk.run("convert a.json -o a.dot").ends_with(0);
    assert!(desk.read("a.dot").contains(r#"label="\"'`$(touch owned)\\ ]]> &amp;amp;"]"#));
    assert_no_control_characters(&desk.read("a.dot"));
    desk.run("convert a.json -o a.jff").refuses(&["single printable characters"]);

    desk.write("odd.att", "0 1 <\n1 2 λ\n2 3 ,\n3 4 [\n4\n")
        .run("convert odd.att -o odd.jff")
        .ends_with(0);
    assert_eq!(desk.verdicts("accepts odd.jff '<λ,[' '<,['"), [true, false]);
}

#[test]
fn a_machines_own_names_avoid_the_letters() {
    let desk = Desk::new();
    desk.write("a.att", "0 1 _\n1 0 t0\n0\n")
        .run("convert a.att -c 2nfa-wrdtm --no-counters -o m.json")
        .ends_with(0);
    assert_eq!(desk.json("prove a.att --machine m.json", 0)["verdict"], "proved");
}

#[cfg(unix)]
#[test]
fn in_the_commands_that_are_printed() {
    let desk = desk_with_hostile_names();
    desk.write("taken", "");
    for archive in ["taken/inside", "'-a $(touch owned)'"] {
        let report: Value = desk
            .json(&format!("verify a.json -c 1nfa-undirected --attempts 0 --archive={archive}"), 1);
        let repeat =
            list(&report["constructions"][0]["counterexamples"])[0]["repeat"].as_str().unwrap();
        assert_no_control_characters(repeat);
        let script = format!("hennie() {{ \"$0\" \"$@\"; }}; {repeat}");
        let repeated = std::process::Command::new("sh")
            .args(["-c", &script, env!("CARGO_BIN_EXE_hennie")])
            .current_dir(desk.path("."))
            .output();
        assert_eq!(repeated.unwrap().status.code(), Some(1));
        assert!(!desk.path("owned").exists());
    }
}
