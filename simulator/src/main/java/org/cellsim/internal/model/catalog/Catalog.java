package org.cellsim.internal.model.catalog;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Family;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.model.files.FileCache;
import org.cellsim.internal.model.policies.Policies;
import org.cellsim.internal.model.schedulers.Schedulers;
import org.cellsim.internal.model.switches.Switches;
import org.cellsim.internal.model.switches.crossbar.Selections;
import org.cellsim.internal.model.switches.parts.RateKeys;
import org.cellsim.internal.model.switches.parts.Switch;
import org.cellsim.internal.model.topology.Networks;
import org.cellsim.internal.model.traffic.Sources;
import org.cellsim.internal.model.traffic.Traffic;
import org.cellsim.internal.model.traffic.bursts.OnOffSources;
import org.cellsim.internal.model.traffic.laws.Patterns;
import org.cellsim.internal.model.traffic.laws.PoliceKeys;
import org.cellsim.internal.model.traffic.laws.Sizes;
import org.cellsim.internal.model.traffic.laws.TimeLaws;
import org.cellsim.internal.model.transport.Transports;
import org.cellsim.internal.spec.Arrangement;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SwitchTraits;
import org.cellsim.internal.spec.Timing;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.spi.Component;
import org.cellsim.spi.Extensions;
import org.jspecify.annotations.Nullable;

/** Every type that a scenario can name: the built-in ones and the user's. */
public record Catalog(
    Family<Switches.Type> switches,
    Family<Sources.Type> sources,
    Family<Policies.Type> policies,
    Family<Schedulers.Type> schedulers,
    Family<Transports.Type> transports,
    Extensions extensions,
    FileCache files) {

  public static Catalog of(Extensions extensions) {
    Family<Policies.Type> policies = Policies.family(extensions);
    Family<Schedulers.Type> schedulers = Schedulers.family(extensions);
    Family<Transports.Type> transports = Transports.family(extensions);
    return new Catalog(
        Switches.family(policies, schedulers),
        Sources.family(extensions, transports),
        policies,
        schedulers,
        transports,
        extensions,
        new FileCache());
  }

  /** Returns all families, in the order of the manual. */
  public List<Family<?>> families() {
    return List.of(
        switches,
        Selections.ALL,
        policies,
        schedulers,
        Switches.SERVICES,
        Switches.DISCARD_RULES,
        Networks.ALL,
        sources,
        transports,
        PoliceKeys.ACTIONS,
        OnOffSources.LENGTHS,
        Sizes.ALL,
        Patterns.ALL,
        TimeLaws.ALL);
  }

  /** Returns a checked switch with the traits that its types declare. */
  public SwitchSpec switchSpec(Choice keys, int inputs, int outputs, int buffer, Units units) {
    SwitchTraits traits = switches.factory(keys).traits().apply(keys, buffer);
    return new SwitchSpec(
        inputs,
        outputs,
        buffer,
        Timing.of(keys.text("timing")),
        keys,
        traits,
        units,
        0,
        NetworkSpec.plain(new Arrangement.Lone(inputs, outputs), traits),
        RateKeys.read(keys.settings(), inputs, outputs));
  }

  /**
   * Returns a checked entry of the traffic with the traits that its type declares: a group for the
   * inputs of each rate, or under a matrix of rates one for each input.
   *
   * @param written the entry before its check, which has rounded sizes up to whole cells
   * @throws InputException with the mistakes in its files, or with none after a report at its place
   */
  public List<TrafficSpec> trafficSpecs(
      ObjectNode keys, JsonNode written, List<Integer> inputs, SwitchSpec fabric, Place place) {
    return new EntryReader(this, keys, written, fabric, place).groups(inputs);
  }

  /** Builds an empty single switch. It needs the traffic only to refill saturated queues. */
  public Switch newSwitch(ComponentSetup setup, List<TrafficSpec> traffic) {
    return switches.factory(setup.choice()).factory().create(setup, traffic);
  }

  /** Builds the switch of a scenario, or one of its elements. */
  public Switch newSwitch(SlottedSpec spec, Rng arbitration, Tags tags) {
    SwitchSpec element = spec.fabric().element();
    return newSwitch(
        new ComponentSetup(element.settings(), element, arbitration, tags),
        spec.fabric().isLone() ? spec.traffic() : List.of());
  }

  /** Builds the sources, at slot 0. */
  public Traffic newTraffic(SlottedSpec spec, Rng.Streams streams, Tags tags, boolean plainRun) {
    return new Traffic(sources, files, spec, streams.of(Rng.Purpose.TRAFFIC), tags, plainRun);
  }

  /** Returns the factories of the user's components that a system names. */
  public List<Supplier<? extends Component>> pluginsOf(SlottedSpec spec) {

    List<@Nullable Supplier<? extends Component>> named = new ArrayList<>();
    for (SwitchSpec kind : spec.fabric().kinds()) {
      JsonNode fabric = kind.settings().settings();
      named.add(extensions.policies().get(fabric.at("/policy/type").asText()));
      named.add(extensions.schedulers().get(fabric.at("/scheduler/type").asText()));
    }
    spec.allTraffic().forEach(group -> named.add(extensions.sources().get(group.type())));
    spec.allTraffic()
        .filter(TrafficSpec::hasFlows)
        .forEach(
            group ->
                named.add(extensions.transports().get(group.flows().transport().keys().type())));
    return named.stream().filter(Objects::nonNull).distinct().toList();
  }

  /** Tells whether a type's name is that of a user's component. */
  public boolean isPlugin(String type) {
    return Stream.of(
            extensions.policies(),
            extensions.schedulers(),
            extensions.sources(),
            extensions.transports())
        .anyMatch(kind -> kind.containsKey(type));
  }
}
