package org.cellsim.theory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import org.cellsim.Runs;
import org.cellsim.result.Results;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Intervals hold the exact value as often as they say. */
@Tag("long")
class CoverageTest {
  private static final String MULTIPLEXER =
      "{switch: {type: 'output-buffered', inputs: 8, outputs: 1, buffer: %d, timing: 'arrivals-first'}, traffic: {type: 'bernoulli', load: 0.1}, run: %s, sweep: {'run.seed': {from: 1, to: %d}}}";

  private static double coverage(Results results, String metric, double exact) {
    double share =
        results.points().stream().filter(point -> point.metric(metric).covers(exact)).count()
            / (double) results.points().size();
    System.out.printf(
        Locale.ROOT,
        "coverage of %s: %.3f, mean over exact %.3f%n",
        metric,
        share,
        results.points().stream()
                .mapToDouble(point -> point.metric(metric).mean())
                .average()
                .orElseThrow()
            / exact);
    return share;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{slots: 20000}",
        "{slots: 200000, replications: 1}",
        "{slots: 2000}",
        "{slots: 10000, precision: 0.1}"
      })
  void plainIntervalsCoverOver300Seeds(String run) {
    Results results = Runs.all(MULTIPLEXER, 10, run, 300);
    assertThat(coverage(results, "loss", 0.002775278608)).isBetween(0.90, 0.99);
    assertThat(coverage(results, "delay", 2.626983123)).isBetween(0.90, 0.99);
  }

  /**
   * The loss falls by the same factor with each cell, so this lies between the exact values for 30
   * and 60.
   */
  @Test
  void rareEventIntervalsCoverOver30Seeds() {
    double exact = Math.sqrt(1.591105068e-07 * 7.022285095e-14);
    assertThat(
            coverage(
                Runs.all(MULTIPLEXER, 45, "{method: 'rare-event', maxSeconds: 1e6}", 30),
                "loss",
                exact))
        .isGreaterThanOrEqualTo(0.95 - 3 * Math.sqrt(0.95 * 0.05 / 30));
  }
}
