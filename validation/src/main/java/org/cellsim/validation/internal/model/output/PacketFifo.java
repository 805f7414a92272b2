package org.cellsim.validation.internal.model.output;

import java.util.ArrayList;
import java.util.List;
import org.cellsim.internal.spec.SizeLaw;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Timing;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.validation.internal.math.Laws;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Patterns;
import org.cellsim.validation.internal.model.Port;
import org.cellsim.validation.internal.model.Ports;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/**
 * The mean delay of cells that come in packets, at outputs with unlimited buffers.
 *
 * <p>The cells held and those that the packets under way will still bring are together the work V
 * of a queue that gets each packet at once. In the steady state neither V squared, nor V times the
 * cells R that one Bernoulli source has yet to send, changes on average. The first gives the mean
 * of V from its mean while each line is free, and the second gives that.
 */
public final class PacketFifo implements Model {
  private static final double MAX_SIZE = 5e7;

  @Override
  public About about() {
    return new About(
        "packet-fifo",
        Kind.EXACT,
        "mean delay and goodput of Bernoulli or Poisson packets of any size, with unlimited buffers",
        Sources.DERIVED,
        Family.OUTPUT_BUFFERED,
        Family.SHARED_BUFFER);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.withPackets();
    SwitchSpec fabric = spec.fabric();
    Unmet.unless(spec.any(TrafficSpec::hasPackets), "packets");
    Unmet.unless(!fabric.canDrop(), "an infinite buffer that drops nothing");
    for (TrafficSpec group : spec.traffic()) {
      Unmet.unless(
          group.is("poisson")
              || (group.is("bernoulli") && (fabric.outputs() == 1 || !group.hasPackets())),
          "Poisson sources, or Bernoulli packets for one output");
    }
    double[] loads = new double[fabric.outputs()];
    double[] rests = new double[fabric.outputs()];
    double[] squares = new double[fabric.outputs()];
    double[] byLoad = new double[fabric.outputs()];
    double[] bySquare = new double[fabric.outputs()];
    for (TrafficSpec group : spec.traffic()) {
      double rest = group.hasPackets() ? rest(group.packets()) : 0;
      for (int input : group.inputs()) {
        double[] shares = Patterns.shares(group, input, loads.length);
        for (int output = 0; output < loads.length; output++) {
          double load = group.load() * shares[output];
          double onLine = group.is("poisson") ? 0 : load;
          loads[output] += load;
          rests[output] += load * rest;
          squares[output] += load * onLine;
          byLoad[output] += load * rest * onLine;
          bySquare[output] += load * rest * onLine * onLine;
        }
      }
    }
    Unmet.unless(Laws.sum(loads) > 0, "a load above 0");
    List<Port> ports = new ArrayList<>();
    for (int output = 0; output < loads.length; output++) {
      double load = loads[output];
      double work =
          ((load * load - squares[output]) / 2
                  + rests[output]
                  - (1 + load) * byLoad[output]
                  + bySquare[output])
              / (1 - load);
      double held =
          Math.max(0, work - rests[output]) + (fabric.timing() == Timing.SAME_SLOT ? 0 : load);
      Unmet.unless(Math.abs(load - 1) > 1e-9, "a load other than 1");
      ports.add(
          load > 1
              ? Port.overloaded(load)
              : new Port(load, 0, load, held, held / load, new double[0], new double[0]));
    }
    Answer answer = Ports.answer(spec, ports);
    return ports.stream().anyMatch(port -> port.offered() > 1)
        ? answer
        : answer.metric("goodput", Laws.sum(loads) / loads.length);
  }

  /** Returns the mean of the cells that follow a random cell in its packet. */
  private static double rest(SizeLaw sizes) {
    if (sizes.isGeometric()) {
      return sizes.mean() - 1;
    }
    Unmet.unless(sizes.longest() <= MAX_SIZE, "packets of at most 50 million cells");
    double cells = 0;
    double following = 0;
    for (int before = 0; before < sizes.longest(); before++) {
      double reached = sizes.above(before);
      cells += reached;
      following += before * reached;
    }
    return following / cells;
  }
}
