package org.cellsim.validation.internal.model.output;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.spec.PortRates;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.internal.spec.Turns;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Batch;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Patterns;
import org.cellsim.validation.internal.model.Port;
import org.cellsim.validation.internal.model.Ports;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Traffic;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** Each output as a FIFO among ports of several rates. */
public final class MixedRates implements Model {
  private static final int LONGEST_ROUND = 1000;

  /**
   * One output with the batch that comes for it in each slot of a round of turns, and whether it
   * sends then.
   */
  private record Output(List<Batch> batches, List<Boolean> turns) {}

  @Override
  public About about() {
    return new About(
        "mixed-rates",
        Kind.EXACT,
        "an output FIFO with Bernoulli or Poisson input, where ports have rates of their own",
        Sources.DERIVED,
        Family.OUTPUT_BUFFERED,
        Family.SHARED_BUFFER);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.withAnyLines();
    SwitchSpec fabric = spec.fabric();
    Unmet.unless(fabric.rates().any(), "a port that is slower than the link");
    Unmet.unless(!spec.usesPackets(), "single cells");
    Unmet.unless(fabric.classes() == 0, "no classes");
    Unmet.unless(fabric.concentrator() == SwitchSpec.INFINITE, "no concentrator");
    Unmet.unless(
        fabric.rates().period() <= LONGEST_ROUND
            && fabric.rates().period() * fabric.inputs() * fabric.outputs() <= 2e7,
        "turns that repeat within "
            + LONGEST_ROUND
            + " slots, and at most 20 million for that times the flows");
    Traffic.requireMemoryless(spec);
    BatchFifo.requireSeparateOutputs(spec);
    Map<Output, Port> solved = new HashMap<>();
    List<Port> ports =
        outputs(spec).stream()
            .map(
                output ->
                    solved.computeIfAbsent(
                        output,
                        unsolved ->
                            new PeriodicFifo(
                                    output.batches().stream().map(Batch::law).toList(),
                                    output.turns(),
                                    fabric.timing())
                                .solve(fabric.buffer())))
            .toList();
    Unmet.unless(Ports.sum(ports, Port::offered) > 0, "a load above 0");
    Answer answer = Ports.answer(spec, ports);
    double capacity = 0;
    for (int output = 0; output < ports.size(); output++) {
      capacity += fabric.rates().output(output).share();
      answer.output(
          output,
          "utilization",
          ports.get(output).carried() / fabric.rates().output(output).share());
    }
    return answer.metric("utilization", Ports.sum(ports, Port::carried) / capacity);
  }

  private static List<Output> outputs(SlottedSpec spec) {
    PortRates rates = spec.fabric().rates();
    int round = (int) rates.period();
    List<Output> outputs =
        IntStream.range(0, spec.fabric().outputs())
            .mapToObj(
                output ->
                    new Output(
                        Stream.generate(Batch::empty).limit(round).toList(),
                        IntStream.range(0, round)
                            .mapToObj(slot -> hasTurn(rates.output(output), slot))
                            .toList()))
            .toList();
    for (TrafficSpec group : spec.traffic()) {
      for (int input : group.inputs()) {
        double[] shares = Patterns.shares(group, input, outputs.size());
        for (int slot = 0; slot < round; slot++) {
          for (int output = 0;
              output < shares.length && hasTurn(rates.input(input), slot);
              output++) {
            outputs
                .get(output)
                .batches()
                .get(slot)
                .add(group.is("poisson"), group.inTurns().load() * shares[output]);
          }
        }
      }
    }
    return outputs;
  }

  private static boolean hasTurn(Turns rate, long slot) {
    return (slot + 1) * rate.top() / rate.bottom() > slot * rate.top() / rate.bottom();
  }
}
