package org.cellsim.internal.measure.meter;

import java.util.Arrays;
import org.cellsim.internal.measure.stats.Counted;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SwitchSpec;

/**
 * The sum and the count behind a metric of the cells as their sources send them, for each input and
 * class.
 */
final class SourceCounters {
  private final Metric metric;
  private final boolean classed;

  // The sums, and then the counts.
  private final double[][] byInput;
  private final double[][] byClass;

  SourceCounters(Metric metric, SwitchSpec spec) {
    this.metric = metric;
    classed = spec.classes() > 0;
    byInput = new double[2][spec.measuredInputs()];
    byClass = new double[2][Math.max(1, spec.classes())];
  }

  void add(int input, int trafficClass, double amount, int cells) {
    byInput[0][input] += amount;
    byInput[1][input] += cells;
    byClass[0][trafficClass] += amount;
    byClass[1][trafficClass] += cells;
  }

  void addTo(Sample sample) {
    addTo(
        sample,
        Scope.WHOLE,
        new double[][] {{Arrays.stream(byClass[0]).sum()}, {Arrays.stream(byClass[1]).sum()}});
    addTo(sample, Scope.INPUT, byInput);
    if (classed) {
      addTo(sample, Scope.CLASS, byClass);
    }
  }

  private void addTo(Sample sample, Scope scope, double[][] rows) {
    new Counted()
        .with(metric.top(), rows[0])
        .with(metric.bottom(), rows[1])
        .addTo(sample.ratios(), scope);
  }
}
