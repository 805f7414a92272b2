package org.cellsim.internal.run.estimates;

import java.util.Arrays;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.measure.stats.Summary;
import org.cellsim.internal.spec.Metric;

/**
 * How far a start that is still in the window can move an estimate. Under overload that is more
 * than its share of the time, since the start loses nothing and finds the buffers empty.
 */
record StartBias(Summary summary) {
  /** With more loss than this, a buffer may never be near empty again. */
  private static final double OVERLOAD = 1e-4;

  /** An estimate that may owe more than this to the start has no interval. */
  private static final double MOST_OF_START = 0.5;

  boolean overloaded() {
    return summary.total(Sample.DROPPED) > OVERLOAD * summary.total(Sample.OFFERED);
  }

  /** Returns the share by which a measure can be off, if the start has this share of the time. */
  double of(Measure measure, double share) {
    if (share == 0
        || !(measure instanceof Measure.Mean mean)
        || mean.metric().isLoss()
        || mean.metric() == Metric.OCCUPANCY) {
      return share;
    }
    Measure loss =
        new Measure.Mean(mean.scope(), measure.ofPackets() ? Metric.PACKET_LOSS : Metric.LOSS);
    if (!summary.moments().containsKey(loss)) {
      return share;
    }
    double most =
        Arrays.stream(summary.plain(loss).means()).filter(lost -> lost < 1).max().orElse(0);
    double weight = share / (1 - most);
    return weight > MOST_OF_START ? Double.POSITIVE_INFINITY : weight / (1 - (weight - share));
  }
}
