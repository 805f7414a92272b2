package org.cellsim.validation.internal.check;

import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.MetricPath;
import org.cellsim.internal.spec.QueueSpec;
import org.cellsim.internal.spec.RouteSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;

/**
 * What a run of this length cannot resolve, whatever its intervals say. They come from the spread
 * between samples, which shows neither events that hardly occurred nor a bias that all samples
 * share.
 */
public final class Resolution {
  /** Cells that are lost, or slots that run idle, together in one episode of a memoryless queue. */
  private static final double CLUSTER = 10;

  /**
   * The rare excursions that skew a mean delay or occupancy weigh as much as this many usual ones.
   */
  private static final double EXCURSION = 10;

  private final Point point;
  private final PointResult result;
  private final double cluster;
  private final double cycle;

  /** The deviation of the delay in service times. Episodes grow with it as the load nears 1. */
  private final double swing;

  Resolution(Point point, PointResult result) {
    this.point = point;
    this.result = result;
    this.cycle = cycle(point.system());
    double perTime =
        point.system() instanceof SlottedSpec
            ? 1
            : result.estimate("throughput").map(Estimate::mean).orElse(0.0);
    this.swing = cycle > 0 ? 0 : perTime * result.delayStatistics().getOrDefault("jitter", 0.0);
    this.cluster = cycle > 0 ? 0 : CLUSTER * burst(point.system()) + 2 * swing;
  }

  /** Returns how far one cluster of rare events moves this metric. */
  double grain(String path, double analytic) {
    MetricPath parsed = MetricPath.parse(path).orElseThrow();
    Metric metric = parsed.metric();
    if (parsed.isPercentile()) {
      // Its interval comes from the tail, which has allowed for the clusters already.
      return 0;
    }
    if (metric.isLoss()) {
      return point.run().rareEvent() ? 0 : cluster / Math.max(1, cells(path));
    }
    boolean slotted = point.system() instanceof SlottedSpec;
    double scale = slotted ? Math.max(1, Math.abs(analytic)) : Math.abs(analytic);
    double samples = slotted && metric.unit() != Metric.Unit.TIME ? time() : cells(path);
    return (metric.kind() == Metric.Kind.RATE ? cluster : EXCURSION * episode())
        * scale
        / Math.max(1, samples);
  }

  /**
   * Returns how far one cluster of rare events moves a tail probability of this law. Splitting
   * follows only climbs, so a tail near 1, whose rare side is a nearly empty buffer, is no finer
   * than in a plain run.
   */
  double lawGrain(String law, double tail) {
    if (point.system() instanceof SlottedSpec slotted && law.equals("occupancy")) {
      return point.run().rareEvent() && tail < 0.5
          ? 0
          : episode() / (time() * slotted.fabric().buffers());
    }
    return episode() / Math.max(1, result.counts().offered());
  }

  /** Returns the bias of a run without randomness, whose window need not hold whole cycles. */
  double edges(double analytic) {
    return Math.abs(analytic) * Math.min(1, 2 * cycle / result.length());
  }

  /**
   * Returns the throughput that an unstable system can lack. At the very edge of overload a queue
   * still runs empty, for a share of the time that falls only with the square root of the run.
   */
  double filling(String path) {
    if (result.status() != Status.UNSTABLE || !path.endsWith("throughput")) {
      return 0;
    }
    double served =
        Math.max(1, cells(path))
            / result.replications()
            / (path.contains("[") ? 1 : Math.max(1, result.outputs().size()));
    return result.estimate(path).map(Estimate::mean).orElse(0.0)
        * Math.sqrt(burst(point.system()) / served);
  }

  /**
   * Returns the length of one excursion: a random walk takes the square of a distance to cover it.
   */
  private double episode() {
    return cluster + 2 * swing * swing;
  }

  private double time() {
    return result.length() * result.replications();
  }

  /** Returns the cells that the metric is about: all, or those that one port carried. */
  private double cells(String path) {
    int dot = path.indexOf("].");
    // The throughput of a class or a stage is for each output.
    int lines = path.matches("(classes|stages).*") ? result.outputs().size() : 1;
    return dot < 0
        ? (double) result.counts().offered()
        : result
            .estimate(path.substring(0, dot) + "].throughput")
            .map(rate -> rate.mean() * time() * lines)
            .orElse(0.0);
  }

  /** Returns the cells that a source sends in one go. */
  public static double burst(SystemSpec system) {
    return system instanceof SlottedSpec slotted
        ? slotted.traffic().stream().mapToDouble(TrafficSpec::burst).max().orElse(1)
        : 1;
  }

  /** Returns the time after which a system without randomness repeats, or 0 for a random one. */
  private static double cycle(SystemSpec system) {
    if (system instanceof SlottedSpec slotted) {
      return slotted.traffic().stream().allMatch(group -> group.fixedPhase())
          ? slotted.traffic().stream().mapToDouble(TrafficSpec::period).max().orElse(0)
          : 0;
    }
    Choice gaps =
        system instanceof QueueSpec queue
            ? queue.interarrival()
            : ((RouteSpec) system).interarrival();
    return gaps.is("deterministic") && isFixed(system) ? gaps.number("mean") : 0;
  }

  private static boolean isFixed(SystemSpec system) {
    return system instanceof QueueSpec queue
        ? queue.service().is("deterministic")
        : ((RouteSpec) system).links().stream().allMatch(link -> link.crossLoad() == 0);
  }
}
