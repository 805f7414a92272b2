package org.cellsim.validation.internal.sizing;

import java.util.List;
import java.util.Optional;
import org.cellsim.error.InputException;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.MetricPath;
import org.cellsim.internal.spec.QueueSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SystemSpec;

/**
 * A limit on a metric: the least throughput, goodput, data rate or utilization, or the most of any
 * other. Stability counts as a metric that reads 0 where it holds, and else 1.
 */
public record Target(String metric, double limit) {
  public static final String STABLE = "stable";

  /** Also takes a percentile of the delay in its short form, such as p99. */
  public Target {
    metric = metric.replaceFirst("^(classes\\[\\d]\\.)?(p[\\d.]+)$", "$1delay.$2");
  }

  /** Throws an error unless the metric is known and the limit in its range. */
  public void check() {
    if (!isStability() && path().isEmpty()) {
      throw new InputException(
          "the target is "
              + Names.shorten(metric)
              + ", but it must be a metric such as loss or outputs[0].delay, a percentile such as delay.p99.9, or stable");
    }
    if (isLoss() && !(limit >= 0 && limit < 1)) {
      throw new InputException("the loss target is " + limit + ", but it must lie between 0 and 1");
    }
    if (!Double.isFinite(limit) || limit < 0) {
      throw new InputException(
          "the " + metric + " target is " + limit + ", but it must be finite and at least 0");
    }
  }

  /** Throws an error unless a system has the metric, and the axis can move it. */
  void checkFor(SystemSpec system, Axis.Type axis) {
    boolean bounded =
        system instanceof SlottedSpec spec
            ? !spec.fabric().infinite() && !spec.hasFlows() && !spec.shapes() && !spec.pauses()
            : system instanceof QueueSpec queue && queue.capacity() != SwitchSpec.INFINITE;
    String complaint =
        isStability()
            ? (bounded
                ? "a finite buffer is always stable; make it \"infinite\", or ask for a loss"
                : null)
            : MetricPath.complaint(metric, system);
    if (complaint == null
        && isLoss()
        && !system.canLose()
        && (axis == Axis.Type.LOAD || axis == Axis.Type.SOURCES || axis == Axis.Type.DEMAND)) {
      complaint =
          "an infinite buffer loses nothing even under overload; give the buffer a size, or ask for a stable system";
    }
    if (complaint != null) {
      throw new InputException("the target is " + metric + ", but " + complaint);
    }
  }

  public Optional<MetricPath> path() {
    return MetricPath.parse(metric);
  }

  /** Returns how many of the metric's units make one of those that it has on another link. */
  double unitsPer(Units own, Units other) {
    return own.linked() ? other.worth(dimension()) / own.worth(dimension()) : 1;
  }

  public Dimension dimension() {
    return path().map(path -> path.metric().unit().dimension()).orElse(Dimension.PLAIN);
  }

  /** Tells whether the limit is the least that the metric may be. */
  public boolean atLeast() {
    return path()
        .filter(path -> path.metric().kind() == Metric.Kind.RATE && !path.metric().ofSenders())
        .isPresent();
  }

  /** Tells whether a larger buffer brings the metric nearer to the limit. */
  boolean helpedByBuffer() {
    return isLoss()
        || atLeast()
        || path()
            .filter(path -> path.metric().ofSenders() || path.metric() == Metric.RETRANSMITTED)
            .isPresent();
  }

  boolean isAmong(Metric... metrics) {
    return path().filter(path -> List.of(metrics).contains(path.metric())).isPresent();
  }

  boolean isLoss() {
    return path().filter(path -> path.metric().isLoss()).isPresent();
  }

  public boolean isStability() {
    return metric.equals(STABLE);
  }

  boolean isPercentile() {
    return path().filter(MetricPath::isPercentile).isPresent();
  }

  /** Tells whether no cell at all may be lost, which a run can only fail to refute. */
  boolean isLossless() {
    return isLoss() && limit == 0;
  }

  /** Returns the probability of the event that the target is about; 1 for a mean. */
  double rarity() {
    return isLoss() ? limit : isPercentile() ? path().orElseThrow().late() : 1;
  }

  /** Tells whether plain runs would take too long to see it. */
  boolean isRare() {
    return !isLossless() && rarity() < 1e-5;
  }
}
