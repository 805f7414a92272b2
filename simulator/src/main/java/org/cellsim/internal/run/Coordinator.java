package org.cellsim.internal.run;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import org.cellsim.error.InputException;
import org.cellsim.error.SimulationException;
import org.cellsim.internal.method.task.Outcome;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.method.task.Task;
import org.cellsim.internal.method.task.Workers;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.internal.run.journal.Journal;
import org.cellsim.internal.scenario.Study;
import org.jspecify.annotations.Nullable;

/** Keeps the workers busy with the tasks of a study's points, from one thread. */
public final class Coordinator {
  private static final long POLL_MILLIS = 50;

  private final Study study;
  private final Workers workers;
  private final @Nullable Journal journal;
  private final DoubleConsumer progress;
  private final BooleanSupplier stop;
  private final BlockingQueue<Runnable> inbox = new LinkedBlockingQueue<>();
  private final Map<Integer, PointRun> active = new TreeMap<>();
  private final Map<Integer, SimulatedPoint> finished = new TreeMap<>();
  private int started;
  private int underWay;
  private boolean partial;

  /**
   * Prepares a run that tells {@code progress} its share done, and ends early once {@code stop} is
   * true.
   */
  public Coordinator(
      Study study,
      Workers workers,
      @Nullable Journal journal,
      DoubleConsumer progress,
      BooleanSupplier stop) {
    this.study = study;
    this.workers = workers;
    this.journal = journal;
    this.progress = progress;
    this.stop = stop;
  }

  /** Runs the study. If it is stopped, or this thread interrupted, the results are partial. */
  public List<SimulatedPoint> run() {
    try {
      while (finished.size() < study.points().size() && !stop.getAsBoolean()) {
        dispatch();
        for (Runnable news = inbox.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
            news != null;
            news = inbox.poll()) {
          news.run();
        }
        report();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    partial = finished.size() < study.points().size();
    List.copyOf(active.values()).forEach(this::finish);
    return List.copyOf(finished.values());
  }

  private void report() {
    int points = study.points().size();
    if (progress instanceof Watcher watcher) {
      active.values().stream()
          .findFirst()
          .ifPresent(
              first ->
                  watcher.doing(
                      (points > 1 ? "point " + (first.index() + 1) + " of " + points + ", " : "")
                          + first.activity()));
    }
    // For a program's own listener, a share above 0 means that there is something to show.
    progress.accept(
        (finished.size()
                + active.values().stream()
                    .filter(point -> point.hasResult() || progress instanceof Watcher)
                    .mapToDouble(point -> point.progress(workers.unfinished(point.index())))
                    .sum())
            / points);
  }

  /** Tells whether the run ended before all its points had. */
  public boolean partial() {
    return partial;
  }

  /** Earlier points go first; a later one starts only when they cannot fill the workers. */
  private void dispatch() {
    int capacity = workers.capacity();
    List<Task> fresh = new ArrayList<>();
    active.values().forEach(point -> take(point, capacity, fresh));
    while (underWay < capacity && started < study.points().size()) {
      PointRun point = new PointRun(study.catalog(), started, study.points().get(started), journal);
      active.put(started++, point);
      take(point, capacity, fresh);
    }
    if (!fresh.isEmpty()) {
      workers.submit(
          fresh,
          (task, outcome) -> inbox.add(() -> record(task, outcome)),
          failure -> inbox.add(() -> fail(failure)));
    }
  }

  private void take(PointRun point, int capacity, List<Task> fresh) {
    while (underWay < capacity) {
      Task task = point.next(4 * capacity);
      if (task == null) {
        return;
      }
      underWay++;
      Outcome known = journal == null ? null : journal.find(task);
      if (known == null) {
        fresh.add(task);
      } else {
        inbox.add(() -> accept(task, known));
      }
    }
  }

  private void record(Task task, Outcome outcome) {
    Plan plan = task.plan();
    if (journal != null && !outcome.cutShort() && (plan == null || !plan.cutShort())) {
      journal.add(task, outcome);
    }
    accept(task, outcome);
  }

  private void accept(Task task, Outcome outcome) {
    underWay--;
    PointRun point = requireNonNull(active.get(task.point()));
    point.accept(task, outcome);
    if (point.finished()) {
      finish(point);
    }
  }

  private void finish(PointRun point) {
    active.remove(point.index());
    SimulatedPoint result = point.result();
    if (result != null) {
      finished.put(point.index(), result);
    }
  }

  private static void fail(Throwable failure) {
    if (failure instanceof InputException bad) {
      throw bad;
    }
    if (failure instanceof SimulationException failed) {
      throw failed;
    }
    throw new SimulationException(
        failure instanceof OutOfMemoryError
            ? "the run is out of memory; give Java more, as in JAVA_OPTS=-Xmx4g, or use fewer --threads"
            : "a worker failed: " + failure,
        failure);
  }
}
