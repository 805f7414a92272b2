package org.cellsim.internal.method.forecast;

import org.cellsim.internal.spec.Bucket;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * The part of one group's traffic that comes to a queue.
 *
 * @param sources the inputs that send anything there
 * @param share the sum over them of the probability that a cell comes there
 * @param squares the sum of the squares of those probabilities
 * @param split the share of a burst's cells that come there if any do; below 1 where cells are
 *     sprayed
 */
record Feed(TrafficSpec group, int sources, double share, double squares, double split) {
  double load() {
    return group.load() * share;
  }

  /** Returns the share of a line of the link's rate that it takes. */
  double work() {
    return load() * group.line().weight();
  }

  /** Returns the cells of some classes, which have this share of all. */
  Feed times(double part) {
    return new Feed(group, sources, share * part, squares * part * part, split);
  }

  /** Returns the most that the buckets of its group can let through. */
  Feed behindBuckets() {
    double rate =
        group.rules().buckets().stream()
            .filter(bucket -> bucket.action() != Bucket.Action.TAG)
            .mapToDouble(Bucket::rate)
            .min()
            .orElse(group.load());
    return rate < group.load() ? times(rate / group.load()) : this;
  }

  /** Returns by how much the variance of the cells so far grows with each slot. */
  double variance() {
    return group.line().peak()
        / group.line().weight()
        * new Feed(group.inTurns(), sources, share, squares, split).varianceInTurns();
  }

  private double varianceInTurns() {
    double packet = group.hasPackets() ? 1 + (group.packets().meanByCells() - 1) * split : 1;
    if (group.batches()) {
      return load() * packet;
    }
    // The cells of a packet come together, and share their choice of an output.
    double gathered =
        group.burstsArePackets() ? 0 : group.periodic() ? group.load() * (share - squares) : load();
    return ofCells() + gathered * (packet - 1);
  }

  private double ofCells() {
    double load = group.load();
    if (!group.bursty()) {
      return Math.max(0, load() - (group.periodic() ? load : load * load) * squares);
    }
    double on = group.meanOn();
    double off = group.meanOff();
    double cells = on / group.period();
    double ofTimeOn =
        (off * off * on * (on - 1) + on * on * off * (off + 1)) / Math.pow(on + off, 3);
    double ofChoice =
        group.bursts().whole() ? Math.max(1, 2 * cells - 1 / group.period()) * load : load;
    double ofPhase = group.period() == 1 ? 0 : Math.min(0.25, cells) / (on + off);
    return squares * (ofTimeOn / (group.period() * group.period()) + ofPhase)
        + Math.max(0, share * split - squares) * ofChoice
        + share * (1 - split) * load;
  }
}
