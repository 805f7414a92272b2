package org.cellsim.internal.method.continuous;

import java.util.Map;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Ratio;
import org.cellsim.internal.method.clock.Window;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.RouteSpec;

/**
 * Messages cut into packets that cross store-and-forward links, with an event wherever a packet
 * arrives.
 */
final class RouteModel extends ContinuousModel {
  private static final int MOST_PACKETS = 1 << 19;

  private final RouteSpec spec;
  private final Rng.Streams streams;
  private final ContinuousSampler interarrival;

  /** When each link will have sent all that has reached it. */
  private final double[] idleFrom;

  private int packets;

  RouteModel(RouteSpec spec, Rng.Streams streams, Window window) {
    super(spec, window);
    this.spec = spec;
    this.streams = streams;
    interarrival = ticks.sampler(spec.interarrival(), streams.of(Rng.Purpose.TRAFFIC));
    idleFrom = new double[spec.links().size()];
  }

  @Override
  void start() {
    at(interarrival.sample(), this::send);
    for (int index = 0; index < idleFrom.length; index++) {
      RouteSpec.Link link = spec.links().get(index);
      if (link.crossLoad() > 0) {
        double gap = link.crossPacket() / link.rate() / link.crossLoad();
        scheduleCross(
            index,
            ZigguratSampler.Exponential.of(
                streams.forPart(index + 1L).of(Rng.Purpose.TRAFFIC).provider(), gap));
      }
    }
  }

  private void scheduleCross(int link, ContinuousSampler gaps) {
    at(
        clock() + ticks.ofDrawn(gaps.sample()),
        () -> {
          transmit(link, spec.links().get(link).crossPacket());
          scheduleCross(link, gaps);
          checkLimits();
        });
  }

  private void send() {
    enter();
    int count = (int) Math.ceil(spec.message() / spec.packet() - 1e-9);
    for (int index = 1; index <= Math.max(1, count); index++) {
      packets++;
      forward(
          0,
          spec.header() + Math.min(spec.packet(), spec.message() - (index - 1) * spec.packet()),
          clock(),
          index >= count);
    }
    at(clock() + interarrival.sample(), this::send);
    if (packets > MOST_PACKETS / 2) {
      hurry();
    }
    checkLimits();
  }

  /** Links keep packets in order, so a message is whole when its last packet arrives. */
  private void forward(int link, double bits, double created, boolean last) {
    if (link < idleFrom.length) {
      at(
          transmit(link, bits) + ticks.of(spec.links().get(link).propagation()),
          () -> forward(link + 1, bits, created, last));
      return;
    }
    packets--;
    if (last) {
      leave(created);
    }
  }

  /** Queues bits at a link, and returns when the last of them is sent. */
  private double transmit(int link, double bits) {
    idleFrom[link] =
        Math.max(idleFrom[link], clock()) + ticks.of(bits / spec.links().get(link).rate());
    return idleFrom[link];
  }

  @Override
  boolean overfull() {
    return packets > MOST_PACKETS;
  }

  @Override
  void report(Map<Measure, Ratio> ratios, double elapsed, double pending) {}
}
