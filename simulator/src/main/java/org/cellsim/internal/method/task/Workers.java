package org.cellsim.internal.method.task;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Somewhere to run the tasks of a study: local threads, or a cluster. */
public interface Workers extends AutoCloseable {
  /** Returns how many tasks should be under way to keep every worker busy. */
  int capacity();

  /** Starts tasks and returns at once. Each reaches one of the two callbacks, from any thread. */
  void submit(List<Task> tasks, BiConsumer<Task, Outcome> done, Consumer<Throwable> failed);

  /**
   * Returns the shares done of a point's tasks that are under way, added up; 0 if they are not
   * known.
   */
  default double unfinished(int point) {
    return 0;
  }

  /** Abandons whatever is still under way. */
  @Override
  void close();
}
