package org.cellsim.internal.measure.meter;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cellsim.internal.measure.stats.Counted;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.spec.Count;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.PortRates;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SwitchSpec;
import org.jspecify.annotations.Nullable;

/** How busy the lines were, where they do not all send any one cell in every slot. */
record LineReadings(Sample sample, SwitchSpec spec, double slots) {
  /**
   * An input's line is busy with all that it offers. The whole and the classes count the lines of
   * the outputs.
   */
  static void addTo(Sample sample, SwitchSpec spec, @Nullable ByteCounters bytes, double slots) {
    LineReadings readings = new LineReadings(sample, spec, slots);
    if (bytes == null) {
      readings.addCells();
    } else {
      readings.addBytes(bytes);
    }
  }

  private void addCells() {
    add(
        Scope.INPUT,
        new Counted()
            .with(Count.BUSY, sample.ratio(new Measure.Mean(Scope.INPUT, Metric.LOSS)).bottom()));
    for (Scope scope :
        spec.classes() > 0
            ? List.of(Scope.OUTPUT, Scope.WHOLE, Scope.CLASS)
            : List.of(Scope.OUTPUT, Scope.WHOLE)) {
      add(
          scope,
          new Counted()
              .with(Count.BUSY, sample.ratio(new Measure.Mean(scope, Metric.THROUGHPUT)).top()));
    }
  }

  private void addBytes(ByteCounters bytes) {
    addBytes(Scope.INPUT, bytes.lineByInput, bytes.dataByInput, slots);
    addBytes(Scope.OUTPUT, bytes.lineByOutput, bytes.dataByOutput, slots);
    addBytes(
        Scope.WHOLE, total(bytes.lineByOutput), total(bytes.dataByOutput), slots * spec.outputs());
    if (spec.classes() > 0) {
      addBytes(Scope.CLASS, bytes.lineByClass, bytes.dataByClass, slots * spec.outputs());
    }
  }

  private void addBytes(Scope scope, long[] line, long[] data, double outputTime) {
    add(
        scope,
        new Counted()
            .with(Count.BUSY, inCells(line))
            .with(Count.DATA, inCells(data))
            .with(Count.OUTPUT_TIME, outputTime));
  }

  private static long[] total(long[] bytes) {
    return new long[] {Arrays.stream(bytes).sum()};
  }

  private double[] inCells(long[] bytes) {
    return Arrays.stream(bytes)
        .mapToDouble(count -> (double) count / spec.units().cellBytes())
        .toArray();
  }

  private void add(Scope scope, Counted counts) {
    PortRates rates = spec.rates();
    DoubleStream time =
        scope == Scope.INPUT
            ? IntStream.range(0, spec.measuredInputs())
                .mapToDouble(input -> slots * rates.input(input).share())
            : Arrays.stream(spec.capacities()).map(share -> slots * share);
    counts
        .with(
            Count.LINE_TIME,
            scope == Scope.INPUT || scope == Scope.OUTPUT
                ? time.toArray()
                : new double[] {time.sum()})
        .addTo(sample.ratios(), scope);
  }
}
