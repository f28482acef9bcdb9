//! The AT&T text format: `from to symbol` for one-way automata, with a direction added for two-way ones.

use super::sketch::Sketch;
use super::text::excerpt;
use super::{FormatError, Limits, Reading};
use crate::automaton::{Direction, State};

pub(super) fn read(text: &str, limits: &Limits) -> Result<Reading, FormatError> {
    let mut file = Att { sketch: Sketch::new(limits), two_way: None };
    file.sketch.initial = vec![file.sketch.state("0")?];
    for (number, line) in
        (1..).zip(text.lines()).filter(|(_, line)| !line.trim_start().starts_with('#'))
    {
        let fields: Vec<_> = line.split_whitespace().take(5).collect();
        file.line(&fields).map_err(|error| error.at_line(number))?;
    }
    file.sketch.two_way = file.two_way == Some(true);
    file.sketch.finish()
}

struct Att<'a> {
    sketch: Sketch<'a>,
    /// Whether the transitions so far have a direction.
    two_way: Option<bool>,
}

impl Att<'_> {
    fn line(&mut self, fields: &[&str]) -> Result<(), FormatError> {
        match *fields {
            [] => Ok(()),
            [state] => self.state(state).map(|state| self.sketch.finals.push(state)),
            [from, to, symbol] => self.transition(from, to, symbol, None),
            [from, to, symbol, direction] => self.transition(from, to, symbol, Some(direction)),
            _ => Err(FormatError::new(
                "expected `from to symbol direction`, `from to symbol` or one final state; weights are not read",
            )),
        }
    }

    fn transition(
        &mut self,
        from: &str,
        to: &str,
        symbol: &str,
        direction: Option<&str>,
    ) -> Result<(), FormatError> {
        let (from, to) = (self.state(from)?, self.state(to)?);
        if *self.two_way.get_or_insert(direction.is_some()) != direction.is_some() {
            return Err(FormatError::new("some transitions have a direction and others have none"));
        }
        if ["<eps>", "<epsilon>", "@0@", "@_EPSILON_SYMBOL_@"]
            .iter()
            .any(|name| name.eq_ignore_ascii_case(symbol))
        {
            return match direction {
                None => self.sketch.add_silent(from, None, to),
                Some(_) => Err(FormatError::new(
                    "a two-way automaton has no ε-moves; write a stay move S for each symbol",
                )),
            };
        }
        let letter = self.sketch.letter(symbol)?;
        match direction.unwrap_or("R") {
            "R" | "r" => self.sketch.add(from, letter, Direction::Right, to),
            "L" | "l" => self.sketch.add(from, letter, Direction::Left, to),
            "S" | "s" => self.sketch.add_silent(from, Some(letter), to),
            other => Err(FormatError::new(format!(
                "the direction {} is not L, R or S; transducers and weights are not read",
                excerpt(other)
            ))),
        }
    }

    fn state(&mut self, field: &str) -> Result<State, FormatError> {
        let number: u64 = field.parse().map_err(|_| {
            FormatError::new(format!("the state {} is not a number", excerpt(field)))
        })?;
        self.sketch.state(&number.to_string())
    }
}
