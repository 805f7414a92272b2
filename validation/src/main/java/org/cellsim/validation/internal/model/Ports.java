package org.cellsim.validation.internal.model;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.validation.internal.math.Laws;

/** Turns the steady states of the outputs into the metrics of the switch. */
public final class Ports {
  private Ports() {}

  /** Returns the metrics and laws of the switch, and the metrics of each output. */
  public static Answer answer(SlottedSpec spec, List<Port> ports) {
    SwitchSpec fabric = spec.fabric();
    boolean lossy = !fabric.infinite() || fabric.concentrator() != SwitchSpec.INFINITE;
    // Saturated traffic is only asked what it gets through.
    boolean timed = !spec.has("saturated");
    double carried = sum(ports, Port::carried);
    Answer answer = new Answer();
    if (lossy) {
      answer.metric("loss", sum(ports, Port::lost) / sum(ports, Port::offered));
    }
    if (timed) {
      answer.metric("delay", meanDelay(ports));
    }
    answer.metric("throughput", carried / ports.size());
    if (timed) {
      answer.metric("occupancy", sum(ports, Port::held) / fabric.buffers());
      answer.distribution("delay", mix(ports, port -> port.carried() / carried, Port::delayLaw));
      if (fabric.buffers() == ports.size()) {
        answer.distribution(
            "occupancy", mix(ports, port -> 1.0 / ports.size(), Port::occupancyLaw));
      }
    }
    for (int output = 0; output < ports.size(); output++) {
      Port port = ports.get(output);
      answer
          .output(output, "loss", lossy ? port.lost() / port.offered() : Double.NaN)
          .output(output, "delay", timed ? port.delay() : Double.NaN)
          .output(output, "throughput", port.carried())
          .output(output, "occupancy", timed ? port.held() : Double.NaN);
    }
    IntStream.range(0, ports.size())
        .filter(k -> Double.isNaN(ports.get(k).held()))
        .findFirst()
        .ifPresent(k -> answer.note("output " + k + Answer.OVERLOADED));
    return answer;
  }

  /** Solves each distinct batch once. */
  public static List<Port> solve(List<Batch> batches, Function<Batch, Port> solver) {
    Map<Batch, Port> solved = new HashMap<>();
    return batches.stream().map(batch -> solved.computeIfAbsent(batch, solver)).toList();
  }

  /** Returns the mean over delivered cells; NaN if some output's delay has no value. */
  public static double meanDelay(List<Port> ports) {
    return sum(ports, port -> port.carried() > 0 ? port.carried() * port.delay() : 0)
        / sum(ports, Port::carried);
  }

  public static double sum(List<Port> ports, ToDoubleFunction<Port> value) {
    return ports.stream().mapToDouble(value).sum();
  }

  private static double[] mix(
      List<Port> ports, ToDoubleFunction<Port> weight, Function<Port, double[]> law) {
    Map<Port, Double> weights = new LinkedHashMap<>();
    ports.forEach(port -> weights.merge(port, weight.applyAsDouble(port), Double::sum));
    double[] mixed = new double[0];
    for (Map.Entry<Port, Double> entry : weights.entrySet()) {
      double[] part = law.apply(entry.getKey());
      if (part.length == 0 && entry.getValue() > 0) {
        return part;
      }
      mixed = Laws.add(mixed, entry.getValue(), part);
    }
    return mixed;
  }
}
