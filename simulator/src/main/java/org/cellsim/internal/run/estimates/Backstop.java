package org.cellsim.internal.run.estimates;

import java.util.stream.IntStream;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.measure.stats.Estimates;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.measure.stats.Summary;
import org.cellsim.internal.method.task.Caveats;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Advice;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SystemSpec;

/**
 * Looks in the replications themselves for signs that they have not measured a steady state,
 * whatever was foreseen.
 *
 * @param length what each replication has measured
 */
record Backstop(Point point, Caveats caveats, Summary summary, double length) {
  /** The chance that all the queues of a settled point together raise a false alarm. */
  private static final double FALSE_ALARM = 1e-4;

  /** Returns why the point has no intervals, or an empty string. */
  String doubt() {
    SystemSpec system = point.system();
    if (system.scripted() || point.run().rareEvent() || !system.countsSlots()) {
      return "";
    }
    Estimates growth = summary.plain(Measure.Auxiliary.BACKLOG);
    for (int place = 0; place < growth.size(); place++) {
      double cells = growth.means()[place];
      if (cells > 1 && drifts(growth, place)) {
        return "The backlog of "
            + system.place(place).name()
            + " still grew by "
            + Numerals.brief(Numerals.rounded(cells / length, 2))
            + " cells a slot, so it is overloaded or has not settled. Lower the load, or run longer with "
            + Advice.set("run.warmup", 4 * length)
            + " "
            + Advice.set("run.slots", 4 * length)
            + ".";
      }
    }
    return ofClasses();
  }

  private boolean drifts(Estimates growth, int place) {
    // A sender never drops a cell, so by chance it gathers no more than a random walk does.
    if (point.system().place(place).sender()
        && growth.means()[place] > 3 * Math.sqrt(length * point.system().burst())) {
      return true;
    }
    // The intervals allow for a part of the window that is not typical, and so for what the queues
    // gain in it.
    double cellsPerSlot =
        Math.max(1, summary.total(Sample.OFFERED) / (double) summary.replications() / length);
    return caveats.course() != Caveats.Course.GIVEN
        && growth.errors()[place] > 0
        && growth.get(place).at(1 - 2 * FALSE_ALARM / growth.size()).low()
            > caveats.bias() * length * cellsPerSlot;
  }

  /**
   * Returns how many more cells wait at paused senders at the end of a replication than at its
   * start.
   */
  double senderGrowth() {
    if (!summary.moments().containsKey(Measure.of(Metric.SENDER_DELAY))
        || point.run().rareEvent()) {
      return 0;
    }
    double[] growth = summary.plain(Measure.Auxiliary.BACKLOG).means();
    return IntStream.range(0, growth.length)
        .filter(place -> point.system().place(place).sender())
        .mapToDouble(place -> growth[place])
        .sum();
  }

  private double[] ofClasses(Metric metric) {
    return summary.plain(new Measure.Mean(Scope.CLASS, metric)).means();
  }

  /**
   * Of a class that waits for much of the run, too few cells are delivered to show its delay, and
   * the wrong ones.
   */
  private String ofClasses() {
    if (!point.system().favoursClasses()) {
      return "";
    }
    double[] held = ofClasses(Metric.OCCUPANCY);
    double[] carried = ofClasses(Metric.THROUGHPUT);
    double[] loss = ofClasses(Metric.LOSS);
    double[] delay = ofClasses(Metric.DELAY);
    double buffersPerOutput = timeOf(Metric.OCCUPANCY) / timeOf(Metric.THROUGHPUT);
    boolean pushed = summary.total(Sample.DROPS + DropCause.PUSHED_OUT.key()) > 0;
    for (int each = 0; each < held.length; each++) {
      // Cells that are pushed out leave too.
      double leaving = pushed ? carried[each] / (1 - loss[each]) : carried[each];
      double stay = Math.max(delay[each], held[each] * buffersPerOutput / leaving);
      if (carried[each] > 0 && stay > length / Caveats.Memory.FEWEST) {
        return "The cells of class "
            + each
            + " wait for about "
            + Numerals.brief(Numerals.rounded(stay, 2))
            + " slots, so the run is too short to give confidence intervals. "
            + Advice.length(point.system(), 4 * Caveats.Memory.FEWEST * stay);
      }
    }
    return "";
  }

  private double timeOf(Metric metric) {
    return summary.plain(new Measure.Mean(Scope.CLASS, metric)).observations()[0];
  }
}
