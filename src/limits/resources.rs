use std::cell::RefCell;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::budget::{MemoryBudget, SMALL_BYTES};
use crate::error::{Error, Result};

type Observer = dyn Fn(Progress) + Send + Sync;

thread_local! {
    static OF_THREAD: RefCell<Resources> = RefCell::default();
}

/// The memory budget, progress callback and cancel token of a long computation.
///
/// Threads come from the current rayon pool: the global one, which `RAYON_NUM_THREADS` sizes, or
/// your own inside `ThreadPool::install`.
///
/// ```
/// use hypocode::limits::{CancelToken, MemoryBudget, Resources};
///
/// let token = CancelToken::new();
/// let resources = Resources::new()
///     .memory_budget(MemoryBudget::from_mebibytes(8192))
///     .on_progress(|progress| eprintln!("{}: {}", progress.stage(), progress.done()))
///     .cancel_token(token.clone());
/// ```
#[derive(Clone, Default)]
pub struct Resources {
    budget: MemoryBudget,
    observer: Option<Arc<Observer>>,
    token: CancelToken,
}

impl Resources {
    /// The default budget, no progress reports and no cancelling.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the most memory that tables may take.
    #[must_use]
    pub fn memory_budget(self, budget: MemoryBudget) -> Self {
        Self { budget, ..self }
    }

    /// Calls `observer` as work is done.
    ///
    /// The calls can come from any thread. Within a stage they come one at a time, and their counts
    /// never fall. The observer may be slow, or use rayon itself: the other threads work on
    /// meanwhile, and the next call includes their steps.
    #[must_use]
    pub fn on_progress(self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self {
            observer: Some(Arc::new(observer)),
            ..self
        }
    }

    /// Ends the work soon after `token` is cancelled.
    ///
    /// A simulation or a search returns what it has so far. Other work returns
    /// [`Error::Cancelled`].
    #[must_use]
    pub fn cancel_token(self, token: CancelToken) -> Self {
        Self { token, ..self }
    }

    pub(crate) fn budget(&self) -> MemoryBudget {
        self.budget
    }

    /// Those that [`Stage::lend`] has given this thread, or the default ones.
    pub(crate) fn lent() -> Self {
        OF_THREAD.with_borrow(Self::clone)
    }

    /// The resources for a result of `bytes` from a finished model. A small one needs no room and
    /// takes no time, so it is given even after a cancel.
    pub(crate) fn if_large(&self, bytes: f64) -> Self {
        if bytes > SMALL_BYTES {
            self.clone()
        } else {
            Self::new()
        }
    }

    /// The resources for a result to keep, for later questions. They call the observer only while the
    /// user holds it too, since a program may wait for it to be dropped.
    pub(crate) fn for_later(&self) -> Self {
        let Some(observer) = self.observer.as_ref().map(Arc::downgrade) else {
            return self.clone();
        };
        self.clone().on_progress(move |progress| {
            if let Some(observer) = observer.upgrade() {
                observer(progress);
            }
        })
    }

    /// The resources for a step that runs while tables of `bytes` are kept.
    pub(crate) fn holding(&self, bytes: f64) -> Self {
        self.clone().memory_budget(self.budget.holding(bytes))
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.token.is_cancelled()
    }

    pub(crate) fn check_cancelled(&self) -> Result<()> {
        if self.is_cancelled() {
            Err(Error::Cancelled)
        } else {
            Ok(())
        }
    }

    /// Opens a stage of `total` steps.
    pub(crate) fn stage(&self, name: &'static str, total: u64) -> Stage<'_> {
        let stage = Stage {
            resources: self,
            name,
            total,
            count: Mutex::default(),
        };
        stage.advance(0);
        stage
    }
}

impl fmt::Debug for Resources {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Resources");
        fields
            .field("budget", &self.budget)
            .field("token", &self.token)
            .finish_non_exhaustive()
    }
}

/// A switch that ends a computation from another thread or a callback. Clones share the switch.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not yet cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks all work that holds this token to end.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// How far one stage of a computation has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Progress {
    stage: &'static str,
    done: u64,
    total: u64,
}

impl Progress {
    /// A few words on the work in hand, for display.
    pub fn stage(&self) -> &'static str {
        self.stage
    }

    /// The steps finished: trials in a simulation, evaluations in a search.
    pub fn done(&self) -> u64 {
        self.done
    }

    /// The most steps that the stage will take.
    pub fn total(&self) -> u64 {
        self.total
    }
}

/// Counts the steps of one stage, from any number of threads.
pub(crate) struct Stage<'a> {
    resources: &'a Resources,
    name: &'static str,
    total: u64,
    count: Mutex<Count>,
}

#[derive(Default)]
struct Count {
    done: u64,
    /// Whether a thread is calling the observer. It will also report the steps added meanwhile.
    is_being_reported: bool,
}

impl Stage<'_> {
    /// No thread waits for the observer, since the observer may be waiting for that thread.
    pub(crate) fn advance(&self, steps: u64) {
        let Some(observer) = &self.resources.observer else {
            return;
        };
        let mut count = self.count();
        count.done += steps;
        if count.is_being_reported {
            return;
        }
        count.is_being_reported = true;
        while count.is_being_reported {
            let done = count.done;
            drop(count);
            observer(Progress {
                stage: self.name,
                done,
                total: self.total,
            });
            count = self.count();
            count.is_being_reported = count.done > done;
        }
    }

    fn count(&self) -> MutexGuard<'_, Count> {
        self.count.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn budget(&self) -> MemoryBudget {
        self.resources.budget
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.resources.is_cancelled()
    }

    pub(crate) fn check_cancelled(&self) -> Result<()> {
        self.resources.check_cancelled()
    }

    /// Runs an encoder or a decider, whose traits take no resources, so that a slow step inside it can
    /// find them in [`Resources::lent`].
    pub(crate) fn lend(&self, work: &mut dyn FnMut() -> Result<()>) -> Result<()> {
        let outer = OF_THREAD.replace(self.resources.clone());
        // A user's panic must not leave a cancelled token with a thread of the pool.
        let result = catch_unwind(AssertUnwindSafe(work));
        OF_THREAD.set(outer);
        result.unwrap_or_else(|panic| resume_unwind(panic))
    }

    /// Advances, for work that has no partial result to return when it is cancelled.
    pub(crate) fn try_advance(&self, steps: u64) -> Result<()> {
        self.advance(steps);
        self.check_cancelled()
    }
}
