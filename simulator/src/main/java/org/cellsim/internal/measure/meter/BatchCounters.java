package org.cellsim.internal.measure.meter;

import java.util.Arrays;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Histogram;
import org.cellsim.internal.model.cell.PortCounters;

/**
 * Counts the short delays of a small switch in two joint tables, so that a delivery is two
 * additions. A meter takes them apart when it is read.
 */
final class BatchCounters {
  private static final int PORTS = 32;
  private static final int DELAYS = 128;

  /** A smaller batch would not pay for taking the tables apart. */
  private static final int LEAST_CELLS = 512;

  private final boolean small;
  private final int classes;

  /** By input and output, as in {@link PortCounters#packed}. */
  private long[] flows = new long[0];

  /** By delay: a row for plain cells, and then one for each class. */
  private long[] delays = new long[0];

  private boolean used;

  BatchCounters(int inputs, int outputs, int classes) {
    small = inputs <= PORTS && outputs <= PORTS;
    this.classes = classes;
  }

  private boolean takes(int count) {
    if (!small || count < LEAST_CELLS) {
      return false;
    }
    if (flows.length == 0) {
      flows = new long[PORTS * PORTS];
      delays = new long[(1 + classes) * DELAYS];
    }
    used = true;
    return true;
  }

  /**
   * Counts what it can, moves the other departures to the front, and returns how many those are.
   */
  int count(long[] cells, int count) {
    if (!takes(count)) {
      return count;
    }
    long[] byFlow = flows;
    long[] byDelay = delays;
    int left = 0;
    for (int at = 0; at < count; at++) {
      long cell = cells[at];
      long delay = Cell.delay(cell);
      if ((delay & -DELAYS) == 0) {
        byDelay[(int) delay]++;
        byFlow[flow(cell) & (byFlow.length - 1)] += PortCounters.pack((int) delay);
      } else {
        cells[left++] = cell;
      }
    }
    return left;
  }

  /** The same for classed cells that have left within the span from {@code firstSlot} on. */
  int countClassed(long[] cells, int count, long firstSlot) {
    if (!takes(count)) {
      return count;
    }
    long[] byFlow = flows;
    long[] byDelay = delays;
    int left = 0;
    for (int at = 0; at < count; at++) {
      long cell = cells[at];
      long delay = Cell.delay(Cell.classless(cell));
      if (delay < DELAYS) {
        byDelay[(1 + Cell.classOfDeparture(cell, firstSlot)) * DELAYS + (int) delay]++;
        byFlow[flow(cell) & (byFlow.length - 1)] += PortCounters.pack((int) delay);
      } else {
        cells[left++] = cell;
      }
    }
    return left;
  }

  private static int flow(long cell) {
    return Cell.input(cell) * PORTS + Cell.output(cell);
  }

  /** Adds its counts to those of a meter, and starts from 0. */
  void moveTo(Meter meter) {
    if (!used) {
      return;
    }
    used = false;
    for (int input = 0; input < meter.byInput.packed.length; input++) {
      for (int output = 0; output < meter.byOutput.packed.length; output++) {
        meter.byInput.packed[input] += flows[input * PORTS + output];
        meter.byOutput.packed[output] += flows[input * PORTS + output];
      }
    }
    for (int at = 0; at < delays.length; at++) {
      if (delays[at] > 0) {
        add(meter.delays, at);
        if (at >= DELAYS) {
          add(meter.classes.delays[at / DELAYS - 1], at);
        }
      }
    }
    Arrays.fill(flows, 0);
    Arrays.fill(delays, 0);
  }

  private void add(Histogram histogram, int at) {
    histogram.counts(at % DELAYS + 1)[at % DELAYS] += delays[at];
  }
}
