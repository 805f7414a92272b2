package org.cellsim.validation.internal.model.output;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Timing;
import org.cellsim.validation.internal.math.Laws;
import org.cellsim.validation.internal.math.SparseChain;
import org.cellsim.validation.internal.model.Fifo;
import org.cellsim.validation.internal.model.Port;
import org.cellsim.validation.internal.model.Unmet;

/**
 * A FIFO whose batches and turns repeat in rounds. Its length at the start of each round is a
 * Markov chain.
 *
 * @param batches the law of the cells that come in each slot of a round
 * @param turns whether it sends in each
 */
record PeriodicFifo(List<double[]> batches, List<Boolean> turns, Timing timing) {
  private static final double MAX_WORK = 2e9;

  /** An infinite buffer is taken for one that loses less than this. */
  private static final double NO_LOSS = 1e-16;

  /** The law of a length, from {@code first} on. */
  private record Lengths(int first, double[] law) {}

  Port solve(int capacity) {
    double offered = batches.stream().mapToDouble(Laws::mean).average().orElseThrow();
    double rate = (double) turns.stream().filter(turn -> turn).count() / turns.size();
    // Such a queue keeps whatever length it starts with, so its chain has no single steady state.
    Unmet.unless(
        Math.abs(offered / rate - 1) > 1e-9
            || !batches.stream()
                .allMatch(batch -> Arrays.stream(batch).anyMatch(chance -> chance > 1 - 1e-12)),
        "random arrivals, or a load other than the rate of the output");
    if (capacity < SwitchSpec.INFINITE) {
      return finite(capacity, offered);
    }
    Unmet.unless(Math.abs(offered / rate - 1) > 1e-9, "a load other than the rate of the output");
    if (offered > rate) {
      return new Port(offered, 0, rate, Double.NaN, Double.NaN, new double[0], new double[0]);
    }
    Port port = finite(64, offered);
    for (int tried = 256; port.lost() > NO_LOSS * offered; tried *= 4) {
      port = finite(tried, offered);
    }
    return new Port(offered, 0, offered, port.held(), port.delay(), new double[0], new double[0]);
  }

  private Port finite(int capacity, double offered) {
    double arrivals = batches.stream().mapToDouble(batch -> batch.length).sum();
    Unmet.unless(
        capacity * Math.min(capacity, arrivals) * arrivals <= MAX_WORK && capacity <= 200_000,
        "a smaller buffer, a lower load or a shorter round of turns");
    List<SparseChain.Row> rows =
        IntStream.rangeClosed(0, capacity).mapToObj(held -> roundFrom(held, capacity)).toList();
    double[] atStart =
        new SparseChain(rows, IntStream.rangeClosed(0, capacity).toArray())
            .solve()
            .orElseThrow(() -> new Unmet("a smaller buffer"));
    Lengths now = new Lengths(0, atStart);
    double[] occupancy = new double[0];
    double[] lost = new double[1];
    for (int slot = 0; slot < turns.size(); slot++) {
      now = step(now, slot, capacity, lost);
      occupancy = Laws.add(occupancy, 1.0 / turns.size(), now.law());
    }
    double carried = offered - lost[0] / turns.size();
    double held = Laws.mean(occupancy);
    // Each slot of a cell's delay ends with that cell held.
    return new Port(
        offered, lost[0] / turns.size(), carried, held, held / carried, occupancy, new double[0]);
  }

  private SparseChain.Row roundFrom(int held, int capacity) {
    Lengths now = new Lengths(held, new double[] {1});
    for (int slot = 0; slot < turns.size(); slot++) {
      now = step(now, slot, capacity, new double[1]);
    }
    Lengths end = now;
    int[] reached = IntStream.range(0, end.law().length).filter(at -> end.law()[at] > 0).toArray();
    return new SparseChain.Row(
        Arrays.stream(reached).map(at -> end.first() + at).toArray(),
        Arrays.stream(reached).mapToDouble(at -> end.law()[at]).toArray());
  }

  /**
   * Returns the lengths after one more slot, and adds the cells that it loses to {@code lost[0]}.
   */
  private Lengths step(Lengths before, int slot, int capacity, double[] lost) {
    double[] batch = batches.get(slot);
    Fifo rule = new Fifo(capacity, timing);
    boolean sends = turns.get(slot);
    int first = Math.max(0, before.first() - 1);
    double[] after =
        new double
            [Math.min(capacity, before.first() + before.law().length + batch.length - 2)
                - first
                + 1];
    for (int at = 0; at < before.law().length; at++) {
      int held = before.first() + at;
      long room = sends ? rule.room(held) : capacity - held;
      for (int cells = 0; cells < batch.length && before.law()[at] > 0; cells++) {
        double chance = before.law()[at] * batch[cells];
        after[(sends ? rule.next(held, cells) : (int) (held + Math.min(cells, room))) - first] +=
            chance;
        lost[0] += chance * (double) Math.max(0, cells - room);
      }
    }
    return new Lengths(first, after);
  }
}
