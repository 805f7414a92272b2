package org.cellsim.internal.spec;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellsim.internal.format.text.Fractions;

/**
 * The turns of a switch's ports. A side whose ports all run at the link's rate has an empty list.
 * Where several copies of the switch run side by side, the lists go round.
 *
 * @param inner the rates that the links of a network have; empty if each host has one link, and all
 *     links have the link's rate
 */
public record PortRates(List<Turns> inputs, List<Turns> outputs, List<Turns> inner) {
  public static final PortRates FULL = new PortRates(List.of(), List.of());

  public PortRates {
    inputs = inputs.stream().allMatch(Turns::isFull) ? List.of() : List.copyOf(inputs);
    outputs = outputs.stream().allMatch(Turns::isFull) ? List.of() : List.copyOf(outputs);
  }

  public PortRates(List<Turns> inputs, List<Turns> outputs) {
    this(inputs, outputs, List.of());
  }

  /**
   * Returns those of a network's hosts. One with several links sends at the rate of the slowest.
   */
  public static PortRates ofHosts(Topology topology) {
    if (!topology.isMultiHomed() && topology.allLinks().allMatch(link -> link.rate().isFull())) {
      return FULL;
    }
    List<Turns> hosts =
        List.copyOf(
            topology.uplinks().stream()
                .collect(
                    Collectors.toMap(
                        link -> link.from().number(),
                        Topology.Link::rate,
                        BinaryOperator.minBy(Comparator.comparingDouble(Turns::share)),
                        TreeMap::new))
                .values());
    return new PortRates(
        hosts,
        hosts,
        Stream.concat(Stream.of(Turns.FULL), topology.allLinks().map(Topology.Link::rate))
            .distinct()
            .toList());
  }

  public Turns input(int port) {
    return inputs.isEmpty() ? Turns.FULL : inputs.get(port % inputs.size());
  }

  public Turns output(int port) {
    return outputs.isEmpty() ? Turns.FULL : outputs.get(port % outputs.size());
  }

  public boolean slowInputs() {
    return !inputs.isEmpty();
  }

  public boolean slowOutputs() {
    return !outputs.isEmpty();
  }

  /** Tells whether any port is slower than the link. */
  public boolean any() {
    return slowInputs() || slowOutputs() || !inner.isEmpty();
  }

  private Stream<Turns> all() {
    return Stream.concat(
        Stream.of(inputs, outputs)
            .flatMap(side -> side.isEmpty() ? Stream.of(Turns.FULL) : side.stream()),
        inner.stream());
  }

  /**
   * Returns the turns of the fabric: those of the ports if all have one rate, and else every slot.
   */
  public Turns fabric() {
    return slowInputs() && all().allMatch(input(0)::equals) ? input(0) : Turns.FULL;
  }

  /** Tells whether every input is as fast as the fabric. */
  public boolean inputsKeepUp() {
    return !slowInputs() || !fabric().isFull();
  }

  /** Tells whether some output is slower than the fabric. */
  public boolean outputsLag() {
    return slowOutputs() && fabric().isFull();
  }

  /** Returns the slots that one cell takes on the slowest line. */
  public double longestTurn() {
    return all().mapToDouble(turns -> 1 / turns.share()).max().orElseThrow();
  }

  /** Returns the slots after which the turns of all ports repeat; maybe infinite. */
  public double period() {
    return all()
        .distinct()
        .mapToDouble(turns -> (double) turns.bottom())
        .reduce(1, Fractions::commonMultiple);
  }

  /** Returns some inputs in sets of one rate, in the order of their first members. */
  public Map<Turns, List<Integer>> byRate(List<Integer> some) {
    return slowInputs()
        ? some.stream()
            .collect(Collectors.groupingBy(this::input, LinkedHashMap::new, Collectors.toList()))
        : Map.of(Turns.FULL, some);
  }
}
