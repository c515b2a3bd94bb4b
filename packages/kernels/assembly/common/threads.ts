// Ways for the threads of a `ThreadPool` to divide a loop.

/** Where a thread's equal share of `count` items starts. It ends where that of the next thread starts. */
export function shareStart(count: i32, thread: i32, threads: i32): i32 {
  return i32((i64(count) * thread) / threads);
}

/** The next item that no thread has taken, from a 32-bit counter in memory. */
export function takeNext(counter: usize): i32 {
  return atomic.add<i32>(counter, 1);
}
