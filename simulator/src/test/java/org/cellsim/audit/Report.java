package org.cellsim.audit;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The verdict of an audit, and its text. */
record Report(List<Outcome> outcomes, double impreciseShare) {
  private static final String ROW =
      "%-13s %5s %6s %6s %6s %5s | %6s %6s %6s | %6s %6s %6s | %6s %6s | %5s %5s %7s | %7s %7s%n";

  private static final Predicate<Check> WHOLE = check -> !check.ofPort() && !check.ofPercentile();
  private static final Predicate<Check> PORTS = check -> check.ofPort() && !check.ofPercentile();
  private static final Predicate<Check> PERCENTILES =
      check -> check.ofPercentile() && Double.isFinite(check.high());
  private static final Predicate<Check> WIDE = Check::hasWidth;
  private static final Predicate<Check> SEEN = WIDE.and(check -> check.mean() != 0);

  /**
   * Returns the least coverage that passes: 93%, or for a small slice three standard errors below
   * 95%, which is a false alarm for under one slice in a hundred. The figures of a scenario move
   * together, so each is one trial, and 60% of them are taken to be {@code ok}.
   */
  double threshold() {
    return threshold(0.6 * outcomes.size());
  }

  private static double threshold(double trials) {
    return Math.min(0.93, 0.95 - 3 * Math.sqrt(0.95 * 0.05 / trials));
  }

  boolean passes() {
    return covers()
        && Arrays.stream(Family.values()).allMatch(family -> of(family).covers())
        && !promises(WHOLE).isEmpty()
        && count(o -> o.is(Outcome.FAILED) || o.wronglyUnstable()) == 0
        && chanceExplainsGrossMisses()
        && count(o -> o.is("imprecise")) <= mostImprecise();
  }

  private Report of(Family family) {
    return new Report(
        outcomes.stream().filter(outcome -> outcome.family() == family).toList(), impreciseShare);
  }

  private boolean covers() {
    return Stream.of(WHOLE, WHOLE.and(WIDE), PORTS, PORTS.and(WIDE))
            .noneMatch(kind -> coverage(kind) < threshold())
        // Only some scenarios have a truth for their percentiles, so those are counted.
        && Stream.of(PERCENTILES, PERCENTILES.and(WIDE))
            .noneMatch(
                kind ->
                    coverage(kind)
                        < threshold(
                            (double) count(outcome -> outcome.promises().stream().anyMatch(kind))));
  }

  /**
   * Student's t misses by five half-widths once in 100 with two replications, and once in 6,000
   * with five.
   */
  private boolean chanceExplainsGrossMisses() {
    Predicate<Outcome> gross = outcome -> !outcome.grossMisses().isEmpty();
    Predicate<Outcome> ofTwo = outcome -> outcome.scenario().json().contains("\"replications\":2}");
    return count(gross.and(ofTwo.negate())) == 0
        && count(gross) <= 0.01 * count(ofTwo.and(outcome -> outcome.is("ok")));
  }

  /**
   * Returns their allowed share of the scenarios, and for a slice of under 1,000 three standard
   * errors more.
   */
  private double mostImprecise() {
    int size = outcomes.size();
    return impreciseShare * size
        + (size < 1000 ? 3 * Math.sqrt(impreciseShare * (1 - impreciseShare) * size) : 0);
  }

  String text() {
    StringBuilder text = new StringBuilder();
    for (Outcome outcome : outcomes) {
      String faults = faults(outcome);
      if (!faults.isEmpty()) {
        text.append(outcome.number() + " " + outcome.family().key() + ": " + faults + "\n");
        text.append("    " + outcome.scenario().json() + "\n");
      }
    }
    return text.append('\n').append(summary()).toString();
  }

