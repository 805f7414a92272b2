package org.cellsim.internal.model.flows;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.LongConsumer;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.laws.ClassMix;
import org.cellsim.internal.model.traffic.laws.Destinations;
import org.cellsim.internal.model.traffic.laws.Patterns;
import org.cellsim.internal.model.transport.Transports;
import org.cellsim.internal.spec.FlowSpec;
import org.cellsim.internal.spec.SizeLaw;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.spi.CongestionControl;
import org.jspecify.annotations.Nullable;

/** Starts the flows of one group of sources. */
final class FlowStarts {
  private final FlowHosts hosts;
  private final TrafficSpec group;
  private final FlowSpec spec;
  private final Units units;
  private final Rng random;
  private final Destinations pattern;
  private final ClassMix classes;
  private final DoubleFunction<CongestionControl> controls;
  private final List<FlowSender> endless = new ArrayList<>();
  private boolean stopped;

  // By listed flow: how many others it still waits for, and those that wait for it.
  private final int[] waitsFor;
  private final Map<Integer, List<Integer>> followers = new HashMap<>();

  /** The turns of a line that a flow of a random size takes on average. */
  private final double meanTurns;

  /** The moment of the last Poisson start. */
  private double clock;

  FlowStarts(FlowHosts hosts, TrafficSpec group, ComponentSetup setup, Transports.Type transport) {
    this.hosts = hosts;
    this.group = group;
    spec = group.flows();
    units = setup.fabric().units();
    random = setup.random();
    pattern = Patterns.of(group, setup.fabric().outputs());
    classes =
        new ClassMix(spec.list().isEmpty() ? group.classes() : ClassMix.sharesOf(group.settings()));
    controls = transport.controls().apply(setup);
    waitsFor = spec.list().stream().mapToInt(flow -> flow.after().size()).toArray();
    SizeLaw sizes = spec.sizes();
    meanTurns = sizes == null ? 0 : meanTurns(sizes);
  }

  /** With framing, the load counts the time on the line, to which each packet adds its own. */
  private double meanTurns(SizeLaw sizes) {
    return units.framed()
        ? (units.bytesOf(sizes.mean())
                + sizes.meanParts(spec.packet() / units.payloadBytes()) * units.framing())
            / units.cellBytes()
        : sizes.mean();
  }

  /**
   * Begins in a slot. Endless flows start at random in so many slots from there, or within a round
   * trip.
   */
  void begin(long slot, long spread) {
    clock = (double) slot;
    if (spec.period() > 0) {
      scheduleRound(Math.floorDiv(slot + spec.period() - 1, spec.period()) * spec.period());
    } else {
      scheduleNext();
    }
    for (int input : spec.count() > 0 ? group.inputs() : List.<Integer>of()) {
      for (int left = spec.count(); left > 0; left--) {
        hosts.agenda.at(
            slot + random.nextLong(Math.max(spread, spec.longestRoundTrip())),
            now -> {
              if (!stopped) {
                endless.add(
                    start(null, input, pick(input), -1, FlowSender.ENDLESS, now, end -> {}));
              }
            });
      }
    }
    for (int at = 0; at < waitsFor.length; at++) {
      int index = at;
      spec.list()
          .get(at)
          .after()
          .forEach(
              earlier ->
                  followers.computeIfAbsent(earlier, unseen -> new ArrayList<>()).add(index));
      hosts.listed++;
      if (waitsFor[at] == 0) {
        scheduleListed(at, slot);
      }
    }
  }

  /** Starts no more flows, and ends the endless ones. */
  void stop() {
    stopped = true;
    endless.forEach(FlowSender::stop);
  }

  private int pick(int input) {
    return pattern.pick(input, (int) random.nextLong());
  }

  private long sizeOf(double cells) {
    return FlowSpec.size(cells, units);
  }

  private void scheduleNext() {
    SizeLaw sizes = spec.sizes();
    if (sizes == null) {
      return;
    }

    clock -=
        StrictMath.log1p(-random.nextDouble())
            * meanTurns
            / (spec.load() * group.line().turns().share() * group.inputs().size());
    hosts.agenda.at(
        (long) clock,
        now -> {
          if (!stopped) {
            int input = group.inputs().get(random.below(group.inputs().size()));
            start(
                null,
                input,
                pick(input),
                -1,
                sizeOf(sizes.draw(random.nextLong())),
                now,
                end -> {});
            scheduleNext();
          }
        });
  }

  /** The flows of an incast start together. */
  private void scheduleRound(long due) {
    hosts.agenda.at(
        due,
        now -> {
          if (!stopped) {
            group
                .inputs()
                .forEach(
                    input ->
                        start(
                            null,
                            input,
                            pick(input),
                            -1,
                            sizeOf(group.settings().number("size")),
                            now,
                            end -> {}));
            scheduleRound(due + spec.period());
          }
        });
  }

  private void scheduleListed(int index, long from) {
    FlowSpec.Listed flow = spec.list().get(index);
    hosts.agenda.at(
        Math.max(from, flow.start()),
        now ->
            start(
                flow.id(),
                flow.from(),
                flow.to(),
                flow.trafficClass(),
                flow.size(),
                now,
                end -> {
                  hosts.listed--;
                  for (int follower : followers.getOrDefault(index, List.of())) {
                    if (--waitsFor[follower] == 0) {
                      scheduleListed(follower, end);
                    }
                  }
                }));
  }

  private FlowSender start(
      @Nullable String name,
      int input,
      int output,
      int trafficClass,
      long size,
      long slot,
      LongConsumer onCompletion) {
    List<Integer> answers = spec.roundTrips();
    FlowEnds ends =
        new FlowEnds(
            name,
            hosts.begun++,
            slot,
            input,
            output,
            trafficClass >= 0 ? trafficClass : classes.draw(random),
            (int) random.nextLong(),
            answers.get(random.below(answers.size())));
    IdealPath.Links links = hosts.paths.between(input, output, ends.hash());
    FlowSender flow =
        new FlowSender(
            hosts,
            spec,
            ends,
            new IdealPath(links, units, spec.packet(), ends.ackDelay()),
            size,
            controls.apply(links.line()),
            onCompletion);
    hosts.start(flow, slot);
    return flow;
  }
}
