package org.cellsim.internal.method.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.cellsim.internal.model.traffic.laws.Destinations;
import org.cellsim.internal.model.traffic.laws.Patterns;
import org.cellsim.internal.spec.Bucket;
import org.cellsim.internal.spec.ClassShares;
import org.cellsim.internal.spec.QueueKind;
import org.cellsim.internal.spec.SwitchSpec;

/**
 * Some queues that are fed alike: one node of the {@link QueueGraph}.
 *
 * @param owner the switch or the kind of element that has them
 * @param name that of the first of them
 * @param ports their numbers among all inputs or outputs, in rising order
 * @param trafficClass the class whose view this is, with only the cells that can delay it; -1 for
 *     all cells
 * @param line the share of a line of the link's rate that this class can get
 * @param merges false if all its cells come over one link, so that none can wait
 * @param thinned whether an overload further up keeps some of its load away
 */
record Demand(
    SwitchSpec owner,
    QueueKind kind,
    String name,
    List<Integer> ports,
    int stage,
    List<Feed> feeds,
    int trafficClass,
    double line,
    boolean merges,
    boolean thinned) {
  private static final double ROUNDING = 1e-9;

  int count() {
    return ports.size();
  }

  /** Returns the most cells that one of them can hold. */
  double room() {
    return owner.room(kind);
  }

  boolean isOutput() {
    return kind.side() == QueueKind.Side.OUTPUT;
  }

  double load() {
    return feeds.stream().mapToDouble(Feed::load).sum();
  }

  double work() {
    return feeds.stream().mapToDouble(Feed::work).sum();
  }

  /**
   * Returns the most cells a slot that this class can get. Where lines are timed in bytes, that
   * depends on the mix of packets.
   */
  double rate() {
    return load() == 0 ? line : line * (load() / work());
  }

  /** Tells whether policers drop some of its load, so that only a run can tell how much is left. */
  boolean isPoliced() {
    return feeds.stream().anyMatch(feed -> feed.group().rules().does(Bucket.Action.DROP));
  }

  /**
   * Returns the most cells that the buckets of its sources let gather in it; infinite unless their
   * rates together fit its own.
   */
  double boundByBuckets() {
    double rates = 0;
    double bursts = 0;
    for (Feed feed : feeds) {
      Optional<Bucket> limit = feed.group().rules().limit();
      rates += feed.sources() * limit.map(Bucket::rate).orElse(Double.POSITIVE_INFINITY);
      bursts += feed.sources() * limit.map(Bucket::burst).orElse(0.0);
    }
    return isOutput()
            && kind.sending() == QueueKind.Sending.ALWAYS
            && rates <= rate() * (1 + ROUNDING)
        ? bursts
        : Double.POSITIVE_INFINITY;
  }

  double variance() {
    return feeds.stream().mapToDouble(Feed::variance).sum();
  }

  /**
   * Tells whether it would grow without bound under a load. At full load only even traffic does
   * not.
   */
  boolean overloadedBy(double load) {
    boolean regular =
        feeds.stream()
            .allMatch(
                feed ->
                    feed.group().regular() && Math.abs(feed.share() - feed.sources()) < ROUNDING);
    return load > rate() * (1 + (regular ? ROUNDING : -ROUNDING));
  }

  /** Tells whether a cell can ever find it busy. */
  boolean canCollide() {
    return merges
        && feeds.stream()
                .mapToInt(
                    feed -> feed.group().batches() || feed.group().framed() ? 2 : feed.sources())
                .sum()
            > line;
  }

  /** Returns the cells of one train from each CBR source. */
  double trains() {
    return feeds.stream()
        .filter(feed -> feed.group().periodic())
        .mapToDouble(feed -> feed.group().train() * feed.share())
        .sum();
  }

  /** Returns what a class sees: these shares of each group's cells, with this share of a line. */
  Demand seenBy(int viewer, ToDoubleFunction<ClassShares> part, double available) {
    List<Feed> seen =
        feeds.stream()
            .map(feed -> feed.times(part.applyAsDouble(feed.group().classes())))
            .filter(feed -> feed.share() > 0)
            .toList();
    return new Demand(
        owner,
        kind,
        name + " for class " + viewer,
        ports,
        stage,
        seen,
        viewer,
        available,
        merges,
        thinned);
  }

  /**
   * Returns the cells a slot that pass a concentrator; NaN if that depends on phases or on earlier
   * queues.
   */
  double concentrated(SwitchSpec fabric) {
    int most = isOutput() ? fabric.concentrator() : SwitchSpec.INFINITE;
    if (most == SwitchSpec.INFINITE
        || (most >= Math.max(fabric.inputs(), feeds.stream().mapToInt(Feed::sources).sum())
            && feeds.stream().noneMatch(feed -> feed.group().batches()))) {
      return load();
    }
    if (trains() > 0 || trafficClass >= 0 || !fabric.hasPlainLines() || fabric.network() != null) {
      return Double.NaN;
    }
    // In any one slot the sources are independent. Only the law below the limit is needed.
    double poisson =
        feeds.stream().filter(feed -> feed.group().batches()).mapToDouble(Feed::load).sum();
    double[] law = new double[Math.min(most, (int) (load() + 20 * Math.sqrt(load())) + 50)];
    Arrays.setAll(
        law,
        cells ->
            poisson == 0
                ? (cells == 0 ? 1 : 0)
                : new PoissonDistribution(null, poisson, 1e-12, 1).probability(cells));
    for (Feed feed : feeds) {
      Destinations pattern = Patterns.of(feed.group(), fabric.outputs());
      for (int input : feed.group().batches() ? List.<Integer>of() : feed.group().inputs()) {
        double sends =
            feed.group().load() * pattern.probability(input, ports.get(0) % fabric.outputs());
        for (int cells = law.length - 1; cells >= 0; cells--) {
          law[cells] = law[cells] * (1 - sends) + (cells > 0 ? law[cells - 1] * sends : 0);
        }
      }
    }
    return law.length
        - IntStream.range(0, law.length)
            .mapToDouble(cells -> (law.length - cells) * law[cells])
            .sum();
  }
}
