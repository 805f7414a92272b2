package org.cellsim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.assertj.core.api.Assertions;
import org.cellsim.error.InputException;
import org.cellsim.internal.Internals;
import org.cellsim.internal.method.task.Deadline;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.method.task.Task;
import org.cellsim.internal.run.Tasks;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.scenario.Study;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Results;

/** Short ways to run scenarios, which tests write with single quotes. */
public final class Runs {
  private Runs() {}

  public static Results all(String json, Object... values) {
    return new Simulation().run(Scenario.parse(String.format(Locale.ROOT, json, values)));
  }

  public static PointResult one(String json, Object... values) {
    return all(json, values).points().get(0);
  }

  public static JsonNode json(Results results) {
    try {
      StringWriter out = new StringWriter();
      results.writeJson(out);
      return new ObjectMapper().readTree(out.toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static JsonNode points(Results results) {
    return json(results).get("points");
  }

  /**
   * Asserts that an interval at 99.9% holds a value, so that some hundred such checks rarely raise
   * a false alarm. The interval must also be narrow, since a wide or a withheld one holds any
   * value.
   */
  public static void assertCovers(Estimate estimate, double exact) {
    assertCovers(estimate, exact, exact == 0 ? 1e-4 : 0.4 * exact);
  }

  /** The same, for an interval at 99.9% that may reach {@code widest} to either side. */
  public static void assertCovers(Estimate estimate, double exact, double widest) {
    Estimate wide = estimate.at(0.999);
    assertThat(exact)
        .as("%s", estimate)
        .isBetween(wide.low() - 1e-12 * exact, wide.high() + 1e-12 * exact);
    assertThat((wide.high() - wide.low()) / 2)
        .as("half the width of %s", estimate)
        .isLessThanOrEqualTo(widest);
  }

  /**
   * Asserts that the mean of independent replications is within 3.9 standard errors of a value, and
   * that those are small. This is for runs that withhold their interval.
   */
  public static void assertMeanIs(Estimate estimate, double exact) {
    assertThat(estimate.standardError()).as("%s", estimate).isLessThan(0.02 * exact);
    assertThat(estimate.mean())
        .as("%s", estimate)
        .isCloseTo(exact, within(3.9 * estimate.standardError() + 1e-12));
  }

  /** Returns the mistakes of a scenario that must have some. */
  public static String refusal(String json, Object... values) {
    return Assertions.catchThrowableOfType(
            InputException.class, () -> Scenario.parse(String.format(Locale.ROOT, json, values)))
        .getMessage();
  }

  /** Returns the rows of the first replication's cell log, without the header. */
  public static List<String[]> cells(Scenario scenario) throws IOException {
    StringWriter log = new StringWriter();
    logCells(scenario, log);
    return log.toString().lines().skip(1).map(row -> row.split(",", -1)).toList();
  }

  public static void logCells(Scenario scenario, Writer out) throws IOException {
    Study study = Internals.study(scenario);
    Point point = study.points().get(0);
    Plan plan =
        (Plan)
            Tasks.execute(
                study.catalog(),
                point,
                new Task(0, Task.PILOT, null, false, point.run().length(), Deadline.NEVER));
    Tasks.logCells(study.catalog(), point, plan, out);
  }

  /** Returns a path as a scenario's text. */
  public static String quoted(Path file) {
    return "'" + file.toString().replace('\\', '/') + "'";
  }

  /** Writes a trace of "slot,input,output" rows separated by spaces, and returns it as traffic. */
  public static String trace(Path folder, String rows) throws IOException {
    Path file =
        Files.writeString(
            Files.createTempFile(folder, "trace", ".csv"),
            "slot,input,output\n" + rows.replace(' ', '\n'));
    return traceOf(file);
  }

  public static String traceOf(Path file) {
    return "{type: 'trace', file: '" + file.toString().replace('\\', '/') + "'}";
  }
}
