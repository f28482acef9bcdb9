//! The markup of each sort of [`Block`].
//!
//! Most blocks are small. But a counterexample and a run each have a *player*, with which the
//! reader steps through the run, and that takes as many bytes as it is given. So the blocks of a
//! page are rendered in order by one [`BlockRenderer`], which shares the page's spare bytes out
//! among them.

use askama::Template;

use super::counterexample_view::CounterexampleView;
use super::evidence_view::EvidenceView;
use super::feature_curve::FeatureCurvePlot;
use super::plot::Plot;
use crate::format::text::{escape_invisible, shortened}; // The templates call these.
use crate::report::contents::{Block, Picture};
use crate::report::grid::Grid;

/// The most characters that a table shows in one cell, which may hold a word of any length.
const MAX_CELL_CHARACTERS: usize = 400;

/// Renders the blocks of one page, from the first to the last.
pub(super) struct BlockRenderer {
    /// The bytes that the players which are still to come may take together.
    free_bytes: usize,
    /// How many blocks with a player are still to come.
    players_left: usize,
    /// How many counterexamples have been rendered.
    counterexamples: usize,
}

impl BlockRenderer {
    /// A renderer for a page with these `blocks`, whose players may take `free_bytes` together.
    pub fn new<'a>(blocks: impl Iterator<Item = &'a Block<'a>>, free_bytes: usize) -> Self {
        let with_a_player = blocks.filter(|block| {
            matches!(block, Block::Counterexample(_) | Block::Picture(Picture::Run(_)))
        });
        BlockRenderer { free_bytes, players_left: with_a_player.count(), counterexamples: 0 }
    }

    /// The markup of the page's next `block`.
    pub fn render(&mut self, block: &Block) -> String {
        match block {
            Block::Sentences(sentences) => TextView::Sentences(sentences).to_string(),
            Block::List(items) => TextView::List(items).to_string(),
            Block::Facts(facts) => TextView::Facts(facts).to_string(),
            Block::Preformatted(text) => TextView::Preformatted(text).to_string(),
            Block::Table(grid) | Block::WideTable(grid) => TableView::of(grid).to_string(),
            Block::Evidence(subjects) => EvidenceView::of(subjects).to_string(),
            Block::Counterexample(shown) => {
                self.counterexamples += 1;
                let mut view = CounterexampleView::new(self.counterexamples, shown);
                let used_bytes = view.add_visual(self.next_share());
                self.free_bytes -= used_bytes;
                view.to_string()
            }
            Block::Picture(picture) => self.render_picture(picture),
        }
    }

    fn render_picture(&mut self, picture: &Picture) -> String {
        match picture {
            Picture::Growth(growths) => {
                PlotsView { plots: growths.iter().flat_map(Plot::of_growth).collect() }.to_string()
            }
            Picture::Visits(subjects) => {
                PlotsView { plots: subjects.iter().filter_map(Plot::of_findings).collect() }
                    .to_string()
            }
            Picture::Features(discovery) => FeatureCurvePlot::of(discovery).to_string(),
            Picture::Run(run) => {
                let player = run.render_player(self.next_share());
                self.free_bytes -= player.as_ref().map_or(0, String::len);
                RunView { player }.to_string()
            }
        }
    }

    /// The bytes that the next player may take, which is an equal share of those that are still
    /// free. So whatever one player does not use goes to the players after it.
    fn next_share(&mut self) -> usize {
        let share = self.free_bytes / self.players_left;
        self.players_left -= 1;
        share
    }
}

/// A block that is only text.
#[derive(Template)]
#[template(path = "text.html")]
enum TextView<'a> {
    Sentences(&'a [String]),
    List(&'a [String]),
    Facts(&'a [(String, String)]),
    Preformatted(&'a str),
}

#[derive(Template)]
#[template(path = "table.html")]
struct TableView<'a> {
    grid: &'a Grid,
    /// Whether each column is aligned to the right. Finding that out reads the whole column, so it
    /// is done once and not for each cell.
    is_aligned_right: Vec<bool>,
}

impl<'a> TableView<'a> {
    fn of(grid: &'a Grid) -> Self {
        let columns = 0..grid.header.len();
        let is_aligned_right = columns.map(|column| grid.is_aligned_right(column)).collect();
        TableView { grid, is_aligned_right }
    }
}

/// Some plots of growth, with their legend. It displays as nothing if there are none.
#[derive(Template)]
#[template(path = "plots.html")]
struct PlotsView<'a> {
    plots: Vec<Plot<'a>>,
}

impl PlotsView<'_> {
    fn has_a_claim(&self) -> bool {
        self.plots.iter().any(|plot| !plot.claims.is_empty())
    }
}

/// A run that the user asked to see, as with `hennie run`. The run of a counterexample is part of
/// a [`CounterexampleView`].
#[derive(Template)]
#[template(path = "run.html")]
struct RunView {
    /// The markup of the player, or `None` if not even one step fits on the page.
    player: Option<String>,
}
