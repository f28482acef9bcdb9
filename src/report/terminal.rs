//! [`Contents`] as text for a terminal of 80 columns.
//!
//! The text is a list of lines with ANSI colours, as [`terminal_style`](super::terminal_style)
//! describes. Each section is one paragraph. Names come from the user's files, so their
//! invisible characters are spelt out.

use itertools::Itertools;

use super::contents::{Block, Contents, Section};
use super::summary::evidence::evidence_grid;
use super::terminal_style::{bold, headline_lines, join_paragraphs, legend_lines, sentence_lines};
use crate::format::columns::wrapped;
use crate::format::text::escape_invisible;

/// The lines that a terminal of 24 rows shows above its prompt.
const LINES_IN_VIEW: usize = 23;

impl Contents<'_> {
    /// The lines that a command prints, without the details. The headline comes first.
    pub fn lines(&self) -> Vec<String> {
        self.lines_of(self.sections.iter())
    }

    /// As [`Contents::lines`], and then the details.
    pub fn lines_with_details(&self) -> Vec<String> {
        self.lines_of(self.sections.iter().chain(&self.details))
    }

    fn lines_of<'s>(&self, sections: impl Iterator<Item = &'s Section<'s>>) -> Vec<String> {
        let headline = headline_lines(self.verdict, &self.headline);
        let mut opening = headline.clone();
        opening.extend(self.opening.iter().flat_map(Block::lines));

        let mut paragraphs = vec![opening];
        paragraphs.extend(sections.filter_map(section_lines));
        let mut lines = join_paragraphs(&paragraphs);
        // A long report pushes its headline off the top of the terminal. So the headline is
        // repeated at the end, where the user sees it when the command ends.
        if lines.len() > LINES_IN_VIEW {
            lines.push(String::new());
            lines.extend(headline);
        }
        lines
    }
}

/// The title, the blocks and the legend of `section`, or `None` if it has only pictures.
fn section_lines(section: &Section) -> Option<Vec<String>> {
    let body = section.blocks.iter().flat_map(Block::lines).collect_vec();
    if body.is_empty() {
        return None;
    }
    let title = section.title.iter().map(|title| bold(&format!("{}:", escape_invisible(title))));
    let legend = section.legend.iter().flat_map(|legend| legend_lines(legend));
    Some(title.chain(body).chain(legend).collect())
}

impl Block<'_> {
    /// The block as lines of text. A picture has none.
    pub fn lines(&self) -> Vec<String> {
        match self {
            Block::Sentences(sentences) => {
                sentences.iter().flat_map(|sentence| sentence_lines(sentence)).collect()
            }
            Block::List(items) => {
                items.iter().flat_map(|item| wrapped(&escape_invisible(item), "- ", "  ")).collect()
            }
            Block::Facts(facts) => fact_lines(facts),
            Block::Table(grid) => grid.fitted_lines(),
            Block::WideTable(grid) => grid.lines(),
            Block::Preformatted(text) => text.lines().map(str::to_owned).collect(),
            Block::Evidence(findings) => evidence_grid(findings).fitted_lines(),
            Block::Counterexample(shown) => {
                let title = shown.title.iter().map(|title| escape_invisible(title).into_owned());
                title.chain(shown.counterexample.detail_lines()).collect()
            }
            Block::Picture(_) => Vec::new(),
        }
    }
}

/// Lays out the names and the values of `facts` in two columns, which are indented. A long value
/// wraps within its column.
fn fact_lines(facts: &[(String, String)]) -> Vec<String> {
    let name_width = facts.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    let later_indent = format!("  {:name_width$}  ", "");

    let mut lines = Vec::new();
    for (name, value) in facts {
        let first_indent = format!("  {name:name_width$}  ");
        lines.extend(wrapped(&escape_invisible(value), &first_indent, &later_indent));
    }
    lines
}
