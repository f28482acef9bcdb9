//! Reading the text format of the automata library Mata, and its forerunner VTF.
//!
//! ```text
//! @NFA-explicit          @NFA-bits
//! %Initial p             %Initial p
//! %Final q               %Final q
//! p a q                  p (a1 & !a2) q
//! ```
//!
//! A file has one *section*, which starts with a line `@…`. A line that starts with `%` gives the
//! value of a *key*. Any other line is a transition. In an *explicit* section, a transition names
//! its symbols. In a section over *bits*, a symbol gives each of some variables a truth value, and
//! a transition has a Boolean formula that says which symbols it reads.
//!
//! A key may come after the transitions that it bears on, so the file is read in two passes:
//!
//! | file | its job |
//! |---|---|
//! | [`declarations`] | The first pass, which finds all that must be known before a transition. |
//! | [`reader`] | The second pass, which reads the transitions and the initial and final states. |
//! | [`tokens`] | Splitting lines into tokens, for both passes. |
//! | [`transition`] | Splitting the tokens of a transition into its parts, for both passes. |
//! | [`formula`] | Parsing and evaluating a Boolean formula. |
//! | [`state_set`] | What a formula in `%Initial` or `%Final` means as a set of states. |
//! | [`symbols`] | What a formula in an explicit transition means as a list of symbols. |
//! | [`bdd`] | What a formula means as a set of symbols over bits. |
//! | [`bits`], [`classes`] | Grouping the symbols over bits into the automaton's letters. |

mod bdd;
mod bits;
mod classes;
mod declarations;
mod formula;
mod reader;
mod state_set;
mod symbols;
mod tokens;
mod transition;

use super::{FormatError, ParsedFile, Reader};
use declarations::MataDeclarations;
use reader::MataReader;
use tokens::for_each_line;

/// Reads the automaton in `text`. It is converted to one initial state and no ε-move, except for
/// what `reader.kept_extensions` keeps.
pub(super) fn read(text: &str, reader: &Reader) -> Result<ParsedFile, FormatError> {
    let limits = &reader.limits;
    let declarations = MataDeclarations::read(text, limits)?;
    let mut mata_reader = MataReader::new(declarations, limits)?;
    for_each_line(text, limits, |tokens| mata_reader.read_line(tokens))?;
    mata_reader.finish(reader.kept_extensions)
}
