//! Reads each shape of file at one size and at ten times that, and then input past each limit:
//! `cargo bench --bench readers`. Time and memory should grow as the file does.

use std::time::Instant;

use hennie::Document;
use itertools::Itertools;

#[global_allocator]
static ALLOCATOR: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

/// Writes a file of about this many lines or transitions.
type Shape = fn(usize) -> String;

fn each(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

fn att(count: usize) -> String {
    each(count, |q| format!("{q}\t{}\ts{}\n", q + 1, q % 100))
}

fn epsilon_chain(count: usize) -> String {
    each(count, |q| format!("{q} {} <eps>\n", q + 1)) + &format!("{count} 0 a\n0\n")
}

fn epsilon_chain_with_letters(count: usize) -> String {
    each(count, |q| format!("{q} {} <eps>\n{q} {q} a\n", q + 1))
}

fn json(count: usize, states: usize, quote: &str) -> String {
    let name = |q: usize| format!("{quote}{}{quote}", q % states);
    let (names, rows) = (
        (0..states).map(name).join(","),
        (0..count).map(|q| format!("[{},0,{}]", name(q), name(q / states + q))).join(","),
    );
    format!(
        r#"{{"kind":"1nfa","alphabet":[0],"states":[{names}],"initial":0,"final":[],"transitions":[{rows}]}}"#
    )
}

fn machine(count: usize) -> String {
    let rows = (0..count).map(|q| format!(r#"["q{q}","a","q{}","x","R"]"#, q + 1)).join(",");
    format!(
        r#"{{"kind":"dtm","end_marked":false,"alphabet":["a"],"blank":"_","initial":"q0","final":[],"transitions":[{rows}]}}"#
    )
}

fn jflap(count: usize) -> String {
    let part = |q| {
        format!(
            r#"<state id="{}"/><transition><from>{q}</from><to>{}</to><read>a</read></transition>"#,
            q + 1,
            q + 1
        )
    };
    format!(
        r#"<structure><type>fa</type><state id="0"><initial/></state>{}</structure>"#,
        each(count, part)
    )
}

fn mata(count: usize) -> String {
    format!(
        "@NFA-explicit\n%Initial q0\n%Final q0\n{}",
        each(count, |q| format!("q{q} s{} q{}\n", q % 100, q + 1))
    )
}

fn alphabet_lines(count: usize) -> String {
    format!("@NFA\n{}", each(count, |letter| format!("%Alphabet s{letter}\n")))
}

fn minterms(count: usize) -> String {
    let minterm = |value: usize| {
        (0..16).map(|bit| format!("{}a{bit}", ["!", ""][(value * 7) >> bit & 1])).join(" & ")
    };
    format!("@NFA-bits\n{}", each(count, |value| format!("p {} p\n", minterm(value))))
}

/// Two numbers of this many bits are equal, with their variables in the worst order.
fn wide_formula(bits: usize) -> String {
    let equal = (10..10 + bits)
        .map(|bit| format!("(a{bit} & a{0} | !a{bit} & !a{0})", bit + bits))
        .join(" & ");
    format!("@NFA-bits\np {equal} p\n{}", each(8, |bit| format!("p a{bit} p\n")))
}

/// The seconds and the mebibytes of the best of some tries, and whether the file was read.
fn read(text: &str, tries: usize) -> (f64, f64, bool) {
    let once = |_| {
        ALLOCATOR.reset_peak_usage();
        let start = Instant::now();
        let is_read = text.parse::<Document>().is_ok();
        (start.elapsed().as_secs_f64(), f64::from(ALLOCATOR.peak_usage_as_mb()), is_read)
    };
    (0..tries).map(once).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
}

fn main() {
    let ordinary: [(&str, Shape, usize); 9] = [
        ("AT&T", att, 50_000),
        ("a chain of ε-moves", epsilon_chain, 50_000),
        ("JSON", |count| json(count, count / 10, "\""), 50_000),
        ("JSON with numbers for names", |count| json(count, count / 10, ""), 50_000),
        ("a machine in JSON", machine, 50_000),
        ("JFLAP", jflap, 20_000),
        ("Mata", mata, 50_000),
        ("repeated %Alphabet lines", alphabet_lines, 50_000),
        ("minterms", minterms, 900),
    ];
    println!("| file | bytes | time | memory |\n|---|--:|--:|--:|");
    for (name, shape, size) in ordinary {
        let [small, large] = [size, 10 * size].map(|size| {
            let text = shape(size);
            let (seconds, memory, is_read) = read(&text, 3);
            assert!(is_read, "{name}");
            [text.len() as f64, seconds, memory]
        });
        println!(
            "| {name} | {} |",
            large
                .iter()
                .zip(small)
                .map(|(large, small)| format!("{:.1}", large / small))
                .join(" | ")
        );
    }

    let outsize: [(&str, Shape, usize); 8] = [
        ("a wide formula and 512 classes", wide_formula, 18),
        ("a formula too wide to hold", wide_formula, 40),
        ("too many minterms", minterms, 60_000),
        ("ε-moves with a quadratic result", epsilon_chain_with_letters, 100_000),
        ("too many states", att, 5_000_000),
        ("too many numbers", |count| json(count, 10, ""), 15_000_000),
        ("numbers just within the limit", |count| json(count, 900_000, ""), 4_600_000),
        (
            "too many operators",
            |count| format!("@NFA-bits\np {}a1 p", "!".repeat(count)),
            100_000_000,
        ),
    ];
    println!("\n| file | read | seconds | MiB |\n|---|---|--:|--:|");
    for (name, shape, size) in outsize {
        let (seconds, memory, is_read) = read(&shape(size), 1);
        println!("| {name} | {is_read} | {seconds:.1} | {memory:.0} |");
    }
}
