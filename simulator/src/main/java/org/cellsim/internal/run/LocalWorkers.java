package org.cellsim.internal.run;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.cellsim.internal.method.clock.Odometer;
import org.cellsim.internal.method.task.Outcome;
import org.cellsim.internal.method.task.Task;
import org.cellsim.internal.method.task.Workers;
import org.cellsim.internal.scenario.Study;

/** Threads of this process. */
public final class LocalWorkers implements Workers {
  private final Study study;
  private final int threads;
  private final ExecutorService pool;

  /** For each thread's odometer, the point that it works on. */
  private final Map<Odometer, Integer> busy = new ConcurrentHashMap<>();

  public LocalWorkers(Study study, int threads) {
    this.study = study;
    this.threads = threads;
    pool =
        Executors.newFixedThreadPool(
            threads,
            work -> {
              Thread thread = new Thread(work, "cellsim-worker");
              thread.setDaemon(true);
              return thread;
            });
  }

  /** One task more than the threads, so that none idles while its last outcome is merged. */
  @Override
  public int capacity() {
    return threads + 1;
  }

  @Override
  public void submit(List<Task> tasks, BiConsumer<Task, Outcome> done, Consumer<Throwable> failed) {
    for (Task task : tasks) {
      pool.execute(
          () -> {
            try {
              done.accept(task, execute(task));
            } catch (Throwable failure) {
              failed.accept(failure);
            }
          });
    }
  }

  private Outcome execute(Task task) {
    Odometer odometer = Odometer.ofThread();
    odometer.reset();
    busy.put(odometer, task.point());
    try {
      return Tasks.execute(study.catalog(), study.points().get(task.point()), task);
    } finally {
      busy.remove(odometer);
    }
  }

  @Override
  public double unfinished(int point) {
    return busy.entrySet().stream()
        .filter(thread -> thread.getValue() == point)
        .mapToDouble(thread -> thread.getKey().share())
        .sum();
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }
}
