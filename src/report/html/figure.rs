//! An automaton, an expression or a machine as one figure of a page.
//!
//! The figure is a drawing where one can be made and read. An expression is shown as its text,
//! since its author never drew an automaton for it. So is anything that is too large to draw.

use askama::Template;
use itertools::Itertools;

use crate::counterexample::{answer_name, describe_input};
use crate::format::svg::SvgDrawing;
use crate::format::text::{LONGEST_NAME, shortened};
use crate::model::{Answer, Document, Letter, Operand};
use crate::oracle;

/// The most characters of an expression that a figure shows.
const LONGEST_EXPRESSION: usize = 2_000;

/// A drawing or a text of an automaton, an expression or a machine, with its caption. It displays
/// as an HTML `<figure>`.
#[derive(Template)]
#[template(path = "figure.html")]
pub(super) struct Figure {
    caption: String,
    body: FigureBody,
}

enum FigureBody {
    Drawing(Box<SvgDrawing>),
    /// The text of one expression, or of each operand of an operation.
    Expressions(Vec<String>),
    /// Lines of text, such as a table of transitions.
    Text(String),
}

impl Figure {
    /// The figure of a subject's `input`, which is called the solution if an answer `is_graded`
    /// against it.
    pub fn of_input(input: &Document, is_graded: bool) -> Self {
        let operands = input.as_operands().map_or(&[][..], |operands| &operands.as_sent);
        let body = FigureBody::of(input, operands);
        let caption = match (&body, input) {
            _ if is_graded => "The solution",
            (_, Document::Machine(_)) => "The given machine",
            (FigureBody::Expressions(_), _) => "The given expression",
            _ => "The given automaton",
        };
        Figure { caption: caption.to_owned(), body }
    }

    /// The figure of the `answer` that a subject gave. If some run of it on `word` never ends, the
    /// drawing shows that loop.
    pub fn of_answer(answer: &Answer, word: &[Letter], is_graded: bool) -> Self {
        let mut caption = answer_name(answer, is_graded);
        let document = Document::from(answer.output.clone());
        let body = match FigureBody::of(&document, &[answer.as_its_author_wrote_it()]) {
            FigureBody::Drawing(drawing) => {
                let cycle = oracle::loop_on(answer.operand(), word).unwrap_or_default();
                if !cycle.is_empty() {
                    caption += ", with its endless loop on this word in red";
                }
                let states = cycle.iter().map(|configuration| configuration.state);
                FigureBody::Drawing(Box::new(drawing.emphasizing_path(states)))
            }
            text => text,
        };
        Figure { caption, body }
    }
}

impl FigureBody {
    /// Shows `document`. If that is an operation, it has these `operands`.
    fn of(document: &Document, operands: &[Operand]) -> Self {
        let expressions = operands.iter().filter_map(Operand::as_expression);
        let texts = expressions.map(|it| shortened(&it.text, LONGEST_EXPRESSION).into_owned());
        let texts = texts.collect_vec();
        if !texts.is_empty() && texts.len() == operands.len() {
            return FigureBody::Expressions(texts);
        }
        if let Some(drawing) = SvgDrawing::of(document) {
            return FigureBody::Drawing(Box::new(drawing));
        }

        // The caption already says whether the document is a solution.
        let is_graded = false;
        let lines = describe_input(document, is_graded);
        let text = lines.iter().map(|line| shortened(line, LONGEST_NAME)).join("\n");
        FigureBody::Text(text.trim_start().to_owned())
    }
}
