package org.cellsim.audit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Results;

/**
 * Compares cellsim with independent truths over generated scenarios. System properties steer it:
 *
 * <ul>
 *   <li>{@code audit.from}, {@code audit.count}: the scenario numbers; 0 and 100.
 *   <li>{@code audit.family}: of those numbers, only these families, separated by commas.
 *   <li>{@code audit.lengths}: with "default", cellsim chooses every length that is not part of the
 *       question, and has two threads.
 *   <li>{@code audit.cache}: a folder that keeps truths between audits.
 *   <li>{@code audit.save}: a folder that gets each scenario and its trace, to run by hand.
 *   <li>{@code audit.seconds}: the time after which one run of cellsim counts as failed; 120.
 *   <li>{@code audit.verbose}: prints each scenario with its messages, and number, family, status,
 *       figure, truth, mean, low, high and the truth's error for every figure.
 * </ul>
 *
 * <p>Without events or a trace, the truth is the steady state, whatever the run's length and
 * warm-up. With them it is the ratio of expectations over the measured slots.
 */
public final class Audit {
  private Audit() {}

  /** Prints the report, and exits with 1 if the audit fails. */
  public static void main(String[] args) {
    Report report = run();
    System.out.print(report.text());
    System.exit(report.passes() ? 0 : 1);
  }

  static Report run() {
    int from = Integer.getInteger("audit.from", 0);
    List<String> known = Arrays.stream(Family.values()).map(Family::key).toList();
    List<String> families =
        List.of(System.getProperty("audit.family", String.join(",", known)).split(",", -1));
    if (!known.containsAll(families)) {
      throw new IllegalArgumentException("audit.family takes " + known + ", not " + families);
    }
    boolean verbose = !System.getProperty("audit.verbose", "false").equals("false");
    ExecutorService threads = Executors.newFixedThreadPool(byDefault() ? 1 : 2);
    try {
      List<CompletableFuture<Outcome>> pending =
          IntStream.range(from, from + Integer.getInteger("audit.count", 100))
              .filter(number -> families.contains(Family.of(number).key()))
              .mapToObj(number -> CompletableFuture.supplyAsync(() -> audit(number), threads))
              .toList();
      List<Outcome> outcomes = new ArrayList<>();
      for (CompletableFuture<Outcome> next : pending) {
        Outcome outcome = next.join();
        outcomes.add(outcome);
        if (verbose) {
          print(outcome);
        }
      }
      return new Report(outcomes, byDefault() ? 0.05 : 0.2);
    } finally {
      threads.shutdownNow();
    }
  }

  private static boolean byDefault() {
    return System.getProperty("audit.lengths", "").equals("default");
  }

  private static Outcome audit(int number) {
    Case scenario = Family.generate(number);
    long start = System.nanoTime();
    Truth truth = truth(number, scenario);
    scenario = byDefault() ? scenario.withDefaultLengths() : scenario;
    double truthSeconds = secondsSince(start);
    start = System.nanoTime();
    List<Check> checks = new ArrayList<>();
    List<String> absent = new ArrayList<>();
    String status;
    String message;
    try {
      PointResult point = simulate(number, scenario);
      for (Map.Entry<String, Truth.Value> figure : truth.figures().entrySet()) {
        Optional<Estimate> estimate = point.estimate(figure.getKey());
        if (estimate.isPresent()) {
          Estimate found = estimate.get();
          checks.add(
              new Check(
                  figure.getKey(), figure.getValue(), found.mean(), found.low(), found.high()));
        } else if (figure.getValue().mean() != 0) {
          absent.add(figure.getKey());
        }
      }
      status = point.status().key();
      message = String.join(" ", point.messages());
    } catch (IOException | RuntimeException | AssertionError | OutOfMemoryError e) {
      status = Outcome.FAILED;
      message = e.toString();
    }
    return new Outcome(
        number,
        scenario,
        status,
        message,
        !truth.figures().isEmpty(),
        checks,
        absent,
        secondsSince(start),
        truthSeconds);
  }

  /**
   * A failure here is the audit's own, so it ends the audit instead of counting against cellsim.
   */
  private static Truth truth(int number, Case scenario) {
    String cache = System.getProperty("audit.cache");
    try {
      return cache == null ? scenario.truth().get() : TruthCache.truth(scenario, Path.of(cache));
    } catch (IOException | RuntimeException e) {
      throw new IllegalStateException("no truth for " + number + ": " + scenario.json(), e);
    }
  }

  private static PointResult simulate(int number, Case scenario) throws IOException {
    String save = System.getProperty("audit.save");
    Path folder =
        save == null
            ? Files.createTempDirectory("audit")
            : Files.createDirectories(Path.of(save, Integer.toString(number)));
    Path file = folder.resolve("scenario.json");
    Path trace = folder.resolve(Model.TRACE_FILE);
    try {
      Files.writeString(file, scenario.json());
      if (!scenario.trace().isEmpty()) {
        Files.writeString(trace, scenario.trace());
      }
      int limit = Integer.getInteger("audit.seconds", 120);
      long start = System.nanoTime();
      Results results =
          new Simulation()
              .threads(byDefault() ? 2 : 1)
              .stopWhen(() -> secondsSince(start) > limit)
              .run(Scenario.load(file));
      if (results.partial()) {
        throw new IllegalStateException("no answer within " + limit + " s");
      }
      return results.points().get(0);
    } finally {
      if (save == null) {
        Files.deleteIfExists(file);
        Files.deleteIfExists(trace);
        Files.delete(folder);
      }
    }
  }

  private static void print(Outcome outcome) {
    String head = outcome.number() + " " + outcome.family().key() + " " + outcome.status();
    System.out.println(head + ": " + outcome.message() + " " + outcome.scenario().json());
    for (Check check : outcome.checks()) {
      System.out.println(
          head
              + " "
              + check.figure()
              + " "
              + check.truth().mean()
              + " "
              + check.mean()
              + " "
              + check.low()
              + " "
              + check.high()
              + " "
              + check.truth().error());
    }
  }

  private static double secondsSince(long start) {
    return (System.nanoTime() - start) / 1e9;
  }
}
