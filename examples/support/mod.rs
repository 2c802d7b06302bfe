//! What the command-line examples share.

#![allow(dead_code, reason = "each example uses a part")]

pub mod code_name;
pub mod encoder_name;
pub mod scheme_arguments;
pub mod trials;

use std::io::{ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

use hypocode::Error;
use hypocode::limits::{CancelToken, MemoryBudget, Progress, Resources};
use indicatif::{ProgressBar, ProgressStyle};

/// The shell's code for a program ended by Ctrl-C.
const INTERRUPTED: i32 = 130;

#[derive(clap::Args)]
pub struct Machine {
    /// The most memory for tables, in MiB
    #[arg(long, value_name = "MIB", default_value_t = 2048)]
    memory: u64,
}

impl Machine {
    pub fn budget(&self) -> MemoryBudget {
        MemoryBudget::from_mebibytes(self.memory)
    }

    pub fn resources(&self) -> Resources {
        resources(self.budget())
    }
}

/// Shows a progress bar on a terminal. Ctrl-C cancels the work, and a second one quits.
pub fn resources(budget: MemoryBudget) -> Resources {
    let token = CancelToken::new();
    let interrupt = token.clone();
    // Without the handler Ctrl-C simply quits, so its failure is no reason to stop.
    let _ = ctrlc::set_handler(move || match interrupt.is_cancelled() {
        true => std::process::exit(INTERRUPTED),
        false => interrupt.cancel(),
    });
    Resources::new()
        .memory_budget(budget)
        .cancel_token(token)
        .on_progress(show)
}

static BAR: std::sync::LazyLock<ProgressBar> = std::sync::LazyLock::new(|| {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}% {eta}");
    ProgressBar::no_length().with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
});

fn show(progress: Progress) {
    if progress.done() == 0 {
        BAR.reset();
        BAR.set_message(progress.stage());
        BAR.set_length(progress.total());
    }
    BAR.set_position(progress.done());
}

/// Refuses a file that has no folder before the work, and not after it.
pub fn check_folder_of(path: &Path) -> hypocode::Result<()> {
    match path.parent() {
        Some(folder) if !Path::new(".").join(folder).is_dir() => Err(Error::custom(format!(
            "cannot write {}: there is no folder {}; create it first",
            path.display(),
            folder.display()
        ))),
        _ => Ok(()),
    }
}

/// Refuses a figure that could not be written, before the work.
#[cfg(feature = "plot")]
pub fn check_figure_path(path: &Path) -> hypocode::Result<()> {
    check_folder_of(path)?;
    hypocode::plot::Figure::check_format(path)
}

/// Puts the library's advice on work that is too large in terms of a program's `flags`.
pub fn advise(flags: &str) -> impl Fn(Error) -> Error {
    move |error| match error {
        Error::OverBudget {
            larger_budget_helps: true,
            ..
        } => Error::custom(format!("{error} (use --memory MIB, or {flags})")),
        Error::OverBudget { .. } | Error::LimitExceeded { .. } => {
            Error::custom(format!("{error} (use {flags})"))
        }
        _ => error,
    }
}

/// Writes to stdout. A reader that has seen enough, such as `head`, is not an error.
pub fn print(text: &str) -> hypocode::Result<()> {
    BAR.finish_and_clear();
    let mut stdout = std::io::stdout();
    match stdout
        .write_all(text.as_bytes())
        .and_then(|()| stdout.flush())
    {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Error::custom(format!("cannot write the results: {cause}")))
        }
        _ => Ok(()),
    }
}

pub fn exit(result: hypocode::Result<()>) -> ExitCode {
    BAR.finish_and_clear();
    result.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
