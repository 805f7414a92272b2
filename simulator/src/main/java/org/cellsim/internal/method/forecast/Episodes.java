package org.cellsim.internal.method.forecast;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.cellsim.internal.method.task.Caveats.Clusters;
import org.cellsim.internal.method.task.Caveats.Episode;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * How often sources that are harmless alone come together and overload a queue. That can be seldom
 * and still decide the mean delay, and a run that never saw it cannot tell.
 */
public final class Episodes {
  /** Steps to the rate of a line, in which rates are added up. */
  private static final double GRID = 1024;

  private static final double NEGLIGIBLE = 1e-20;

  /**
   * The busiest queues of each kind, stage and class are looked at; the last stands for the rest.
   */
  private static final int MOST_LOOKED_AT = 4;

  /** Bursts that are shorter than this are part of the cell-by-cell noise. */
  private static final double SHORTEST = 4;

  private Episodes() {}

  static List<Episode> of(QueueGraph graph) {
    List<Episode> episodes = new ArrayList<>();
    for (List<Demand> alike :
        graph.demands.stream()
            .collect(
                Collectors.groupingBy(
                    demand -> List.of(demand.kind(), demand.stage(), demand.trafficClass()),
                    LinkedHashMap::new,
                    Collectors.toList()))
            .values()) {
      List<Demand> open =
          alike.stream()
              .filter(demand -> demand.load() < demand.rate() && demand.canCollide())
              .toList();
      for (int at = 0; at < Math.min(MOST_LOOKED_AT, open.size()); at++) {
        Demand demand = open.get(at);
        double queues =
            at < MOST_LOOKED_AT - 1
                ? demand.count()
                : open.stream().skip(at).mapToInt(Demand::count).sum();
        // Under pause, what does not fit waits at the senders.
        double room = graph.fabric.sendersWait() ? Double.POSITIVE_INFINITY : demand.room();
        // Beside a slow source a fast one is a steady rate, so each time scale is taken by itself.
        demand.feeds().stream()
            .mapToDouble(Episodes::timeScale)
            .filter(scale -> scale >= SHORTEST)
            .distinct()
            .sorted()
            .forEach(scale -> episodes.addAll(at(demand, scale, queues, room)));
      }
    }
    return List.copyOf(episodes);
  }

  /** Returns the slots for which a source keeps up its peak rate. */
  private static double duration(TrafficSpec group) {
    return group.bursty() ? group.meanOn() : group.burst() / group.line().peak();
  }

  private static double timeScale(Feed feed) {
    return feed.group().burst() >= 2
        ? Math.scalb(1.0, Math.getExponent(duration(feed.group())) / 2 * 2)
        : 0;
  }

  private static List<Episode> at(Demand demand, double scale, double queues, double room) {
    double steady =
        demand.feeds().stream()
            .filter(feed -> timeScale(feed) < scale)
            .mapToDouble(Feed::load)
            .sum();
    double grid = GRID / Math.min(1, demand.rate());
    long base = Math.round(steady * grid);
    // For each total rate: its probability, and that times the rate at which a burst of it ends.
    Map<Long, double[]> rates = Map.of(base, new double[] {1, 0});
    for (Feed feed : demand.feeds()) {
      rates = timeScale(feed) < scale ? rates : plus(rates, feed, grid);
    }
    double limit = grid * demand.rate();
    double[] over = above(rates, limit, 0, demand.rate(), grid);
    double[] busy = above(rates, limit + (double) base - 0.5, base, demand.rate(), grid);
    double spare = demand.rate() - demand.load();
    List<Episode> episodes = new ArrayList<>();
    // Trains that meet no random burst do the same in every period. Whether they meet is a matter
    // of their phases.
    if (over[1] > 0
        && demand.feeds().stream()
            .anyMatch(feed -> timeScale(feed) >= scale && !feed.group().periodic())) {
      double duration = over[0] / over[1];
      double peak = Math.min(room, over[2] / over[0] * duration);
      episodes.add(
          new Episode(
              over[1], queues, peak * (2 * duration + peak / spare), demand.trafficClass()));
    }
    // One stray cell that meets a burst at full rate delays all the rest of it.
    if (busy[1] > 0 && steady > 0 && room > 0) {
      double duration = busy[0] / busy[1];
      double backlog = Math.min(room, Math.max(0, busy[2] / busy[0]) * duration);
      episodes.add(
          new Episode(busy[0] * steady, queues, duration + backlog / spare, demand.trafficClass()));
    }
    return episodes;
  }