  String summary() {
    StringBuilder text = new StringBuilder();
    text.append(
        format(
            ROW, "", "count", "ok", "impre.", "unst.", "fail", "whole", "wide", "seen", "ports",
            "wide", "seen", "perc.", "wide", "gross", "false", "width", "cellsim", "truth"));
    for (Family family : Family.values()) {
      if (!of(family).outcomes.isEmpty()) {
        text.append(of(family).row(family.key()));
      }
    }
    text.append(row("all"));
    text.append(
        """

        whole, ports, perc.: the share of ok intervals that hold the truth; wide: without those of no width;
        seen: also without those of mean 0. gross: scenarios that miss by over five half-widths.
        false: stable ones called unstable. width: median half-width over mean, of whole and seen.
        """);
    text.append(
        format(
            "%d ok intervals; the truth's error widens %d by over a tenth. %d figures of ok points have no estimate.%n",
            promises(check -> true).size(),
            promises(Check::isBlurred).size(),
            outcomes.stream().filter(o -> o.is("ok")).mapToInt(o -> o.absent().size()).sum()));
    text.append(
        format("%d scenarios have no truth. Slowest: %s.%n", count(o -> !o.hasTruth()), slowest()));
    text.append(
        format(
            "%s; coverage must reach %s.%n", passes() ? "PASSED" : "FAILED", percent(threshold())));
    return text.toString();
  }

  private static String faults(Outcome outcome) {
    if (outcome.is(Outcome.FAILED)) {
      return outcome.message();
    }
    if (outcome.wronglyUnstable()) {
      return "stable, but called unstable: " + outcome.message();
    }
    return outcome.grossMisses().stream()
        .map(check -> format("%n    %s: %.3g half-widths", check.text(), check.halfWidthsOff()))
        .collect(Collectors.joining());
  }

  private String row(String name) {
    double size = outcomes.size();
    double[] widths =
        promises(WHOLE.and(SEEN)).stream()
            .mapToDouble(c -> c.halfWidth() / c.mean())
            .sorted()
            .toArray();
    return format(
        ROW,
        name,
        outcomes.size(),
        percent(count(o -> o.is("ok")) / size),
        percent(count(o -> o.is("imprecise")) / size),
        percent(count(o -> o.is("unstable")) / size),
        count(o -> o.is(Outcome.FAILED)),
        percent(coverage(WHOLE)),
        percent(coverage(WHOLE.and(WIDE))),
        percent(coverage(WHOLE.and(SEEN))),
        percent(coverage(PORTS)),
        percent(coverage(PORTS.and(WIDE))),
        percent(coverage(PORTS.and(SEEN))),
        percent(coverage(PERCENTILES)),
        percent(coverage(PERCENTILES.and(WIDE))),
        count(o -> !o.grossMisses().isEmpty()),
        count(Outcome::wronglyUnstable),
        widths.length == 0 ? "-" : format("%.2f%%", 100 * widths[widths.length / 2]),
        format("%.1f s", outcomes.stream().mapToDouble(Outcome::cellsimSeconds).sum()),
        format("%.1f s", outcomes.stream().mapToDouble(Outcome::truthSeconds).sum()));
  }

  private String slowest() {
    return outcomes.stream()
        .sorted(Comparator.comparingDouble(Outcome::cellsimSeconds).reversed())
        .limit(5)
        .map(outcome -> format("%d (%.1f s)", outcome.number(), outcome.cellsimSeconds()))
        .collect(Collectors.joining(", "));
  }

  /** Is NaN if there is no such interval. */
  private double coverage(Predicate<Check> kind) {
    return (double) promises(kind.and(Check::holds)).size() / promises(kind).size();
  }

  private List<Check> promises(Predicate<Check> kind) {
    return outcomes.stream().flatMap(outcome -> outcome.promises().stream()).filter(kind).toList();
  }

  private long count(Predicate<Outcome> kind) {
    return outcomes.stream().filter(kind).count();
  }

  private static String percent(double share) {
    return Double.isNaN(share) ? "-" : format("%.1f%%", 100 * share);
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
