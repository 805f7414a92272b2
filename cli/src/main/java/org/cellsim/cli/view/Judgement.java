package org.cellsim.cli.view;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellsim.cli.findings.Findings;
import org.cellsim.internal.Internals;
import org.cellsim.internal.export.SimulatedResults;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.result.Status;
import org.cellsim.validation.result.Check;

/**
 * Whether to believe some findings, and what to do about those that are not to be.
 *
 * @param troubles the worst first
 */
public record Judgement(Grade grade, String headline, List<String> troubles) {
  private static final int MOST_SHOWN = 3;

  /** From the best. */
  public enum Grade {
    GOOD,
    CAUTION,
    BAD
  }

  public static Judgement of(Findings findings) {
    SimulatedResults results = findings.results();
    if (results == null) {
      return new Judgement(Grade.CAUTION, "Formulas only: nothing was simulated.", List.of());
    }
    long failed = findings.checks().stream().flatMap(List::stream).filter(Check::failed).count();
    List<String> troubles = new ArrayList<>(failures(findings));
    List<String> parts = new ArrayList<>();
    if (results.partial()) {
      parts.add("The run was stopped early.");
      troubles.add(
          "There are results for "
              + results.points().size()
              + " of "
              + findings.scenario().size()
              + " points. Add --resume to the command to go on.");
    }
    for (Status status : List.of(Status.UNSTABLE, Status.IMPRECISE)) {
      List<SimulatedPoint> points =
          results.simulated().stream().filter(point -> point.status() == status).toList();
      if (!points.isEmpty()) {
        parts.add(
            (findings.scenario().size() == 1
                    ? "The result is "
                    : points.size()
                        + " of "
                        + results.points().size()
                        + " points "
                        + (points.size() == 1 ? "is " : "are "))
                + status.key()
                + ".");
        troubles.addAll(troubles(findings, points));
      }
    }
    Grade grade = failed > 0 ? Grade.BAD : parts.isEmpty() ? Grade.GOOD : Grade.CAUTION;
    if (failed > 0) {
      parts.add(0, failed + (failed == 1 ? " check has" : " checks have") + " failed.");
    }
    if (parts.isEmpty()) {
      parts.add(
          (findings.scenario().size() == 1
                  ? "The result is ok"
                  : results.points().size() == 2
                      ? "Both points are ok"
                      : "All " + Digits.count(results.points().size()) + " points are ok")
              + ": every interval can be believed.");
    } else if (results.points().stream().anyMatch(point -> point.status() == Status.OK)
        && failed == 0) {
      parts.add("The other points are ok.");
    }
    if (!findings.checks().isEmpty()) {
      parts.add(Verdicts.tally(List.of(findings)));
    }
    return new Judgement(grade, String.join(" ", parts), troubles);
  }

  private static List<String> failures(Findings findings) {
    List<String> lines = new ArrayList<>();
    List<Point> points = findings.points();
    List<String> paths = Words.varied(Internals.study(findings.scenario()));
    for (int at = 0; at < findings.checks().size(); at++) {
      for (Check check : findings.checks(at).stream().filter(Check::failed).toList()) {
        lines.add(
            where(Words.name(points.get(at), paths), 1)
                + Verdicts.sentence(check, points.get(at).system().units()));
      }
    }
    if (lines.isEmpty()) {
      return lines;
    }
    boolean own =
        findings.checks().stream()
            .flatMap(List::stream)
            .filter(Check::failed)
            .allMatch(check -> check.model().equals("expect"));
    return Stream.concat(
            lines.stream().limit(MOST_SHOWN),
            Stream.of(
                (lines.size() > MOST_SHOWN ? "The others stand first under Checks. " : "")
                    + (own
                        ? "See that your value is for the same timing, buffer and load; a digitised or approximate one needs a tolerance."
                        : "An exact model should agree. Repeat the run with another --seed: noise fails at most one run in a hundred.")))
        .toList();
  }

  /** Points whose messages differ only in their numbers make one line. */
  private static List<String> troubles(Findings findings, List<SimulatedPoint> points) {
    List<String> paths = Words.varied(Internals.study(findings.scenario()));
    Function<SimulatedPoint, String> message =
        point -> point.messages().stream().findFirst().orElse("");
    Stream<String> lines =
        points.stream()
            .collect(
                Collectors.groupingBy(
                    point -> message.apply(point).replaceAll("[\\d.,e+-]+", ""),
                    LinkedHashMap::new,
                    Collectors.toList()))
            .values()
            .stream()
            .limit(MOST_SHOWN)
            .map(
                alike ->
                    where(Words.name(alike.get(0).point(), paths), alike.size())
                        + message.apply(alike.get(0)));
    return Stream.concat(
            lines,
            points.get(0).status() == Status.UNSTABLE
                ? Stream.of(
                    "An unstable point has a throughput, but no delay or occupancy. Lower the load, or give it "
                        + (points.get(0).point().system() instanceof SlottedSpec spec
                                && !spec.fabric().infinite()
                            ? "more capacity."
                            : "a finite buffer to see what it loses."))
                : Stream.empty())
        .toList();
  }

  private static String where(String name, int count) {
    return name.isEmpty()
        ? ""
        : "At " + name + (count > 1 ? ", and alike at " + (count - 1) + " more" : "") + ": ";
  }
}
