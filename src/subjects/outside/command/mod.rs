//! A construction in any language: a child process that answers each automaton with one line.
//!
//! What goes wrong on one input costs that input alone. A crash is a counterexample, and a slow answer
//! is skipped. Only a command that can answer nothing at all ends the search.

mod child;
mod timeout_policy;

use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::Response;
use crate::construction::{BuildError, Built, Construction, Profile};
use crate::format::Reader;
use crate::format::json::{self, Reply};
use crate::format::text::excerpt;
use crate::format::words::WordReader;
use crate::model::{Automaton, Direction, Document, Draft, Kind, Operand, Scanned, locked};
use crate::tuning;
use child::{ChildProcess, NoReplyReason};
use timeout_policy::TimeoutPolicy;

/// The construction that a shell command computes: `--command CMD`.
///
/// The command reads one automaton to a line, and answers each with a machine or an automaton on a
/// line. It is started when it is first needed, once for each worker, and again after a crash or a
/// slow answer. It is killed when this value is dropped, or this process ends.
pub(crate) struct CommandConstruction {
    line: String,
    kind: Kind,
    timeout: Duration,
    reader: Reader,
    /// A worker takes a child for one automaton, and starts one only if none is idle.
    idle: Mutex<Vec<ChildProcess>>,
    patience: Mutex<TimeoutPolicy>,
    /// Whether it answers any of the simplest automata. That is found out when it first goes wrong.
    works_at_all: OnceLock<Result<(), BuildError>>,
}

impl CommandConstruction {
    /// Its name in reports and archives.
    pub const NAME: &'static str = "command";

    /// `line` goes to the shell, and is sent automata of this kind.
    pub fn new(line: &str, kind: Kind) -> Self {
        CommandConstruction {
            line: line.to_owned(),
            kind,
            timeout: Duration::from_secs(10),
            reader: Reader::default(),
            idle: Mutex::default(),
            patience: Mutex::default(),
            works_at_all: OnceLock::new(),
        }
    }

    /// How long it may take over one automaton. The default is 10 seconds.
    #[must_use]
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = timeout;
        self
    }

    /// How its answers are read.
    #[must_use]
    pub fn reader(mut self, reader: Reader) -> Self {
        self.reader = reader;
        self
    }

    fn failed(&self, what: impl std::fmt::Display) -> BuildError {
        BuildError::Failed(format!("the command `{}` {what}", self.line))
    }

    fn start(&self) -> Result<ChildProcess, BuildError> {
        ChildProcess::start(&self.line, self.reader.limits.file_size)
            .map_err(|error| self.failed(format!("could not start: {error}")))
    }

    /// For an automaton or for operands.
    pub(super) fn answer(&self, input: &Document) -> Result<Built, BuildError> {
        let is_small = tuning::timeout_means_a_hang(input);
        let Some(wait) = locked(&self.patience).with(input.states(), is_small, self.timeout) else {
            return Err(BuildError::TooLarge(
                "the command was always too slow at this size".to_owned(),
            ));
        };
        let built = self.ask_any_child(input, wait);
        if matches!(built, Err(BuildError::Crashed { .. } | BuildError::TooSlow(_))) {
            self.works_at_all.get_or_init(|| self.check_that_it_works_at_all(input)).clone()?;
        }
        built
    }

    /// Sends one input and reads the answer. A child that is in no state to go on is dropped, and so
    /// killed.
    fn ask(
        &self,
        mut child: ChildProcess,
        input: &Document,
        wait: Duration,
    ) -> Result<Built, BuildError> {
        let crashed =
            |child: &ChildProcess, what: String| BuildError::crashed(what, &child.last_remarks());
        let start = Instant::now();
        let line =
            child.ask(json::document_as_sent(input), wait).map_err(|silence| match silence {
                NoReplyReason::Stopped => {
                    BuildError::TooLarge("it was stopped before it answered".to_owned())
                }
                NoReplyReason::TooSlow => {
                    locked(&self.patience)
                        .note_timeout(input.states(), tuning::timeout_means_a_hang(input));
                    let wait = Duration::from_millis(wait.as_millis() as u64);
                    BuildError::TooSlow(format!(
                        "no answer within {}",
                        humantime::format_duration(wait)
                    ))
                }
                NoReplyReason::Ended(None) => {
                    crashed(&child, "it closed its output without answering".to_owned())
                }
                NoReplyReason::Ended(Some(status)) => {
                    crashed(&child, format!("it ended without answering ({status})"))
                }
            })?;
        locked(&self.patience).note_answer(input.states(), start.elapsed());

        let reply =
            self.reader.decode(&line).and_then(|text| json::read_reply(&text, &self.reader.limits));
        let built = match reply {
            Ok(Reply::Machine(table)) => Built::from_table_over(&table, input.alphabet())
                .map_err(|error| crashed(&child, format!("it answered wrongly: {error}"))),
            Ok(Reply::Automaton(answer, claims)) => Ok(Built {
                claims_without_counters: claims,
                ..Built::from_answer(*answer, input.alphabet())
            }),
            Ok(Reply::YesOrNo(true, _)) => Response::Yes.built(input),
            Ok(Reply::YesOrNo(false, word)) => {
                let word = word
                    .map(|names| WordReader::new(input, self.reader.limits).parse_names(&names));
                let word = word.transpose().map_err(|error| {
                    if error.is_about_a_limit() {
                        BuildError::from(error)
                    } else {
                        crashed(&child, format!("its word is wrong: {error}"))
                    }
                });
                word.and_then(|word| Response::No(word).built(input))
            }
            Ok(Reply::Skip(why)) => {
                Err(BuildError::TooLarge(format!("the command skipped it: {why}")))
            }
            Ok(Reply::Error(what)) => {
                Err(crashed(&child, format!("it answered with an error: {what}")))
            }
            Err(error) if error.is_about_a_limit() => {
                return Err(BuildError::TooLarge(format!("in the command's answer, {error}")));
            }
            Err(error) => {
                let what = format!(
                    "it answered {}, which is no machine or automaton: {error}",
                    opening(&line)
                );
                return Err(crashed(&child, what));
            }
        };
        child.pass_on_remarks();
        locked(&self.idle).push(child);
        built?.in_answer_to(input)
    }

    /// A crash counts only on a process that nothing earlier can have damaged.
    fn ask_any_child(&self, input: &Document, wait: Duration) -> Result<Built, BuildError> {
        let idle = locked(&self.idle).pop();
        let Some(child) = idle else { return self.ask(self.start()?, input, wait) };
        if let Some(line) = child.stray_line() {
            let advice = "print anything else to standard error";
            return Err(self.failed(format!(
                "wrote {}, which answers no automaton; {advice}",
                opening(&line)
            )));
        }
        let crash = match self.ask(child, input, wait) {
            Err(crash @ BuildError::Crashed { .. }) => crash,
            other => return other,
        };
        self.ask(self.start()?, input, wait)?;
        Err(self.failed(format!(
            "went wrong on an automaton that a fresh process of it then answered. It must answer line \
             after line, each on its own merits. The first time, {crash}"
        )))
    }

    fn check_that_it_works_at_all(&self, like: &Document) -> Result<(), BuildError> {
        let mut complaints = Vec::new();
        for input in &simplest(like) {
            let complaint = match self.ask(self.start()?, input, self.timeout) {
                Ok(_) | Err(BuildError::TooLarge(_)) => return Ok(()),
                Err(BuildError::TooSlow(why)) => format!(
                    "it gave {why}; it must end each answer with a newline and flush, and if it is just slow, raise --command-timeout"
                ),
                Err(other) => other.to_string(),
            };
            complaints.push(format!(
                "{complaint}\nThat simplest automaton was: {}",
                json::document_as_sent(input)
            ));
        }
        Err(self.failed(format!("fails on even the simplest automaton: {}", complaints[0])))
    }
}

