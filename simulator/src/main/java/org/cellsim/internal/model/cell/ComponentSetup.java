package org.cellsim.internal.model.cell;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.error.SimulationException;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Family;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.spi.Component;
import org.cellsim.spi.Setup;

/**
 * What a component is built from: its own settings, the switch around it, its stream, and what its
 * cells carry.
 */
public record ComponentSetup(Choice choice, SwitchSpec fabric, Rng random, Tags tags)
    implements Setup {
  /**
   * Built-in types that are newer than the interfaces for plug-ins. A plug-in of the same name
   * takes their place.
   */
  private static final List<String> LATER_TYPES =
      List.of(
          "incast",
          "flows",
          "partial-sharing",
          "priority-push-out",
          "abm",
          "harmonic",
          "occamy",
          "red",
          "iocf",
          "qps-islip",
          "qps-serena",
          "sw-qps");

  /** Returns the keys that a user's component declares. */
  private static Fields keysOf(Supplier<? extends Component> factory) {
    return Fields.of(
        new TreeMap<>(factory.get().parameters())
            .entrySet().stream()
                .map(
                    entry ->
                        Key.withDefault(
                            entry.getKey(),
                            Range.number(-Range.HUGE, Range.HUGE),
                            entry.getValue(),
                            "a parameter of the plug-in"))
                .toArray(Key[]::new));
  }

  /** Returns the number for each class of a key that has one for all, or a list. */
  public double[] byClass(String key) {
    double[] given = choice.numbers(key);
    return IntStream.range(0, Math.max(1, fabric.classes()))
        .mapToDouble(at -> given[Math.min(at, given.length - 1)])
        .toArray();
  }

  /** Makes and starts a user's component. */
  public <T extends Component> T start(Supplier<T> factory) {
    T component = factory.get();
    component.start(this);
    return component;
  }

  /** Returns the setup of the part that {@code key} chooses. */
  public ComponentSetup part(String key) {
    return new ComponentSetup(choice.choice(key), fabric, random, tags);
  }

  @Override
  public int inputs() {
    return fabric.inputs();
  }

  @Override
  public int outputs() {
    return fabric.outputs();
  }

  @Override
  public double parameter(String name) {
    if (!choice.has(name)) {
      throw new SimulationException(
          choice.type()
              + " reads the parameter \""
              + name
              + "\", which its parameters() does not declare");
    }
    return choice.number(name);
  }

  /**
   * Returns a family with the user's components added, each with {@code shared} keys beside its
   * own.
   */
  public static <C extends Component, T> Family<T> withPlugins(
      Family<T> builtIn,
      Map<String, Supplier<? extends C>> plugins,
      Fields shared,
      Function<Supplier<? extends C>, T> type) {
    Family<T> all = builtIn;
    for (Map.Entry<String, Supplier<? extends C>> user : plugins.entrySet()) {
      Fields own = keysOf(user.getValue());
      Fields others =
          new Fields(
              shared.keys().stream().filter(key -> !own.names().contains(key.name())).toList(),
              Stream.of("class", "classes", "outputs", "fanout", "multicast")
                      .anyMatch(own.names()::contains)
                  ? (keys, place) -> {}
                  : shared.rule());
      all =
          (Names.match(user.getKey(), LATER_TYPES).isPresent() ? all.without(user.getKey()) : all)
              .with(user.getKey(), "a plug-in", own.plus(others), type.apply(user.getValue()));
    }
    return all;
  }
}
