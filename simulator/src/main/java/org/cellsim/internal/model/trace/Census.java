package org.cellsim.internal.model.trace;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cellsim.error.InputException;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.spec.ClassShares;
import org.cellsim.internal.spec.PortRates;
import org.cellsim.internal.spec.SwitchSpec;

/** Checks and counts a stretch of a trace. Stretches can be counted apart, and then joined. */
final class Census {
  private final String name;
  private final boolean[] fed = new boolean[Cell.MOST_PORTS];
  private final int outputs;
  private final PortRates rates;

  private final Units units;

  // By input: the turns that its packets take, and the turn after them if its link was free at
  // first.
  private final double[] sent;
  private final double[] freeFrom;

  // By output: the slot from which it is idle, and the cells that it has sent since it last was.
  private final double[] idleFrom;
  private final double[] run;

  /** The most cells that one output sends without a pause, if nothing else is offered. */
  double longestRun;

  /** The cells without a class, and those of each class. */
  final long[] byClass = new long[ClassShares.MOST + 1];

  long first = -1;
  long entries;
  boolean ofPackets;
  boolean inTurns;

  Census(String name, List<Integer> inputs, SwitchSpec fabric) {
    this.name = name;
    inputs.forEach(input -> fed[input] = true);
    outputs = fabric.outputs();
    rates = fabric.rates();
    units = fabric.units();
    sent = new double[fabric.inputs()];
    freeFrom = new double[fabric.inputs()];
    idleFrom = new double[outputs];
    run = new double[outputs];
  }

  /** Counts the rows that are left, and can be called again after a mistake in one. */
  void count(Rows rows) {
    ofPackets = rows.arePackets();
    inTurns = rows.countsTurns();
    for (int batch = rows.next(); batch > 0; batch = rows.next()) {
      first = entries == 0 ? rows.slots[0] : first;
      entries += batch;
      count(rows.slots, rows.entries, batch);
    }
  }

  private void count(long[] slots, long[] rows, int batch) {
    for (int at = 0; at < batch; at++) {
      long slot = slots[at];
      long entry = rows[at];
      int input = Cell.input(entry);
      if (slot > (long) Range.HUGE || !fed[input] || Cell.output(entry) >= outputs) {
        throw refusal(slot, entry);
      }
      int size = Rows.cells(entry);
      double turns = units.framed() ? units.lineTime(size) : size;
      byClass[Rows.trafficClass(entry) + 1] +=
          units.framed() ? (long) Math.ceil(size / units.payloadBytes()) : size;
      sent[input] += turns;
      follow(Cell.output(entry), (double) slot, turns);
      double turn = (double) (inTurns ? slot : rates.input(input).before(slot));
      freeFrom[input] = (ofPackets && freeFrom[input] > turn ? freeFrom[input] : turn) + turns;
    }
  }

  private void follow(int output, double slot, double cells) {
    run[output] = (slot > idleFrom[output] ? 0 : run[output]) + cells;
    idleFrom[output] = Math.max(idleFrom[output], slot) + cells / rates.output(output).share();
    longestRun = Math.max(longestRun, run[output]);
  }

  private InputException refusal(long slot, long entry) {
    if (slot > (long) Range.HUGE) {
      return new InputException(
          name
              + " lasts for more than the limit of 1e15 slots; raise \"speed\", or look for a packet with a wrong time");
    }
    return new InputException(
        name
            + ": \"addresses\" gives port "
            + (fed[Cell.input(entry)]
                ? Cell.output(entry)
                    + " to a destination, but the outputs lie between 0 and "
                    + (outputs - 1)
                : Cell.input(entry) + " to a source, but that is not among this trace's inputs"));
  }

  /** Adds the stretch of packets that follows this one, and returns this. */
  Census join(Census next) {
    entries += next.entries;
    // The longest run may span both stretches.
    longestRun += next.longestRun;
    Arrays.setAll(byClass, at -> byClass[at] + next.byClass[at]);
    // A link that is still busy either catches up, or sends all later cells without a pause.
    Arrays.setAll(freeFrom, at -> Math.max(freeFrom[at] + next.sent[at], next.freeFrom[at]));
    Arrays.setAll(sent, at -> sent[at] + next.sent[at]);
    return this;
  }

  long cells() {
    return Arrays.stream(byClass).sum();
  }

  /** Returns the slot after the last cell. */
  long end() {
    long last =
        IntStream.range(0, freeFrom.length)
            .mapToLong(
                input -> rates.input(input).slotOf((long) Math.ceil(freeFrom[input] - 1e-6) - 1))
            .max()
            .orElseThrow();
    if (last > (long) Range.HUGE + Integer.MAX_VALUE) {
      throw refusal(last, 0);
    }
    return last + 1;
  }
}
