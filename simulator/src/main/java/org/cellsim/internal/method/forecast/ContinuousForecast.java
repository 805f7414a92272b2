package org.cellsim.internal.method.forecast;

import java.util.List;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.method.continuous.ContinuousModel;
import org.cellsim.internal.method.task.Caveats.Clusters;
import org.cellsim.internal.method.task.Caveats.Memory;
import org.cellsim.internal.model.traffic.laws.TimeLaws;
import org.cellsim.internal.spec.QueueSpec;
import org.cellsim.internal.spec.RouteSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SystemSpec;

/** The time scales of a queue or a route, from the laws that its scenario states. */
public final class ContinuousForecast {
  /** An event costs as much as so many cells. */
  private static final double EVENT_COST = 20;

  private static final double ROUNDING = 1e-9;

  private ContinuousForecast() {}

  public static Forecast of(SystemSpec system) {
    return system instanceof QueueSpec queue ? ofQueue(queue) : ofRoute((RouteSpec) system);
  }

  private static Forecast ofQueue(QueueSpec queue) {
    double gap = TimeLaws.mean(queue.interarrival());
    double whole = TimeLaws.mean(queue.service());
    // While customers wait, the servers together are like one that is so much faster.
    double service = whole / queue.servers();
    double ofGaps = TimeLaws.moments(queue.interarrival()).second();
    double ofService = TimeLaws.moments(queue.service()).second();
    double slower = Math.max(gap, service);
    double room =
        queue.capacity() == SwitchSpec.INFINITE ? Double.POSITIVE_INFINITY : queue.capacity();
    BrownianQueue walk =
        new BrownianQueue(
            (1 - gap / service) / gap, (ofGaps - 1) / gap + (ofService - 1) / slower, room);
    // The walk's rounding is that of slots, so it is given time in gaps.
    double filling =
        Double.isInfinite(room)
            ? 0
            : gap * new BrownianQueue(walk.drift() * gap, walk.variance() * gap, room).filling();
    double memory =
        Math.max(
            walk.memory(),
            Math.max(gap * (ofGaps - 1), whole * (ofService - (queue.servers() == 1 ? 1 : 0))) / 2);
    // With several servers, customers wait only in the rare spells in which all are busy.
    double depth =
        queue.servers() == 1 ? 1 : Math.max(1, Math.min(room, 1 / Math.abs(1 - service / gap)));
    double waiting = service * ofService / 2 * Math.pow(depth, 3);
    return new Forecast(
        ofLaw(queue.interarrival(), gap, "times between arrivals")
            .or(ofLaw(queue.service(), slower, "service times")),
        new Memory(
            memory,
            "At a load of "
                + Numerals.brief(service / gap)
                + ", the queue takes "
                + Forecast.about(memory)
                + " units of time to rise and fall"),
        gap + whole + (filling > 0 ? filling + room * service : 0),
        walk.variance(),
        new Clusters(
            1 + walk.lostTogether() + (ofService - 1) * Math.min(service / gap, room),
            walk.memory() / slower,
            waiting,
            List.of()),
        2 * EVENT_COST / gap,
        true);
  }

  private static Forecast ofRoute(RouteSpec route) {
    double gap = TimeLaws.mean(route.interarrival());
    double ofGaps = TimeLaws.moments(route.interarrival()).second();
    double packets = Math.ceil(route.message() / route.packet());
    Memory sources = ofLaw(route.interarrival(), gap, "times between messages");
    Memory queues =
        new Memory(
            gap * (ofGaps - 1) / 2,
            "Messages come every " + Numerals.brief(gap) + " units of time");
    double latency = gap;
    double waiting = 0;
    double events = packets * route.links().size() / gap;
    for (int index = 0; index < route.links().size(); index++) {
      RouteSpec.Link link = route.links().get(index);
      double own = (route.message() + packets * route.header()) / link.rate();
      double cross = link.crossLoad() > 0 ? link.crossPacket() / link.rate() : 0;
      double load = link.crossLoad() + own / gap;
      double memory =
          new BrownianQueue(
                  load - 1,
                  link.crossLoad() * cross + own * own / gap * (ofGaps - 1),
                  Double.POSITIVE_INFINITY)
              .memory();
      queues =
          queues.or(
              new Memory(
                  memory,
                  "At a load of "
                      + Numerals.brief(load)
                      + ", the queue of link "
                      + index
                      + " takes "
                      + Forecast.about(memory)
                      + " units of time to rise and fall"));
      if (cross > 0) {
        double between = cross / link.crossLoad();
        sources =
            sources.or(
                new Memory(
                    between,
                    "A cross packet comes to link "
                        + index
                        + " every "
                        + Numerals.brief(between)
                        + " units of time"));
        events += 1 / between;
      }
      latency += link.propagation() + own + cross;
      waiting = Math.max(waiting, Math.max(cross * Math.max(1, cross / gap), own));
    }
    return new Forecast(
        sources,
        queues,
        latency,
        0,
        new Clusters(1, queues.time() / gap, waiting, List.of()),
        EVENT_COST * events,
        true);
  }

  /** Waiting grows with the square of a time, so that square must be sampled well. */
  private static Memory ofLaw(Choice law, double between, String what) {
    TimeLaws.Powers powers = TimeLaws.moments(law);
    double draws = (powers.fourth() / (powers.second() * powers.second()) - 1) / 2;
    return new Memory(
        draws * between,
        "It takes "
            + Forecast.about(Math.max(2, 2 * draws))
            + " "
            + what
            + " to see how much they vary");
  }

  /** Returns why the system must be unstable, or an empty string. */
  public static String overload(SystemSpec system) {
    if (!(system instanceof QueueSpec queue)) {
      return overloadOf((RouteSpec) system);
    }
    double load =
        TimeLaws.mean(queue.service()) / TimeLaws.mean(queue.interarrival()) / queue.servers();
    return !queue.canLose() && exceeds(load, ContinuousModel.nothingRandom(queue))
        ? (queue.servers() == 1
                ? "The server is overloaded: its load is "
                : "The servers are overloaded: the load of each is ")
            + Numerals.brief(load)
            + "."
        : "";
  }

  private static String overloadOf(RouteSpec route) {
    double bits =
        route.message() + route.header() * Math.ceil(route.message() / route.packet() - ROUNDING);
    for (int index = 0; index < route.links().size(); index++) {
      RouteSpec.Link link = route.links().get(index);
      double load = link.crossLoad() + bits / link.rate() / TimeLaws.mean(route.interarrival());
      if (exceeds(load, link.crossLoad() == 0 && TimeLaws.isFixed(route.interarrival()))) {
        return "The load of link "
            + index
            + " is "
            + Numerals.brief(load)
            + ", so it is overloaded.";
      }
    }
    return "";
  }

  /** At full load only a flow without randomness keeps a bounded queue. */
  private static boolean exceeds(double load, boolean regular) {
    return load > 1 + (regular ? ROUNDING : -ROUNDING);
  }
}
