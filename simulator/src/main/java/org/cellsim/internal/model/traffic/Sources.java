package org.cellsim.internal.model.traffic;

import java.util.function.BiFunction;
import java.util.function.Function;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Family;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.PortLists;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.trace.TraceFile;
import org.cellsim.internal.model.traffic.bursts.OnOffSources;
import org.cellsim.internal.model.traffic.independent.Bernoulli;
import org.cellsim.internal.model.traffic.independent.BernoulliPackets;
import org.cellsim.internal.model.traffic.independent.Poisson;
import org.cellsim.internal.model.traffic.independent.PoissonTrains;
import org.cellsim.internal.model.traffic.laws.ClassMix;
import org.cellsim.internal.model.traffic.laws.FanoutKeys;
import org.cellsim.internal.model.traffic.laws.FlowKeys;
import org.cellsim.internal.model.traffic.laws.PoliceKeys;
import org.cellsim.internal.model.traffic.laws.RateMatrix;
import org.cellsim.internal.model.traffic.laws.Sizes;
import org.cellsim.internal.model.traffic.laws.SourceKeys;
import org.cellsim.internal.model.traffic.laws.SourceReading;
import org.cellsim.internal.model.traffic.parts.Generator;
import org.cellsim.internal.model.traffic.parts.GeneratorSetup;
import org.cellsim.internal.model.traffic.periodic.Cbr;
import org.cellsim.internal.model.traffic.periodic.PeriodicSources;
import org.cellsim.internal.model.traffic.replay.Trace;
import org.cellsim.internal.model.transport.Transports;
import org.cellsim.internal.spec.SizeLaw;
import org.cellsim.internal.spec.SourceTraits;
import org.cellsim.spi.Extensions;

/** The source types. */
public final class Sources {

  /**
   * A type of source. One whose traits state geometric bursts builds a {@link BurstGenerator}, and
   * one with random phases a {@link Cbr}.
   *
   * @param traits throws an InputException if the files that its keys name cannot be used
   * @param loaded whether its key {@code load} is cells per slot, which a matrix of rates can give
   */
  public record Type(
      BiFunction<Choice, SourceReading, SourceTraits> traits,
      Function<GeneratorSetup, Generator> generator,
      boolean loaded) {}

  private static Family<Type> classless(FlowKeys flows) {
    return Family.<Type>openToPlugins("traffic type")
        .sharing(
            Fields.of(
                Key.optional(
                    "inputs",
                    PortLists.INPUTS,
                    "the inputs that have this source; by default all")))
        .with(
            "bernoulli",
            "a cell in each slot, or a packet on each free input, with one probability",
            independent(Range.number(0, 1).called("a Bernoulli load"), "cells per slot per input"),
            new Type(
                (keys, reading) -> independentTraits(keys, reading, false),
                group -> group.spec().bursty() ? BernoulliPackets.of(group) : Bernoulli.of(group),
                true))
        .with(
            "poisson",
            "a Poisson batch of cells or packets in each slot",
            independent(
                Range.number(0, 1000).called("a Poisson load"),
                "cells per slot per input, which may exceed 1"),
            new Type(
                (keys, reading) -> independentTraits(keys, reading, true),
                group -> group.spec().bursty() ? PoissonTrains.of(group) : new Poisson(group),
                true))
        .with(
            "cbr",
            "constant bit rate: trains of cells in slots floor(phase + k * period)",
            PeriodicSources.CBR,
            new Type(PeriodicSources::cbrTraits, Cbr::new, true))
        .with(
            "on-off",
            "bursts of cells, and silences between them",
            OnOffSources.KEYS,
            new Type(OnOffSources::traits, OnOffSources::generator, true))
        .with(
            "incast",
            "from slot 0 and once a period, every input sends a size to one output, a cell a slot",
            PeriodicSources.INCAST.plus(flows.ofIncast()),
            new Type(
                (keys, reading) ->
                    FlowKeys.areFlows(keys.settings())
                        ? flows.traits(keys, reading)
                        : PeriodicSources.incastTraits(keys, reading),
                group -> group.spec().hasFlows() ? new Silence(true) : new Cbr(group),
                false))
        .with(
            "saturated",
            "input queues never run empty; if the switch has none, every input sends a cell in every slot",
            Fields.of(Sizes.PACKET).plus(SourceKeys.DESTINATIONS),
            new Type(
                (keys, reading) ->
                    SourceTraits.of(SourceTraits.Supply.ON_DEMAND)
                        .in(Sizes.ofPackets(keys, reading)),
                Sources::saturated,
                false))
        .with(
            "trace",
            "cells or packets from a file",
            TraceFile.KEYS,
            new Type(Sources::traceTraits, Trace::of, false))
        .eachWith(RULES)
        // The hosts make the cells of flows, since only they know whether their lines are free.
        .with(
            "flows",
            "flows whose packets are acknowledged, under a transport",
            flows.keys(),
            new Type(flows::traits, group -> new Silence(true), false));
  }

  private static final Fields COUNT =
      Fields.of(
              Key.optional(
                  "sources",
                  Range.whole(0, Cell.MOST_PORTS),
                  "in place of inputs: how many have this source, after those that earlier entries count"))
          .where(
              (source, place) -> {
                if (source.has("sources") && source.has("inputs")) {
                  Fields.checkOneOf(source, place, "inputs", "sources");
                }
              });

  private static final Fields RULES = FanoutKeys.KEYS.plus(PoliceKeys.KEYS);

  private Sources() {}

  /** Returns the built-in types and the user's. */
  public static Family<Type> family(Extensions extensions, Family<Transports.Type> transports) {
    return ComponentSetup.withPlugins(
        classless(new FlowKeys(transports)).eachWith(ClassMix.KEYS.plus(COUNT)),
        extensions.sources(),
        SourceKeys.DESTINATIONS.plus(ClassMix.KEYS).plus(RULES),
        user ->
            new Type(
                (keys, reading) -> SourceTraits.of(SourceTraits.Supply.UNKNOWN),
                group -> new UserSources(group, user),
                false));
  }

  private static Fields independent(Range load, String help) {
    return Fields.of(Key.optional("load", load.of(Dimension.LOAD), help), Sizes.PACKET)
        .plus(SourceKeys.DESTINATIONS)
        .where(
            (source, place) -> {
              if (!source.has("load") && !RateMatrix.isIn(source)) {
                place.key("load").report("is missing: " + help);
              }
            });
  }

  private static Generator saturated(GeneratorSetup group) {
    return group.fabric().refills()
        ? new Silence(false)
        : group.spec().hasPackets() ? BernoulliPackets.of(group) : Bernoulli.of(group);
  }

  private static SourceTraits independentTraits(
      Choice keys, SourceReading reading, boolean batches) {
    SizeLaw packets = Sizes.ofPackets(keys, reading);
    return packets == null
        ? SourceTraits.independent(keys.number("load"), batches)
        : SourceTraits.ofPackets(keys.number("load"), batches, packets);
  }

  private static SourceTraits traceTraits(Choice keys, SourceReading reading) {
    TraceFile trace = TraceFile.of(keys, reading.inputs(), reading.fabric(), reading.files());
    reading.notes().addAll(trace.notes());
    trace.classes().ifPresent(reading.classes()::add);
    return trace.traits();
  }
}
