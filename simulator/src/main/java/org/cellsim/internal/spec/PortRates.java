package org.cellsim.internal.spec;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellsim.internal.format.text.Fractions;

/**
 * The turns of a switch's ports. A side whose ports all run at the link's rate has an empty list.
 * Where several copies of the switch run side by side, the lists go round.
 */
public record PortRates(List<Turns> inputs, List<Turns> outputs) {
  public static final PortRates FULL = new PortRates(List.of(), List.of());

  public PortRates {
    inputs = inputs.stream().allMatch(Turns::isFull) ? List.of() : List.copyOf(inputs);
    outputs = outputs.stream().allMatch(Turns::isFull) ? List.of() : List.copyOf(outputs);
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
    return slowInputs() || slowOutputs();
  }

  private Stream<Turns> all() {
    return Stream.of(inputs, outputs)
        .flatMap(side -> side.isEmpty() ? Stream.of(Turns.FULL) : side.stream());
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
