package org.cellsim.cli.view;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.cli.findings.Findings;
import org.cellsim.internal.Internals;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.MetricPath;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.validation.result.Check;
import org.cellsim.validation.result.Kind;
import org.cellsim.validation.result.ModelResult;
import org.cellsim.validation.result.Verdict;

/** Formulas and checks as tables for people. */
public final class Verdicts {
  private static final List<String> CHECK_HEADER =
      List.of(
          "model", "kind", "metric", "analytic", "simulated", "error", "verdict", PlainText.NOTE);

  private Verdicts() {}

  public static List<Block> formulas(Findings findings) {
    List<Point> points = findings.points();
    SystemSpec system = points.get(0).system();
    List<String> paths = Words.varied(Internals.study(findings.scenario()));
    List<Metric> metrics = Metric.of(system);
    Map<Metric, Display> displays = new EnumMap<>(Metric.class);
    metrics.forEach(
        metric ->
            displays.put(
                metric,
                Display.of(
                    metric.unit().dimension(),
                    IntStream.range(0, points.size()).boxed().toList(),
                    at -> points.get(at).system().units(),
                    at ->
                        findings.models(at).stream()
                            .mapToDouble(model -> model.metrics().getOrDefault(metric.key(), 0.0))
                            .max()
                            .orElse(0))));
    List<List<String>> rows = new ArrayList<>();

    for (int at = 0; at < points.size(); at++) {
      Units units = points.get(at).system().units();
      for (ModelResult model : findings.models(at)) {
        rows.add(
            row(
                findings,
                Words.name(points.get(at), paths),
                Summaries.join(
                    List.of(model.name(), model.kind().key()),
                    displays.entrySet().stream()
                        .map(
                            column ->
                                Optional.ofNullable(model.metrics().get(column.getKey().key()))
                                    .map(
                                        value ->
                                            Numerals.brief(value * column.getValue().factor(units)))
                                    .orElse(Digits.NONE)))));
      }
    }
    List<Block> blocks = new ArrayList<>();
    if (!rows.isEmpty()) {
      blocks.add(
          new Block.Table(
              "",
              row(
                  findings,
                  PlainText.POINT,
                  Summaries.join(
                      List.of("model", "kind"),
                      displays.entrySet().stream()
                          .map(
                              column ->
                                  Words.heading(column.getKey(), system, column.getValue())))),
              rows));
      blocks.addAll(ModelNotes.of(findings, paths));
    }
    blocks.addAll(Rejections.of(findings));
    return blocks;
  }

  public static List<Block> checks(Findings findings) {
    return checks(findings, Integer.MAX_VALUE);
  }

  /** Lists at most so many checks, the failed ones first. */
  public static List<Block> checks(Findings findings, int most) {
    List<Block> blocks = new ArrayList<>();
    List<List<String>> rows =
        Stream.concat(
                rows(findings, Check::failed).stream(),
                rows(findings, check -> !check.failed()).stream())
            .toList();
    if (!rows.isEmpty()) {
      blocks.add(
          new Block.Table(
              "Checks (intervals widened for the number of checks)",
              row(findings, PlainText.POINT, CHECK_HEADER),
              rows.subList(0, Math.min(most, rows.size()))));
    }
    if (rows.size() > most) {
      blocks.add(
          new Block.Paragraph(
              String.format(
                  Locale.ROOT,
                  "These are the first %,d of %,d rows; checks.csv has them all.",
                  most,
                  rows.size())));
    }
    blocks.addAll(Rejections.of(findings));
    blocks.add(new Block.Paragraph(tally(List.of(findings))));
    return blocks;
  }

