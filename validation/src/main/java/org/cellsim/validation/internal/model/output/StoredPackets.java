package org.cellsim.validation.internal.model.output;

import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.spec.PacketSizes;
import org.cellsim.internal.spec.SizeLaw;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Timing;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Patterns;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/**
 * Poisson packets under store-and-forward. Each is complete a fixed time after it began, so
 * complete packets are Poisson too, and every output is an M/G/1 queue. A packet's delay is the
 * time to receive it, the wait of Pollaczek and Khinchine, and the time to send it.
 *
 * @param exact whether it keeps to the cases in which whole slots and turns change nothing
 */
public record StoredPackets(boolean exact) implements Model {
  private static final double MAX_SIZE = 5e7;

  /**
   * The mean of a packet's line time and of its square, and of its time from the end of its first
   * cell to that of the last. All are in turns.
   */
  private record Moments(double time, double squares, double spread) {}

  @Override
  public About about() {
    return new About(
        exact ? "stored-mg1" : "stored-mg1-bytes",
        exact ? Kind.EXACT : Kind.APPROXIMATION,
        exact
            ? "M/G/1 for Poisson packets under store-and-forward, with unlimited buffers"
            : "the same to within a slot or turn, with framing or any rates",
        Sources.CLASSICAL,
        Family.OUTPUT_BUFFERED,
        Family.SHARED_BUFFER);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.withAnyLines();
    SwitchSpec fabric = spec.fabric();
    Unmet.unless(fabric.storesPackets(), "store-and-forward");
    Unmet.unless(!fabric.canDrop() && fabric.servesInOrder(), "infinite FIFOs that drop nothing");
    Unmet.unless(!spec.any(group -> !group.is("poisson")), "Poisson sources");
    boolean whole =
        !spec.units().framed()
            && !fabric.rates().slowInputs()
            && fabric.rates().outputs().stream().allMatch(rate -> rate.top() == 1);
    Unmet.unless(
        whole == exact,
        exact
            ? "no framing, inputs at the link's rate, and outputs at 1/n of it"
            : "a system that stored-mg1 does not solve");
    // By output: the packets a slot, and that times each moment in slots.
    double[][] sums = new double[fabric.outputs()][4];
    for (TrafficSpec group : spec.traffic()) {
      Moments sizes = moments(group, spec.units());
      for (int input : group.inputs()) {
        double in = fabric.rates().input(input).share();
        double[] shares = Patterns.shares(group, input, sums.length);
        for (int output = 0; output < sums.length; output++) {
          double out = fabric.rates().output(output).share();
          double packets = group.inTurns().load() * in / sizes.time() * shares[output];
          sums[output][0] += packets;
          sums[output][1] += packets * sizes.time() / out;
          sums[output][2] += packets * sizes.squares() / (out * out);
          sums[output][3] += packets * (sizes.spread() / in + sending(sizes, out, spec.units()));
        }
      }
    }
    return answer(sums, fabric.timing() == Timing.SAME_SLOT ? 0 : 1);
  }

  /**
   * Returns the slots from that in which a packet is complete to that in which its last cell
   * leaves, if nothing is in its way.
   */
  private static double sending(Moments sizes, double share, Units units) {
    // A packet ends about half-way through a slot, or else waits half a round for its first turn.
    return units.framed()
        ? (sizes.time() - units.framing() / units.cellBytes()) / share - 0.5
        : sizes.spread() / share + (1 / share - 1) / 2;
  }

  private static Answer answer(double[][] sums, int lag) {
    Answer answer = new Answer();
    double packets = 0;
    double delays = 0;
    for (int output = 0; output < sums.length; output++) {
      double load = sums[output][1];
      Unmet.unless(load < 1 - 1e-9, "no overloaded output");
      double delay = sums[output][2] / (2 * (1 - load)) + sums[output][3] / sums[output][0] + lag;
      answer.output(output, "packetDelay", delay).output(output, "utilization", load);
      packets += sums[output][0];
      delays += sums[output][0] > 0 ? sums[output][0] * delay : 0;
    }
    Unmet.unless(packets > 0, "a load above 0");
    return answer.metric("packetDelay", delays / packets);
  }

  private static Moments moments(TrafficSpec group, Units units) {
    PacketSizes framed = group.line().sizes();
    SizeLaw sizes =
        framed != null ? framed.bytes() : group.hasPackets() ? group.packets() : SizeLaw.fixed(1);
    double mean = sizes.mean();
    double squares = sizes.isGeometric() ? mean * (2 * mean - 1) : squares(sizes);
    if (framed == null) {
      return new Moments(mean, squares, mean - 1);
    }
    double gap = units.framing();
    double cell = units.cellBytes();
    return new Moments(
        (mean + gap) / cell,
        (squares + 2 * gap * mean + gap * gap) / (cell * cell),
        sizes.excess((int) units.payloadBytes()) / cell);
  }

  private static double squares(SizeLaw sizes) {
    Unmet.unless(sizes.longest() <= MAX_SIZE, "packets of at most 50 million cells or bytes");
    double sum = 0;
    for (int before = 0; before < sizes.longest(); before++) {
      sum += (2.0 * before + 1) * sizes.above(before);
    }
    return sum;
  }
}
