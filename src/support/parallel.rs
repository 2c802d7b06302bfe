//! Shares tasks among the threads of the current rayon pool.
//!
//! Rayon's parallel iterators compile their whole scheduler again for each closure, which is slow
//! to build. Here it is compiled once, and `inline(never)` keeps it so. Threads take tasks from an
//! ordinary iterator, under a lock, so a task should be worth some microseconds: hand out
//! `chunks_mut`, never single entries.

use std::cell::Cell;
use std::ops::AddAssign;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use crate::error::Result;

thread_local! {
    static IS_ALONE: Cell<bool> = const { Cell::new(false) };
}

/// The number of threads that may work at once.
#[inline(never)]
pub(crate) fn thread_count() -> usize {
    if IS_ALONE.get() {
        1
    } else {
        rayon::current_num_threads()
    }
}

/// Lets only so many threads at a time do some work, for which each needs a large table.
pub(crate) struct Turns(Vec<Mutex<()>>);

impl Turns {
    /// With more turns than this, no thread waits.
    const MAX: usize = 1 << 10;

    pub(crate) fn new(count: usize) -> Self {
        Self(
            (0..count.clamp(1, Self::MAX))
                .map(|_| Mutex::new(()))
                .collect(),
        )
    }

    pub(crate) fn take<R>(&self, work: impl FnOnce() -> R) -> R {
        if self.0.len() >= thread_count() {
            return work();
        }
        let _turn = lock(&self.0[rayon::current_thread_index().unwrap_or(0) % self.0.len()]);
        // A thread that shared this work would take other tasks meanwhile, and could wait for itself.
        IS_ALONE.set(true);
        let result = work();
        IS_ALONE.set(false);
        result
    }
}

/// Does `work` on each task, in any order.
pub(crate) fn for_each<T>(tasks: impl Iterator<Item = T> + Send, work: impl Fn(T) + Sync) {
    let most_tasks = tasks.size_hint().1;
    let queue = Mutex::new(tasks);
    repeat_on_threads(most_tasks, &|| next_task(&queue).map(&work).is_some());
}

/// [`for_each`] for work that can fail. No task starts after an error.
pub(crate) fn try_for_each<T>(
    tasks: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> Result<()> + Sync,
) -> Result<()> {
    let most_tasks = tasks.size_hint().1;
    let queue = Mutex::new(tasks);
    repeat_until_error(most_tasks, &|| next_task(&queue).map(&work))
}

fn next_task<I: Iterator>(queue: &Mutex<I>) -> Option<I::Item> {
    lock(queue).next()
}

/// Each thread repeats `step` until it has no task to give, or until any thread's step fails.
#[inline(never)]
fn repeat_until_error(
    most_tasks: Option<usize>,
    step: &(dyn Fn() -> Option<Result<()>> + Sync),
) -> Result<()> {
    let first_error = OnceLock::new();
    repeat_on_threads(most_tasks, &|| {
        if first_error.get().is_some() {
            return false;
        }
        match step() {
            Some(Ok(())) => true,
            Some(Err(error)) => {
                first_error.get_or_init(|| error);
                false
            }
            None => false,
        }
    });
    first_error.into_inner().map_or(Ok(()), Err)
}

/// Each thread repeats `step` for as long as it returns `true`.
#[inline(never)]
fn repeat_on_threads(most_tasks: Option<usize>, step: &(dyn Fn() -> bool + Sync)) {
    let count = thread_count().min(most_tasks.unwrap_or(usize::MAX));
    on_threads(count, &|| while step() {});
}

/// The result of `work` for each task, in the tasks' order.
pub(crate) fn map<T, R: Send>(
    tasks: impl ExactSizeIterator<Item = T> + Send,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let mut results = Vec::new();
    results.resize_with(tasks.len(), || None);
    for_each(tasks.zip(&mut results), |(task, result)| {
        *result = Some(work(task));
    });
    results.into_iter().flatten().collect()
}

/// Adds up `len` whole numbers over all tasks. `work` gets a task's number, and zeros to add to.
pub(crate) fn try_sum<T: Copy + Default + AddAssign + Send>(
    task_count: usize,
    len: usize,
    work: &(dyn Fn(usize, &mut [T]) -> Result<()> + Sync),
) -> Result<Vec<T>> {
    let totals = Mutex::new(vec![T::default(); len]);
    try_for_each(0..task_count, |task| {
        let mut sums = vec![T::default(); len];
        work(task, &mut sums)?;
        for (total, sum) in lock(&totals).iter_mut().zip(sums) {
            *total += sum;
        }
        Ok(())
    })?;
    Ok(std::mem::take(&mut lock(&totals)))
}

/// Locks a value that stays sound if another thread panics, such as a queue or a running total.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Calls `work` `count` times, side by side.
fn on_threads(count: usize, work: &(dyn Fn() + Sync)) {
    if count <= 1 {
        return work();
    }
    let half = count / 2;
    rayon::join(|| on_threads(half, work), || on_threads(count - half, work));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Error;

    #[test]
    fn results_keep_their_order_and_an_error_stops_the_work() {
        for threads in [1, 2, 5] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
            pool.build().unwrap().install(|| {
                for count in [0, 1, 100] {
                    let squares: Vec<usize> = (0..count).map(|task| task * task).collect();
                    assert_eq!(map(0..count, |task| task * task), squares);
                }
                let fail_at_seven = |task: u64| match task {
                    7 => Err(Error::Cancelled),
                    _ => Ok(()),
                };
                assert!(try_for_each(0..7, fail_at_seven).is_ok());
                let endless = try_for_each(0.., fail_at_seven);
                assert!(matches!(endless, Err(Error::Cancelled)));
            });
        }
    }
}
