package org.cellsim.internal.catalog;

import java.util.List;
import java.util.function.Function;
import org.cellsim.internal.cell.Rng;
import org.cellsim.internal.cell.Surroundings;
import org.cellsim.internal.continuous.Laws;
import org.cellsim.internal.policies.Policies;
import org.cellsim.internal.schedulers.Matchmaker;
import org.cellsim.internal.schedulers.Schedulers;
import org.cellsim.internal.schema.Family;
import org.cellsim.internal.spec.Choice;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.switches.Selections;
import org.cellsim.internal.switches.Switch;
import org.cellsim.internal.switches.Switches;
import org.cellsim.internal.traffic.Generator;
import org.cellsim.internal.traffic.Group;
import org.cellsim.internal.traffic.Patterns;
import org.cellsim.internal.traffic.Sources;
import org.cellsim.internal.traffic.Traffic;
import org.cellsim.spi.BufferPolicy;
import org.cellsim.spi.Extensions;

/** Every type that a scenario can name: the built-in ones and the user's. */
public record Catalog(
    Family<Switches.Factory> switches,
    Family<Function<Group, Generator>> sources,
    Family<Function<Surroundings, BufferPolicy>> policies,
    Family<Function<Surroundings, Matchmaker>> schedulers) {
  public static Catalog of(Extensions extensions) {
    Family<Function<Surroundings, BufferPolicy>> policies = Policies.family(extensions);
    Family<Function<Surroundings, Matchmaker>> schedulers = Schedulers.family(extensions);
    return new Catalog(
        Switches.family(policies, schedulers), Sources.family(extensions), policies, schedulers);
  }

  /** Returns all families, in the order of the manual. */
  public List<Family<?>> families() {
    return List.of(
        switches,
        Selections.ALL,
        policies,
        schedulers,
        sources,
        Sources.LENGTHS,
        Patterns.ALL,
        Laws.ALL);
  }

  /** Builds an empty switch. */
  public Switch newSwitch(SlottedSpec spec, Rng.Streams streams) {
    Choice settings = spec.fabric().settings();
    return switches
        .factory(settings)
        .create(
            new Surroundings(settings, spec.fabric(), streams.of(Rng.Purpose.ARBITRATION)),
            spec.traffic());
  }

  /** Builds the sources, at slot 0. */
  public Traffic newTraffic(SlottedSpec spec, Rng.Streams streams) {
    return new Traffic(sources, spec.fabric(), spec.traffic(), streams.of(Rng.Purpose.TRAFFIC));
  }
}
