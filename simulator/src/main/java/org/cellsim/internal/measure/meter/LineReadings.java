package org.cellsim.internal.measure.meter;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cellsim.internal.measure.stats.Counted;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.spec.Count;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SwitchSpec;

/** How busy the lines were, where they do not all send a cell in every slot. */
final class LineReadings {
  private LineReadings() {}

  /**
   * An input's line is busy with all that it offers. The whole and the classes count the lines of
   * the outputs.
   */
  static void addTo(Sample sample, SwitchSpec spec, double slots) {
    double[] inputs =
        IntStream.range(0, spec.measuredInputs())
            .mapToDouble(input -> slots * spec.rates().input(input).share())
            .toArray();
    double[] outputs =
        IntStream.range(0, spec.outputs())
            .mapToDouble(output -> slots * spec.rates().output(output).share())
            .toArray();
    double[] all = {Arrays.stream(outputs).sum()};
    add(
        sample,
        Scope.INPUT,
        sample.ratio(new Measure.Mean(Scope.INPUT, Metric.LOSS)).bottom(),
        inputs);
    add(sample, Scope.OUTPUT, delivered(sample, Scope.OUTPUT), outputs);
    add(sample, Scope.WHOLE, delivered(sample, Scope.WHOLE), all);
    if (spec.classes() > 0) {
      add(sample, Scope.CLASS, delivered(sample, Scope.CLASS), all);
    }
  }

  private static double[] delivered(Sample sample, Scope scope) {
    return sample.ratio(new Measure.Mean(scope, Metric.THROUGHPUT)).top();
  }

  private static void add(Sample sample, Scope scope, double[] busy, double[] time) {
    new Counted().with(Count.BUSY, busy).with(Count.LINE_TIME, time).addTo(sample.ratios(), scope);
  }
}
