package org.cellsim.internal.measure.meter;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.measure.stats.Counted;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Ratio;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Histogram;
import org.cellsim.internal.model.cell.Packets;
import org.cellsim.internal.spec.Count;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.Scope;

/** What became of the packets of each input, output and class. */
final class PacketCounters implements Packets.Fates {
  /** The counts of one port, which stand side by side. */
  private static final List<Count> COUNTS =
      List.of(
          Count.PACKETS_OFFERED,
          Count.PACKETS_COMPLETE,
          Count.PACKET_DELAY,
          Count.GOOD_CELLS,
          Count.PACKETS_LOST);

  private static final int OFFERED = 0;
  private static final int COMPLETE = 1;
  private static final int DELAY = 2;
  private static final int CELLS = 3;
  private static final int LOST = 4;
  private static final int EACH = 5;

  private static final Map<Metric, Metric> OF_CELLS =
      new EnumMap<>(
          Map.of(
              Metric.PACKET_LOSS, Metric.LOSS,
              Metric.PACKET_DELAY, Metric.DELAY,
              Metric.GOODPUT, Metric.THROUGHPUT));

  private static final int MOST_FLOWS = 256;

  private final long[] byInput;
  private final long[] byOutput;
  private final long[] byClass;
  private final int outputs;

  /** The delays of each class, or of all packets if there are no classes. */
  private final Histogram[] delays;

  /** A small switch counts by pair of ports first, which is half the work; else this is empty. */
  private final long[] byFlow;

  PacketCounters(int inputs, int outputs, int classes) {
    this.outputs = outputs;
    delays = Stream.generate(Histogram::new).limit(Math.max(1, classes)).toArray(Histogram[]::new);
    byClass = new long[EACH * classes];
    byInput = new long[EACH * inputs];
    byOutput = new long[EACH * outputs];
    byFlow = new long[inputs * outputs <= MOST_FLOWS ? EACH * inputs * outputs : 0];
  }

  @Override
  public void offered(long cell) {
    count(cell, OFFERED);
  }

  @Override
  public void lost(long cell) {
    count(cell, LOST);
  }

  private void count(long cell, int kind) {
    if (byFlow.length > 0) {
      byFlow[EACH * flow(cell) + kind]++;
    } else {
      byInput[EACH * Cell.input(cell) + kind]++;
      byOutput[EACH * Cell.output(cell) + kind]++;
    }
    if (byClass.length > 0) {
      byClass[EACH * Cell.trafficClass(cell) + kind]++;
    }
  }

  private int flow(long cell) {
    return Cell.input(cell) * outputs + Cell.output(cell);
  }

  @Override
  public void complete(long departure, int length, int trafficClass) {
    long delay = Cell.delay(departure) + length - 1;
    Histogram law = delays[byClass.length > 0 ? trafficClass : 0];
    if (delay < Histogram.EXACT) {
      law.add((int) delay);
    } else {
      law.addAny(delay);
    }
    if (byFlow.length > 0) {
      complete(byFlow, EACH * flow(departure), delay, length);
    } else {
      complete(byInput, EACH * Cell.input(departure), delay, length);
      complete(byOutput, EACH * Cell.output(departure), delay, length);
    }
    if (byClass.length > 0) {
      complete(byClass, EACH * trafficClass, delay, length);
    }
  }

  private static void complete(long[] counts, int port, long delay, int length) {
    counts[port + COMPLETE]++;
    counts[port + CELLS] += length;
    counts[port + DELAY] += delay;
  }

  private void moveToPorts() {
    for (int at = 0; at < byFlow.length; at++) {
      if (byFlow[at] != 0) {
        byInput[EACH * (at / EACH / outputs) + at % EACH] += byFlow[at];
        byOutput[at % byOutput.length] += byFlow[at];
        byFlow[at] = 0;
      }
    }
  }

  /** Adds the packet metrics of so many slots. */
  void addTo(Sample sample, double slots) {
    moveToPorts();
    Counted inputs = new Counted().with(Count.OUTPUT_TIME, slots);
    Counted outputs = new Counted().with(Count.OUTPUT_TIME, slots);
    Counted whole = new Counted().with(Count.OUTPUT_TIME, slots * byOutput.length / EACH);
    Counted classes = new Counted().with(Count.OUTPUT_TIME, slots * byOutput.length / EACH);
    for (int kind = 0; kind < EACH; kind++) {
      classes.with(COUNTS.get(kind), column(byClass, kind));
      inputs.with(COUNTS.get(kind), column(byInput, kind));
      outputs.with(COUNTS.get(kind), column(byOutput, kind));
      whole.with(COUNTS.get(kind), Arrays.stream(column(byOutput, kind)).sum());
    }
    whole.addTo(sample.ratios(), Scope.WHOLE);
    inputs.addTo(sample.ratios(), Scope.INPUT);
    outputs.addTo(sample.ratios(), Scope.OUTPUT);
    if (byClass.length > 0) {
      classes.addTo(sample.ratios(), Scope.CLASS);
    }
    MeterReadings.addLaws(sample, Measure.Variable.PACKET_DELAY, delays, byClass.length > 0);
    Map.of("offered", OFFERED, "complete", COMPLETE, "lost", LOST)
        .forEach(
            (name, kind) ->
                sample
                    .totals()
                    .put(Sample.PACKETS + name, Arrays.stream(column(byOutput, kind)).sum()));
  }

  /** Adds the packet metrics of a sample in which every cell is a packet. */
  static void addAsCells(Sample sample) {
    for (Scope scope : List.of(Scope.WHOLE, Scope.INPUT, Scope.OUTPUT, Scope.CLASS)) {
      OF_CELLS.forEach(
          (metric, ofCells) -> {
            Ratio ratio = sample.ratios().get(new Measure.Mean(scope, ofCells));
            if (ratio != null) {
              sample.ratios().put(new Measure.Mean(scope, metric), ratio);
            }
          });
    }
    for (int each = -1; sample.ratios().containsKey(Measure.Variable.DELAY.law(each)); each++) {
      sample
          .ratios()
          .put(
              Measure.Variable.PACKET_DELAY.law(each),
              sample.ratio(Measure.Variable.DELAY.law(each)));
    }
    Map.of("offered", Sample.OFFERED, "complete", Sample.DELIVERED, "lost", Sample.DROPPED)
        .forEach((name, cells) -> sample.totals().put(Sample.PACKETS + name, sample.total(cells)));
  }

  private static double[] column(long[] counts, int kind) {
    return IntStream.range(0, counts.length / EACH)
        .mapToDouble(port -> (double) counts[EACH * port + kind])
        .toArray();
  }
}