  /**
   * Sums the rates above a limit: their probability, how often one ends, and that probability times
   * their excess over the base and what is sent.
   */
  private static double[] above(
      Map<Long, double[]> rates, double limit, long base, double sent, double grid) {
    double[] sums = new double[3];
    rates.forEach(
        (rate, odds) -> {
          if (rate.doubleValue() > limit) {
            sums[0] += odds[0];
            sums[1] += odds[1];
            sums[2] += odds[0] * ((double) (rate - base) / grid - sent);
          }
        });
    return sums;
  }

  private static Map<Long, double[]> plus(Map<Long, double[]> rates, Feed feed, double grid) {
    TrafficSpec group = feed.group();
    double share = feed.share() / feed.sources();

    double peak = group.line().peak();
    boolean whole = group.bursty() ? group.bursts().whole() : group.hasPackets();
    double on =
        group.bursty() ? group.meanOn() / (group.meanOn() + group.meanOff()) : group.load() / peak;
    double each = (whole ? feed.split() : share) / (group.bursty() ? group.period() : 1 / peak);
    // Poisson packets overlap, as those of many small sources would. Trains with given phases may
    // all coincide.
    int sources =
        group.fixedPhase()
            ? 1
            : feed.sources() * (group.batches() ? 16 * (int) Math.ceil(group.load() / peak) : 1);
    each *= group.fixedPhase() ? feed.sources() : 1;
    BinomialDistribution active =
        new BinomialDistribution(
            null,
            sources,
            Math.min(
                1,
                group.batches()
                    ? feed.load() / peak / feed.split() / sources
                    : on * (whole ? share / feed.split() : 1)));
    Map<Long, double[]> sum = new TreeMap<>();
    for (int count = 0; count <= sources; count++) {
      double chance = active.probability(count);
      if (chance < NEGLIGIBLE && count > active.getNumericalMean()) {
        break;
      }
      for (Map.Entry<Long, double[]> rate :
          chance < NEGLIGIBLE ? Set.<Map.Entry<Long, double[]>>of() : rates.entrySet()) {
        double[] known = rate.getValue();
        if (chance * known[0] >= NEGLIGIBLE) {
          double[] into =
              sum.computeIfAbsent(
                  rate.getKey() + Math.round(count * each * grid), key -> new double[2]);
          into[0] += chance * known[0];
          into[1] += chance * (known[1] + known[0] * count / duration(group));
        }
      }
    }
    return sum;
  }

  /**
   * Returns clusters that also allow for CBR sources, whose trains meet or miss each other for as
   * long as one draw of their phases lasts.
   */
  public static Clusters ofPhases(Clusters others, QueueGraph graph, double slotsPerDraw) {
    boolean alone = graph.spec.traffic().stream().allMatch(TrafficSpec::periodic);
    List<Episode> episodes = new ArrayList<>(alone ? List.of() : others.episodes());
    double lost = others.cells();
    double excursion = others.excursion();
    Map<List<Object>, Integer> seen = new HashMap<>();
    for (Demand demand : graph.demands) {
      List<Feed> feeds = demand.feeds().stream().filter(feed -> feed.group().periodic()).toList();
      double sources = feeds.stream().mapToInt(Feed::sources).sum();
      if ((alone || sources > 1)
          && (demand.isOutput() || demand.canCollide())
          && seen.merge(
                  List.of(demand.kind(), demand.stage(), demand.trafficClass()), 1, Integer::sum)
              <= MOST_LOOKED_AT) {
        double train = feeds.stream().mapToDouble(Episodes::train).max().orElseThrow();
        double trainsPerSlot = feeds.stream().mapToDouble(feed -> feed.load() / train(feed)).sum();
        double meetings = Math.max(1, slotsPerDraw * trainsPerSlot / sources);
        double pairs =
            Math.min(1, (sources - 1) * train * trainsPerSlot / Math.min(1, demand.rate()));
        episodes.add(
            new Episode(
                pairs / slotsPerDraw,
                demand.count(),
                meetings * train * Math.min(train, demand.room() + 1) / Math.min(1, demand.rate()),
                demand.trafficClass()));
        lost = alone || demand.room() < sources * train ? Math.max(lost, meetings * train) : lost;
        // Where random traffic makes longer queues than a meeting does, a missed one hardly changes
        // the tail.
        double random =
            demand.feeds().stream()
                .filter(feed -> !feed.group().periodic())
                .mapToDouble(Feed::variance)
                .sum();
        boolean hidden = random > 0 && random >= train * (demand.rate() - demand.load());
        excursion = Math.max(excursion, hidden ? lost : Math.max(lost, meetings * train));
      }
    }
    return new Clusters(
        lost,
        alone ? Math.max(lost, excursion) : excursion,
        others.waiting(),
        List.copyOf(episodes));
  }

  private static double train(Feed feed) {
    return feed.group().paced() ? feed.group().burst() : feed.group().train();
  }
}
