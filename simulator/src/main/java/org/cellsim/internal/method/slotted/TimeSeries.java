package org.cellsim.internal.method.slotted;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellsim.internal.measure.meter.Meter;
import org.cellsim.internal.measure.meter.MeterReadings;
import org.cellsim.internal.measure.stats.Counted;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Ratio;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.PortCounters;
import org.cellsim.internal.model.flows.FlowHosts;
import org.cellsim.internal.model.switches.parts.Switch;
import org.cellsim.internal.spec.Count;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.jspecify.annotations.Nullable;

/** Samples of a switch's metrics during a replication. */
final class TimeSeries {
  private final SwitchSpec spec;
  private final Meter meter;
  private final Switch fabric;
  private final long every;
  private final int count;
  private final Map<Count, double[]> counts = new EnumMap<>(Count.class);
  private final double[] held;
  private final @Nullable FlowHosts flows;
  private final List<Integer> shown;
  private final double[] windows;
  private final double[] rates;
  private double[] before = new double[4];
  private int taken;

  TimeSeries(SlottedSpec system, Meter meter, Driver driver, long every, long slots) {
    spec = system.fabric();
    this.meter = meter;
    fabric = driver.fabric;
    flows = driver.hosts().get(0).flows;
    shown = system.shownFlowInputs();
    this.every = every;
    count = (int) Math.min(slots / every, RunSpec.MAX_SERIES_VALUES / (spec.outputs() + 4));

    Metric.COMMON.stream()
        .flatMap(metric -> Stream.of(metric.top(), metric.bottom()))
        .forEach(what -> counts.put(what, new double[count]));
    held = new double[count * spec.outputs()];
    windows = new double[count * shown.size()];
    rates = new double[windows.length];
  }

  /** Forgets what flows have sent in the warm-up. */
  void begin() {
    shown.forEach(input -> requireNonNull(flows).takeShownCells(input));
  }

  boolean complete() {
    return taken == count;
  }

  long every() {
    return every;
  }

  void take() {
    meter.flush();
    PortCounters all = meter.byOutput;
    double[] now = {
      (double) meter.offered(),
      MeterReadings.sum(all.dropped),
      MeterReadings.sum(all.delivered),
      MeterReadings.sum(all.delaySum)
    };
    put(Count.OFFERED, now[0] - before[0]);
    put(Count.DROPPED, now[1] - before[1]);
    put(Count.DELIVERED, now[2] - before[2]);
    put(Count.DELAY, now[3] - before[3]);
    put(Count.OUTPUT_TIME, (double) every * spec.outputs());
    // The occupancy is that of the sample's last slot.
    put(Count.HELD, fabric.held());
    put(Count.BUFFER_TIME, spec.buffers() * spec.copies());
    for (int at = 0; flows != null && at < shown.size(); at++) {
      windows[taken * shown.size() + at] = flows.shownWindow(shown.get(at));
      rates[taken * shown.size() + at] =
          (double) flows.takeShownCells(shown.get(at)) / (double) every;
    }
    int row = taken++ * spec.outputs();
    fabric.forEachHeld(cell -> held[row + Cell.output(cell)]++);
    before = now;
  }

  private void put(Count what, double value) {
    requireNonNull(counts.get(what))[taken] = value;
  }

  Sample asSample() {
    Map<Measure, Ratio> series = new LinkedHashMap<>();
    if (count > 0) {
      Counted counted = new Counted();
      counts.forEach(counted::with);
      counted.addTo(series, Scope.SERIES);
      series.put(Measure.Auxiliary.HELD, Ratio.of(held, 1));
    }
    if (windows.length > 0) {
      series.put(Measure.Auxiliary.WINDOWS, Ratio.of(windows, 1));
      series.put(Measure.Auxiliary.RATES, Ratio.of(rates, 1));
    }
    return new Sample(series, Map.of(), 0);
  }
}
