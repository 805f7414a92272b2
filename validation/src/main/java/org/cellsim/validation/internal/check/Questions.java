package org.cellsim.validation.internal.check;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Expectation;
import org.cellsim.result.Distribution;
import org.cellsim.result.PointResult;
import org.cellsim.validation.internal.math.Laws;
import org.cellsim.validation.result.ModelResult;
import org.cellsim.validation.result.PointAnalysis;

/**
 * Lists what can be checked at one point. The choice never depends on how a check would turn out.
 */
public final class Questions {
  private static final int VALUES_PER_LAW = 12;

  /** A tail is tested where the run should have met at least this many clusters of it. */
  private static final double CLUSTERS_PER_VALUE = 100;

  private final Point point;
  private final PointResult result;
  private final Resolution resolution;
  private final List<Question> questions = new ArrayList<>();

  private Questions(Point point, PointResult result) {
    this.point = point;
    this.result = result;
    this.resolution = new Resolution(point, result);
  }

  public static List<Question> about(Point point, PointAnalysis analysis, PointResult result) {
    Questions asked = new Questions(point, result);
    for (ModelResult model : analysis.models()) {
      asked.metrics(model);
      model.distributions().forEach((name, law) -> asked.law(model, name, law));
    }
    for (Expectation expected : point.expectations()) {
      Claim claim =
          asked.claim(expected.metric(), expected.value(), expected.tolerance(), expected.note());
      asked.questions.add(new Question(claim, result.status()));
    }
    LittlesLaw.on(point, result, asked.resolution).ifPresent(asked.questions::add);
    return asked.questions;
  }

  private void metrics(ModelResult model) {
    Map<String, List<String>> alike = new LinkedHashMap<>();
    model
        .metrics()
        .forEach(
            (path, value) -> {
              String metric = path.substring(path.indexOf('.') + 1);
              if (metric.equals("max")) {
                add(
                    model,
                    Question.Tier.METRIC,
                    List.of(
                        new Claim(
                            path, value, Extreme.of(path, result).orElse(null), 0, 0, 0, "")));
              } else if (metric.equals(path)) {
                add(model, Question.Tier.METRIC, List.of(claim(path, value, 0, "")));
              } else if (result.estimate(path).isPresent()
                  && (!path.startsWith("outputs")
                      || result.outputs().size() > 1
                      || !model.metrics().containsKey(metric))) {
                alike
                    .computeIfAbsent(
                        String.format(
                            Locale.ROOT,
                            "%s %.9e",
                            !path.startsWith("outputs") ? path : metric,
                            value),
                        key -> new ArrayList<>())
                    .add(path);
              }
            });
    for (List<String> paths : alike.values()) {
      String note = paths.size() > 1 ? "the worst match of " + paths.size() + " outputs" : "";
      add(
          model,
          Question.Tier.PORT,
          paths.stream()
              .map(path -> claim(path, requireNonNull(model.metrics().get(path)), 0, note))
              .toList());
    }
  }

  private Claim claim(String path, double value, double tolerance, String note) {
    return new Claim(
        path,
        value,
        result.estimate(path).orElse(null),
        tolerance * Math.abs(value),
        resolution.edges(value) + resolution.filling(path),
        resolution.grain(path, value),
        note);
  }

  /** Tests the tail at values spread over the range that the run reaches, and at the law's end. */
  private void law(ModelResult model, String name, List<Double> law) {
    Distribution simulated = result.distributions().get(name);
    if (simulated == null) {
      return;
    }
    double[] atLeast = Laws.atLeast(law.stream().mapToDouble(Double::doubleValue).toArray());
    double unlisted = atLeast[0] < 1 - 1e-9 ? 1 - atLeast[0] : 0;
    double grain = resolution.lawGrain(name, 0);
    double most = 1 - CLUSTERS_PER_VALUE * resolution.lawGrain(name, 1);
    double least = grain > 0 ? CLUSTERS_PER_VALUE * grain : point.run().floor();
    int[] reached =
        IntStream.range(0, law.size())
            .filter(
                value ->
                    atLeast[value + 1] + unlisted >= least && atLeast[value + 1] + unlisted <= most)
            .toArray();
    Set<Integer> values = new TreeSet<>();
    for (int k = 0; k < VALUES_PER_LAW && reached.length > 0; k++) {
      // Squared steps put more of the values where most of the mass is.
      values.add(
          reached[
              (int) Math.round((reached.length - 1) * Math.pow(k / (VALUES_PER_LAW - 1.0), 2))]);
    }
    values.add(
        IntStream.range(0, law.size())
            .filter(value -> atLeast[value + 1] == 0)
            .findFirst()
            .orElseThrow());
    add(
        model,
        Question.Tier.LAW,
        values.stream()
            .map(
                value ->
                    new Claim(
                        name + " distribution",
                        atLeast[value + 1] + unlisted,
                        simulated.above(value),
                        0,
                        0,
                        resolution.lawGrain(name, atLeast[value + 1] + unlisted),
                        "P(" + name + " > " + value + "), the worst match of " + values.size()))
            .toList());
  }

  private void add(ModelResult model, Question.Tier tier, List<Claim> claims) {
    questions.add(new Question(model.name(), model.kind(), tier, claims));
  }
}
