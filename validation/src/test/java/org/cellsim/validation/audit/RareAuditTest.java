package org.cellsim.validation.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.cellsim.Simulation;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Compares rare-event runs with exact chains. A quick slice has no time limit; {@code
 * -Daudit.count=300 -Daudit.seconds=15} runs the whole. {@code audit.from} is the first case, and
 * {@code audit.verbose} prints each figure.
 */
@Tag("slow")
class RareAuditTest {
  private static final int SLICE = 8;

  /** One interval under ok. */
  private record Finding(RareCase of, String path, Estimate estimate) {
    double truth() {
      return of.truths().get(path);
    }

    boolean holds() {
      return truth() >= estimate.low() * (1 - 1e-9) && truth() <= estimate.high() * (1 + 1e-9);
    }

    double factor() {
      return truth() == estimate.mean()
          ? 1
          : Math.max(truth() / estimate.mean(), estimate.mean() / truth());
    }
  }

  @Test
  @Tag("audit")
  void intervalsUnderOkHoldTheExactValues() {
    audit(RareCase::of, SLICE);
  }

  @Test
  @Tag("audit")
  void intervalsUnderOkHoldTheExactValuesInNetworks() {
    audit(RareCase::ofNetwork, 3);
  }

  private static void audit(IntFunction<RareCase> cases, int slice) {
    int from = Integer.getInteger("audit.from", 0);
    int count = Integer.getInteger("audit.count", slice);
    int seconds = Integer.getInteger("audit.seconds", 1_000_000);
    List<Finding> findings = new ArrayList<>();
    int ok = 0;
    for (RareCase each : IntStream.range(from, from + count).parallel().mapToObj(cases).toList()) {
      long start = System.nanoTime();
      PointResult point = new Simulation().run(each.scenario(seconds)).points().get(0);
      report(each, point, (System.nanoTime() - start) / 1e9, seconds);
      if (point.status() == Status.OK) {
        ok++;
        each.truths()
            .keySet()
            .forEach(
                path ->
                    point
                        .estimate(path)
                        .filter(estimate -> Double.isFinite(estimate.high()))
                        .ifPresent(estimate -> findings.add(new Finding(each, path, estimate))));
      }
    }
    List<Finding> losses = findings.stream().filter(each -> each.path().endsWith("loss")).toList();
    List<Finding> targets =
        losses.stream().filter(each -> each.path().equals(each.of().target())).toList();
    System.out.printf(
        Locale.ROOT,
        "%d of %d ok; coverage of targets %.3f, of %d losses %.3f, of %d figures %.3f; worst factor of a loss %.2f%n",
        ok,
        count,
        coverage(targets),
        losses.size(),
        coverage(losses),
        findings.size(),
        coverage(findings),
        losses.stream().mapToDouble(Finding::factor).max().orElse(1));
    // A slice may fall three standard errors short of 95%.
    double least = count >= 300 ? 0.92 : 0.95 - 3 * Math.sqrt(0.95 * 0.05 / count);
    assertThat(targets).hasSize(ok);
    assertThat(ok).isGreaterThanOrEqualTo((int) Math.ceil(0.9 * count));
    assertThat(List.of(coverage(targets), coverage(losses), coverage(findings)))
        .allMatch(share -> share >= least);
    assertThat(losses).allMatch(each -> each.factor() <= 2);
  }

  private static double coverage(List<Finding> findings) {
    return findings.stream().mapToDouble(each -> each.holds() ? 1 : 0).average().orElse(0);
  }

  private static void report(RareCase each, PointResult point, double took, int seconds) {
    if (Boolean.getBoolean("audit.verbose")) {
      System.out.printf(
          Locale.ROOT,
          "case %d %s %.1f s %s %s%n",
          each.number(),
          point.status(),
          took,
          each.json(seconds),
          point.messages());
      each.truths()
          .forEach(
              (path, truth) ->
                  point
                      .estimate(path)
                      .ifPresent(
                          estimate ->
                              System.out.printf(
                                  Locale.ROOT,
                                  "  %d %s %s exact %.6g, %.6g in %.6g %.6g%n",
                                  each.number(),
                                  path.equals(each.target()) ? "target" : "other",
                                  path,
                                  truth,
                                  estimate.mean(),
                                  estimate.low(),
                                  estimate.high())));
    }
  }

  /** These exact values come from chains that were written without sight of this one. */
  @Test
  void theChainGivesKnownValues() {
    SmallSwitch seldom =
        new SmallSwitch(
            30,
            "separate",
            0,
            "same-slot",
            new double[] {1},
            new double[] {0.15, 0.15, 0.15, 0.15},
            false,
            List.of(new SmallSwitch.Burster(100, 1e7)));
    SmallSwitch cold =
        new SmallSwitch(
            16,
            "longest-queue-drop",
            0,
            "departures-first",
            new double[] {0.5, 0.25, 0.25},
            new double[] {0.5, 0.5, 0.5},
            false,
            List.of());
    assertThat(SwitchChain.solve(seldom).get("loss")).isCloseTo(6.141e-6, within(1e-9));
    assertThat(SwitchChain.solve(cold).get("outputs[1].loss")).isCloseTo(8.509e-13, within(1e-16));
  }
}