/// The start of a line, for a message.
fn opening(line: &[u8]) -> String {
    excerpt(&String::from_utf8_lossy(line[..line.len().min(256)].trim_ascii()))
}

/// Two simplest inputs: one accepts all words, and one a single letter. A routine may have a fault on
/// either of them alone.
fn simplest(like: &Document) -> [Document; 2] {
    [1, 2].map(|n| {
        let mut draft = Draft::new(false, n, 1);
        draft.finals[n - 1] = true;
        draft.add(0, Scanned::Letter(0), Direction::Right, n - 1);
        let automaton = draft.finish();
        let Some(operands) = like.as_operands() else {
            let is_two_way = like.as_automaton().is_some_and(Automaton::is_two_way);
            return if is_two_way { automaton.to_two_way() } else { automaton }.into();
        };
        let operand = match operands.list[0] {
            Operand::OneWay(_) => automaton.into(),
            Operand::TwoWay(_) => automaton.to_two_way().into(),
            Operand::Expression(..) => {
                Operand::of_expression(["a*", "a"][n - 1].parse().expect("it is one"), &[])
            }
        };
        operands
            .with_operands(vec![operand; operands.list.len()])
            .expect("they are of one form")
            .into()
    })
}

impl Construction for CommandConstruction {
    fn name(&self) -> &str {
        CommandConstruction::NAME
    }

    fn kind(&self) -> Kind {
        self.kind
    }

    fn profile(&self) -> Profile {
        Profile {
            identity: Some(self.line.clone()),
            ..Profile::of_automata(self.name(), self.kind)
        }
    }

    fn build(&self, automaton: &Automaton) -> Result<Built, BuildError> {
        self.answer(&automaton.clone().into())
    }
}

impl Drop for CommandConstruction {
    fn drop(&mut self) {
        let children = locked(&self.idle).drain(..).collect_vec();
        std::thread::scope(|scope| {
            for child in children {
                scope.spawn(|| child.dismiss());
            }
        });
    }
}
