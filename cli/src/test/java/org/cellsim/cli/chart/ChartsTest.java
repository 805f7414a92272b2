package org.cellsim.cli.chart;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.junit.jupiter.api.Test;

class ChartsTest {
  private static Chart chart(String json) {
    return Figure.make(Scenario.parse(json), false, new Simulation(), step -> {}).chart();
  }

  private static List<Double> xs(Chart chart, Chart.Style style) {
    return chart.series().stream()
        .filter(series -> series.style() == style)
        .flatMap(series -> series.rows().stream())
        .map(Chart.Row::x)
        .toList();
  }

  @Test
  void anUnstablePointIsMarkedAndAFormulaIsDrawnBetweenThePoints() {
    Chart chart =
        chart(
            "{switch: {type: 'output-buffered', ports: 4}, traffic: 'poisson', run: {slots: 2000}, sweep: {'traffic.load': [0.2, 0.6, 1.2]}, plot: {y: 'delay'}}");
    assertThat(xs(chart, Chart.Style.SIMULATED)).containsExactly(0.2, 0.6);
    assertThat(xs(chart, Chart.Style.UNSTABLE)).containsExactly(1.2);
    assertThat(xs(chart, Chart.Style.EXACT)).hasSizeGreaterThan(30).allMatch(load -> load < 1);
  }

  @Test
  void aCaptionSaysOnlyHowFarOffAnApproximationVisiblyIs() {
    String json =
        "{switch: {type: 'output-buffered', ports: 4, buffer: 3}, traffic: '%s', run: {slots: 200}, sweep: {'traffic.load': [0.5, 0.8]}, plot: {y: 'throughput', models: 'md1-s'}}";
    assertThat(chart(json.formatted("bernoulli")).caption())
        .matches("The curve of the approximation md1-s is up to \\d% below the exact value.");
    assertThat(chart(json.formatted("bernoulli").replace("[0.5, 0.8]", "[0.1, 0.2]")).caption())
        .isEmpty();
  }

  @Test
  void aPercentileIsDrawnWithItsExactCurve() {
    Chart chart =
        chart(
            "{switch: {type: 'output-buffered', ports: 4}, traffic: 'bernoulli', run: {slots: 2e4}, sweep: {'traffic.load': [0.4, 0.8]}, plot: {y: 'delay.p99', models: 'none'}}");
    assertThat(chart.yLabel()).isEqualTo("Delay, p99 (slots)");
    assertThat(chart.series())
        .filteredOn(series -> series.style() == Chart.Style.SIMULATED)
        .flatMap(Chart.Series::rows)
        .hasSize(2)
        .allMatch(
            row -> row.low() <= row.analytic() && row.analytic() <= row.high() && row.high() < 20);
  }
}
