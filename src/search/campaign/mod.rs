//! A *campaign* is a search whose progress is kept in a folder, so that it can be stopped, resumed,
//! split into shards and added up.
//!
//! That works because input number i depends only on the plan and on i. So the plan, the number of
//! inputs that are done and the findings so far are all that must be saved. A process that is
//! killed loses only the work since its last save, and counts nothing twice.
//!
//! | file | its job |
//! |---|---|
//! | `folder` | It has the type [`Campaign`], and saves and loads its progress. |
//! | `migrate` | It reads the progress that earlier releases saved. |
//! | `run` | It starts or resumes the search in a folder. |
//! | `lock` | It keeps a second process out of that folder. |
//! | `resume` | It checks that the options agree with those that the campaign began with. |
//! | `sum` | It adds folders up into one report, and finds missing shards. |
//! | `unsaved_cases` | It adds to that report the failures that were found after the last save. |
//! | `error` | It has the errors of all the above. |

mod error;
mod folder;
mod lock;
mod migrate;
mod resume;
mod run;
mod sum;
mod unsaved_cases;

pub(crate) use error::CampaignError;
pub use folder::Campaign;