  /** Returns a line for each scenario, and every check that fails. */
  public static List<Block> overview(List<Findings> all, List<String> names) {
    List<Block> blocks = new ArrayList<>();
    blocks.add(
        new Block.Table(
            "The checks of each scenario, which compare the simulation with formulas and expected values",
            List.of("scenario", "points", "agree", "inconclusive", "disagree", "verdict"),
            IntStream.range(0, all.size())
                .mapToObj(
                    at -> {
                      List<Findings> one = List.of(all.get(at));
                      Verdict verdict =
                          count(one, Verdict.DISAGREES) > 0
                              ? Verdict.DISAGREES
                              : count(one, Verdict.AGREES) > 0 && !all.get(at).failed()
                                  ? Verdict.AGREES
                                  : Verdict.INCONCLUSIVE;
                      return List.of(
                          names.get(at),
                          String.valueOf(all.get(at).scenario().size()),
                          String.valueOf(count(one, Verdict.AGREES)),
                          String.valueOf(count(one, Verdict.INCONCLUSIVE)),
                          String.valueOf(count(one, Verdict.DISAGREES)),
                          verdict == Verdict.INCONCLUSIVE && count(one, verdict) == 0
                              ? "no exact model"
                              : verdict == Verdict.INCONCLUSIVE && all.get(at).failed()
                                  ? "not compared"
                                  : verdict.key());
                    })
                .toList()));
    for (int at = 0; at < all.size(); at++) {
      if (all.get(at).failed()) {
        blocks.add(
            new Block.Table(
                names.get(at),
                row(all.get(at), PlainText.POINT, CHECK_HEADER),
                rows(all.get(at), Check::failed)));
      }
    }
    blocks.add(new Block.Paragraph(tally(all)));
    return blocks;
  }

  /** Counts the verdicts in a sentence. */
  public static String tally(List<Findings> all) {
    return "Checks: "
        + count(all, Verdict.AGREES)
        + " agree, "
        + count(all, Verdict.INCONCLUSIVE)
        + " inconclusive, "
        + count(all, Verdict.DISAGREES)
        + " disagree."
        + uncompared(all).map(sentence -> " " + sentence).orElse("");
  }

  /** Says how many expected values were not compared, if any, and why the first was not. */
  public static Optional<String> uncompared(List<Findings> all) {
    List<Check> checks =
        all.stream()
            .flatMap(findings -> findings.checks().stream())
            .flatMap(List::stream)
            .filter(check -> check.failed() && check.verdict() != Verdict.DISAGREES)
            .toList();
    return checks.stream()
        .findFirst()
        .map(
            first ->
                "Failed, since "
                    + (checks.size() == 1
                        ? "an expected value was "
                        : checks.size() + " expected values were not compared. The first was ")
                    + first.note()
                    + ".");
  }

  private static long count(List<Findings> all, Verdict verdict) {
    return Findings.count(
        all.stream().flatMap(findings -> findings.checks().stream()).flatMap(List::stream),
        verdict);
  }

  private static List<List<String>> rows(Findings findings, Predicate<Check> shown) {
    List<Point> points = findings.points();
    List<String> paths = Words.varied(Internals.study(findings.scenario()));
    return IntStream.range(0, points.size())
        .boxed()
        .flatMap(
            at ->
                findings.checks(at).stream()
                    .filter(shown)
                    .map(
                        check ->
                            row(
                                findings,
                                Words.name(points.get(at), paths),
                                cells(check, points.get(at).system().units()))))
        .toList();
  }

  /** Says how a check has failed. */
  static String sentence(Check check, Units units) {
    List<String> cells = cells(check, units);
    return (check.model().equals("expect")
            ? "You expect "
            : "The model " + check.model() + " gives ")
        + cells.get(2)
        + " = "
        + cells.get(3)
        + (check.verdict() == Verdict.DISAGREES
            ? ", but the simulation gives " + cells.get(4) + "."
            : ", which was " + check.note() + ".");
  }

  private static List<String> cells(Check check, Units units) {
    Display display =
        Display.of(
            MetricPath.parse(check.metric())
                .map(path -> path.metric().unit().dimension())
                .orElse(Dimension.PLAIN),
            units,
            check.analytic());
    return List.of(
        check.model(),
        check.kind().key(),
        check.metric() + (display.symbol().isEmpty() ? "" : " (" + display.symbol() + ")"),
        Numerals.brief(display.factor(units) * check.analytic()),
        display.digits(check.simulated(), units),
        Digits.percent(check.relativeError()),
        check.kind() == Kind.APPROXIMATION ? "approx." : check.verdict().key(),
        check.note());
  }

  private static List<String> row(Findings findings, String point, List<String> cells) {
    return findings.scenario().size() == 1 ? cells : Summaries.join(List.of(point), cells.stream());
  }
}
