package org.cellsim.internal.measure.meter;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.measure.stats.Counted;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.model.cell.Histogram;
import org.cellsim.internal.model.flows.FlowEnds;
import org.cellsim.internal.model.flows.FlowTally;
import org.cellsim.internal.spec.Count;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.jspecify.annotations.Nullable;

/** The marks, retransmissions and completed flows of each input, output and class. */
public final class FlowCounters implements FlowTally {
  private static final List<Count> COUNTS =
      List.of(
          Count.PACKETS_MARKED,
          Count.TRANSMISSIONS,
          Count.RETRANSMISSIONS,
          Count.GOOD_CELLS,
          Count.FLOWS_COMPLETE,
          Count.COMPLETION,
          Count.SLOWDOWN);
  private static final int MARKED = 0;
  private static final int SENT = 1;
  private static final int RESENT = 2;
  private static final int WASTED = 3;
  private static final int COMPLETE = 4;
  private static final int COMPLETION = 5;
  private static final int SLOWDOWN = 6;

  /** A flow has fewer than 2 to the power of this many cells. */
  private static final int SIZES = 32;

  // By count, and then by port, class or range of sizes.
  private final double[][] byInput;
  private final double[][] byOutput;
  private final double[][] byClass;
  private final double[][] bySize = new double[COUNTS.size()][SIZES];

  // By class.
  private final Histogram[] completions;
  private final Histogram[] slowdowns;

  private final List<Metric> metrics;
  private final boolean classed;
  private long started;
  private long timeouts;
  private @Nullable FlowLog log;

  FlowCounters(SlottedSpec spec) {
    SwitchSpec fabric = spec.fabric();
    metrics = Metric.of(spec);
    classed = fabric.classes() > 0;
    byInput = new double[COUNTS.size()][fabric.measuredInputs()];
    byOutput = new double[COUNTS.size()][fabric.outputs()];
    byClass = new double[COUNTS.size()][Math.max(1, fabric.classes())];
    completions =
        Stream.generate(Histogram::new).limit(byClass[0].length).toArray(Histogram[]::new);
    slowdowns = Stream.generate(Histogram::new).limit(byClass[0].length).toArray(Histogram[]::new);
  }

  private void add(int count, int input, int output, int trafficClass, double amount) {
    byInput[count][input] += amount;
    byOutput[count][output] += amount;
    byClass[count][trafficClass] += amount;
  }

  private void add(int count, FlowEnds flow, double amount) {
    add(count, flow.input(), flow.output(), flow.trafficClass(), amount);
  }

  void marked(int input, int output, int trafficClass) {
    add(MARKED, input, output, trafficClass, 1);
  }

  public void logTo(FlowLog rows) {
    log = rows;
  }

  @Override
  public void started() {
    started++;
  }

  @Override
  public void sent(FlowEnds flow, boolean again) {
    add(SENT, flow, 1);
    if (again) {
      add(RESENT, flow, 1);
    }
  }

  @Override
  public void wasted(FlowEnds flow, int cells) {
    add(WASTED, flow, cells);
  }

  @Override
  public void timedOut() {
    timeouts++;
  }

  @Override
  public void completed(FlowEnds flow, long cells, long slots, double slowdown) {
    int range = Long.SIZE - 1 - Long.numberOfLeadingZeros(cells);
    double[] amounts = {1, (double) slots, slowdown};
    for (int count = COMPLETE; count <= SLOWDOWN; count++) {
      add(count, flow, amounts[count - COMPLETE]);
      bySize[count][range] += amounts[count - COMPLETE];
    }
    if (log != null) {
      log.write(flow, cells, slots, slowdown);
    }
    completions[flow.trafficClass()].addAny(slots);
    slowdowns[flow.trafficClass()].addAny(Math.round(slowdown / Measure.Variable.SLOWDOWN_STEP));
  }

  /**
   * Adds its metrics to a sample that has those of packets, and takes the wasted cells from the
   * goodput.
   */
  void addTo(Sample sample) {
    addTo(
        sample,
        Scope.WHOLE,
        Arrays.stream(byClass)
            .map(row -> new double[] {Arrays.stream(row).sum()})
            .toArray(double[][]::new));
    addTo(sample, Scope.INPUT, byInput);
    addTo(sample, Scope.OUTPUT, byOutput);
    if (classed) {
      addTo(sample, Scope.CLASS, byClass);
    }
    if (metrics.contains(Metric.COMPLETION)) {
      new Counted()
          .with(Count.FLOWS_COMPLETE, bySize[COMPLETE])
          .with(Count.COMPLETION, bySize[COMPLETION])
          .with(Count.SLOWDOWN, bySize[SLOWDOWN])
          .addTo(sample.ratios(), Scope.SIZE);
      MeterReadings.addLaws(sample, Measure.Variable.COMPLETION, completions, classed);
      MeterReadings.addLaws(sample, Measure.Variable.SLOWDOWN, slowdowns, classed);
    }
    if (metrics.contains(Metric.RETRANSMITTED)) {
      sample
          .totals()
          .putAll(
              Map.of(
                  Sample.FLOWS_STARTED,
                  (double) started,
                  Sample.FLOWS_COMPLETE,
                  Arrays.stream(byClass[COMPLETE]).sum(),
                  Sample.TIMEOUTS,
                  (double) timeouts));
    }
  }

  private void addTo(Sample sample, Scope scope, double[][] rows) {
    Counted counts =
        new Counted()
            .with(
                Count.PACKETS_OFFERED,
                sample.ratio(new Measure.Mean(scope, Metric.PACKET_LOSS)).bottom());
    IntStream.range(0, rows.length)
        .filter(
            count ->
                metrics.stream()
                    .anyMatch(
                        metric ->
                            metric.compareTo(Metric.MARKED) >= 0
                                && (metric.top() == COUNTS.get(count)
                                    || metric.bottom() == COUNTS.get(count))))
        .forEach(count -> counts.with(COUNTS.get(count), rows[count]));
    counts.addTo(sample.ratios(), scope);
    double[] good = sample.ratio(new Measure.Mean(scope, Metric.GOODPUT)).top();
    Arrays.setAll(good, port -> good[port] - rows[WASTED][port]);
  }
}
