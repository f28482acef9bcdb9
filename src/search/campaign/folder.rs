//! The type [`Campaign`], and how its progress is saved in its folder and loaded again.
//!
//! | in the folder | what it is |
//! |---|---|
//! | `campaign.json` | The search's [`Progress`]. Each save replaces the whole file atomically. |
//! | `counterexamples/` | The archive of counterexamples, unless the search names another. |
//! | `lock` | The file that a running process locks. See [`lock`](super::lock). |

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use super::migrate;
use crate::counterexample::{Archive, Counterexample};
use crate::format::{FormatError, Limits, Reader, json, write_atomically};
use crate::model::Kind;
use crate::search::{InputOptions, Progress};

/// The name of the file that holds a campaign's progress.
pub(super) const STATE_FILE: &str = "campaign.json";

/// The reader for files that a campaign wrote itself. It lifts the limits on size, since the inputs
/// in those files have passed whatever limits they were first read under.
pub(super) static READER_OF_OWN_FILES: LazyLock<Reader> = LazyLock::new(|| {
    let limits = Limits {
        file_size: usize::MAX,
        word_length: usize::MAX,
        ..Limits::NO_STATE_OR_TABLE_LIMIT
    };
    Reader { limits, ..Reader::default() }
});

/// A folder that keeps the progress of a [`Search`](crate::Search), so that the search can be
/// stopped and resumed.
///
/// ```
/// use hennie::{Campaign, Search, subject};
///
/// # let scratch = tempfile::tempdir()?;
/// # let folder = scratch.path();
/// let campaign = Campaign::new(folder);
/// campaign.run(Search::over([subject("tape-fold")?]).seed(7).automata(10))?;
/// // The subject and the seed come from the folder. The first ten inputs are not checked again.
/// let report = campaign.run(Search::over([]).automata(25))?;
/// assert_eq!((report.seeds(), report.findings()[0].inputs()), (&[7][..], 25));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Campaign {
    folder: PathBuf,
}

impl Campaign {
    /// The campaign in `folder`, which need not exist. Nothing is read or written yet.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Campaign { folder: folder.into() }
    }

    pub(crate) fn folder(&self) -> &Path {
        &self.folder
    }

    /// The folder to which the campaign's counterexamples go, unless its search names another.
    pub(crate) fn archive(&self) -> PathBuf {
        self.folder.join("counterexamples")
    }

    /// The file that holds the campaign's progress.
    pub(crate) fn state_file(&self) -> PathBuf {
        self.folder.join(STATE_FILE)
    }

    /// Whether a campaign has been started in the folder.
    pub(crate) fn exists(&self) -> bool {
        self.state_file().exists()
    }

    /// The `--kind` that the campaign was started with. It is `None` if that option was not given,
    /// or if there is no progress that can be loaded.
    pub(crate) fn kind(&self) -> Option<Kind> {
        match self.load() {
            Ok(Some(progress)) => progress.plan.inputs.kind,
            Ok(None) | Err(_) => None,
        }
    }

    /// The progress that was last saved, or `None` if no campaign has been started in the folder.
    /// Saves are atomic, so this needs no lock. A file in an earlier format is migrated as it is
    /// read.
    pub(super) fn load(&self) -> Result<Option<Progress>, FormatError> {
        if !self.exists() {
            return Ok(None);
        }
        let file = self.state_file();
        let text = READER_OF_OWN_FILES.read_text(&file)?;
        let mut progress = migrate::read(&text, &READER_OF_OWN_FILES.limits)
            .map_err(|error| error.in_file(&file))?;
        check_sizes(&progress.plan.inputs).map_err(|error| error.in_file(&file))?;

        let archive = Archive::new(self.archive());
        for subject in &mut progress.subjects {
            let findings = &mut subject.findings;
            // This flag is not stored. It says that the findings are those of a campaign.
            findings.is_resumable = true;
            // How many of the planned inputs are still to be checked is not stored. Setting their
            // number again computes that.
            findings.checklist.set_planned_inputs(findings.checklist.inputs_planned);
            for counterexample in &mut findings.counterexamples {
                counterexample.file = find_file_of(counterexample, &archive);
            }
        }
        Ok(Some(progress))
    }

    /// Replaces the saved progress with `progress`. The caller must have the folder's lock.
    pub(super) fn save(&self, progress: &Progress) -> Result<(), FormatError> {
        let file = self.state_file();
        write_atomically(&file, |out| json::write_pretty(out, progress)).map_err(|error| {
            FormatError::new(format!("cannot save the progress: {error}. The last save is intact"))
                .in_file(&file)
        })
    }
}

/// Refuses stored `options` that ask for 0 states or 0 letters. The methods of `Search` never set
/// such a size, but a damaged or edited file may have one.
fn check_sizes(options: &InputOptions) -> Result<(), FormatError> {
    let sizes = [options.states, options.max_states, options.letters, options.max_letters];
    if sizes.contains(&Some(0)) {
        let error = FormatError::new("an automaton has at least one state and one letter");
        // `"recipe"` is the key under which the plan is stored.
        return Err(error.at("recipe"));
    }
    Ok(())
}

/// The file that holds a loaded `counterexample`, or `None` if that file is gone.
///
/// The campaign's folder may have been moved, or be reached from another working directory. So the
/// campaign's own `archive` is tried first, and only then the path that was stored.
fn find_file_of(counterexample: &Counterexample, archive: &Archive) -> Option<PathBuf> {
    let in_own_archive = archive.path_of(counterexample);
    if in_own_archive.exists() {
        return Some(in_own_archive);
    }
    counterexample.file.clone().filter(|stored_path| stored_path.exists())
}
