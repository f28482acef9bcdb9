//! A whole web page: its header, its sections, and the style sheet and the script that it embeds so
//! as to be a single file.

use askama::Template;
use base64::Engine;
use itertools::Itertools;
use sha2::{Digest, Sha256};

use super::blocks::BlockRenderer;
use crate::format::text::{escape_invisible, shortened}; // The template calls these.
use crate::report::contents::{Block, Contents, Message, Section};
use crate::search::Report;

/// The size that a page may reach by adding players, which let the user step through runs. The
/// players are cut short to fit, so as to keep the page under the 2 MB that
/// `tests/command/pages.rs` allows.
const MAX_PAGE_BYTES: usize = 1_950_000;

/// The most characters that a page shows of a note, a warning or an error, which may quote a word
/// of any length.
const MAX_MESSAGE_CHARACTERS: usize = 1_000;

/// How many messages a page shows before it folds the others away, to keep the verdicts in view.
const MESSAGES_IN_VIEW: usize = 3;

/// The CSS of every page.
const STYLE: &str = include_str!("../../../templates/page.css");

/// The JavaScript of every page, which plays recorded runs back.
const SCRIPT: &str = concat!(
    include_str!("../../../templates/player/recording.js"),
    include_str!("../../../templates/player/regions.js"),
    include_str!("../../../templates/player/tape.js"),
    include_str!("../../../templates/player/tables.js"),
    include_str!("../../../templates/player/player.js"),
);

/// What a page's result came from, such as the command that was run, as pairs of a name and a
/// value. A terminal needs none of this, since its user has just typed that command.
pub(crate) type PageOrigin = Vec<(&'static str, String)>;

/// The whole page. It displays as an HTML document.
#[derive(Template)]
#[template(path = "page.html")]
struct Page<'a> {
    contents: &'a Contents<'a>,
    origin: &'a PageOrigin,
    /// The markup of each block below the headline.
    opening: Vec<String>,
    /// Each section or detail, with the markup of each of its blocks.
    sections: Vec<(&'a Section<'a>, Vec<String>)>,
}

impl Contents<'_> {
    /// Renders the contents as a web page, which also says what their `origin` is.
    pub fn to_html(&self, origin: &PageOrigin) -> String {
        // The page is rendered twice. The first time shows how many bytes are left for the players.
        let bytes_without_players = self.render(origin, 0).len();
        self.render(origin, MAX_PAGE_BYTES.saturating_sub(bytes_without_players))
    }

    fn render(&self, origin: &PageOrigin, bytes_for_players: usize) -> String {
        let sections = self.sections.iter().chain(&self.details);
        let all_blocks = self.opening.iter().chain(sections.clone().flat_map(|it| &it.blocks));
        let mut renderer = BlockRenderer::new(all_blocks, bytes_for_players);
        let mut render_all =
            |blocks: &[Block]| blocks.iter().map(|it| renderer.render(it)).collect();

        let opening = render_all(&self.opening);
        let sections = sections.map(|section| (section, render_all(&section.blocks))).collect();
        Page { contents: self, origin, opening, sections }.to_string()
    }
}

impl Report {
    /// The page that `--html` writes. It is one file, and needs no network.
    pub fn to_html(&self) -> String {
        let outside_subject = None;
        self.contents(outside_subject).to_html(&self.origin())
    }

    /// Where the report's inputs came from, and its seeds.
    pub(crate) fn origin(&self) -> PageOrigin {
        vec![("automata", self.sources().join(", ")), ("seed", self.seeds().iter().join(", "))]
    }
}

/// The Content Security Policy of every page.
///
/// A page shows names from the user's files. The policy has the browser fetch nothing, and run no
/// script but [`SCRIPT`], which it recognizes by its hash.
fn content_security_policy() -> String {
    // A browser turns each line ending into a line feed before it hashes the script.
    let hash = Sha256::digest(SCRIPT.replace("\r\n", "\n"));
    let hash = base64::engine::general_purpose::STANDARD.encode(hash);
    format!(
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-{hash}'"
    )
}
