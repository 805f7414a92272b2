package org.cellsim.internal.measure.meter;

import java.util.Arrays;
import java.util.Map;
import org.cellsim.internal.measure.stats.Counted;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Ratio;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.cell.Histogram;
import org.cellsim.internal.model.cell.PortCounters;
import org.cellsim.internal.spec.Count;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SwitchSpec;

/** Turns a meter's counters into a sample. */
public final class MeterReadings {
  private MeterReadings() {}

  public static Sample of(Meter meter, SwitchSpec spec) {
    meter.flush();
    PortCounters outputs = meter.byOutput;
    double slots = (double) meter.slots();
    double delivered = sum(outputs.delivered);
    Sample sample =
        Sample.of(
            new Counted()
                .with(Count.OFFERED, (double) meter.offered())
                .with(Count.DELIVERED, delivered)
                .with(Count.DROPPED, sum(outputs.dropped))
                .with(Count.DELAY, sum(outputs.delaySum))
                .with(Count.HELD, meter.heldSum())
                .with(Count.OUTPUT_TIME, slots * spec.outputs())
                .with(Count.BUFFER_TIME, slots * spec.buffers() * spec.copies()),
            (double) meter.delays.max());
    for (DropCause cause : DropCause.values()) {
      sample.totals().put(Sample.DROPS + cause.key(), (double) meter.drops(cause));
    }
    Map<Measure, Ratio> ratios = sample.ratios();

    ratios.put(Measure.Variable.DELAY.law(), Ratio.of(meter.delays.toArray(), delivered));
    double[] lengths = meter.lengths.toArray();
    double recorded = slots * spec.allBuffers();
    lengths[0] += recorded - Arrays.stream(lengths).sum();
    ratios.put(Measure.Variable.OCCUPANCY.law(), Ratio.of(lengths, recorded));
    addPorts(ratios, Scope.INPUT, meter.byInput, slots);
    addPorts(ratios, Scope.OUTPUT, outputs, slots);
    meter.addOthers(sample, spec);
    if (spec.hasPaths()) {
      new Counted()
          .with(Count.REORDERED, sum(outputs.reordered))
          .with(Count.DELIVERED, delivered)
          .addTo(ratios, Scope.WHOLE);
      addReordered(ratios, Scope.INPUT, meter.byInput);
      addReordered(ratios, Scope.OUTPUT, outputs);
      if (spec.classes() > 0) {
        addReordered(ratios, Scope.CLASS, meter.classes.cells);
      }
    }

    return sample;
  }

  /**
   * A port's offered cells and its occupancy follow from the fates of its cells, which saves two
   * counters a cell.
   */
  public static void addPorts(
      Map<Measure, Ratio> ratios, Scope scope, PortCounters ports, double slots) {
    counted(ports)
        .with(Count.OUTPUT_TIME, slots)
        .with(Count.BUFFER_TIME, slots)
        .addTo(ratios, scope);
  }

  private static void addReordered(Map<Measure, Ratio> ratios, Scope scope, PortCounters ports) {
    new Counted()
        .with(Count.REORDERED, added(ports.reordered))
        .with(Count.DELIVERED, added(ports.delivered))
        .addTo(ratios, scope);
  }

  static Counted counted(PortCounters ports) {
    return new Counted()
        .with(Count.OFFERED, added(ports.delivered, ports.dropped, ports.backlogGrowth))
        .with(Count.DELIVERED, added(ports.delivered))
        .with(Count.DROPPED, added(ports.dropped))
        .with(Count.DELAY, added(ports.delaySum))
        .with(Count.HELD, added(ports.delaySum, ports.otherResidence));
  }

  private static double[] added(long[]... rows) {
    double[] sums = new double[rows[0].length];
    for (long[] row : rows) {
      for (int port = 0; port < sums.length; port++) {
        sums[port] += (double) row[port];
      }
    }
    return sums;
  }

  public static double sum(long[] values) {
    return (double) Arrays.stream(values).sum();
  }

  /** Adds the law of a variable, from a histogram for each class. */
  static void addLaws(Sample sample, Measure.Variable variable, Histogram[] laws, boolean classed) {
    for (int each = 0; each < laws.length; each++) {
      double[] counts = laws[each].toArray();
      Ratio law = Ratio.of(counts, Arrays.stream(counts).sum());
      sample.ratios().merge(variable.law(), law, (sum, more) -> sum.plus(more, 1));
      if (classed) {
        sample.ratios().put(variable.law(each), law);
      }
    }
  }
}
