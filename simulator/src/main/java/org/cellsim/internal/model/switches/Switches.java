package org.cellsim.internal.model.switches;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Family;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Shapes;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.policies.Policies;
import org.cellsim.internal.model.schedulers.Schedulers;
import org.cellsim.internal.model.schedulers.VoqScheduler;
import org.cellsim.internal.model.switches.crossbar.CrosspointBuffered;
import org.cellsim.internal.model.switches.crossbar.LoadBalanced;
import org.cellsim.internal.model.switches.crossbar.Saturation;
import org.cellsim.internal.model.switches.crossbar.Selections;
import org.cellsim.internal.model.switches.crossbar.Voq;
import org.cellsim.internal.model.switches.output.OutputQueued;
import org.cellsim.internal.model.switches.parts.Discard;
import org.cellsim.internal.model.switches.parts.EcnKeys;
import org.cellsim.internal.model.switches.parts.PauseKeys;
import org.cellsim.internal.model.switches.parts.RateKeys;
import org.cellsim.internal.model.switches.parts.Service;
import org.cellsim.internal.model.switches.parts.Switch;
import org.cellsim.internal.spec.QueueKind;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SwitchTraits;
import org.cellsim.internal.spec.SwitchTraits.Admission;
import org.cellsim.internal.spec.SwitchTraits.Arbitration;
import org.cellsim.internal.spec.SwitchTraits.Queues;
import org.cellsim.internal.spec.TrafficSpec;

/** The switch types. */
public final class Switches {
  public static final int MAX_PORTS = Cell.MOST_PORTS;

  public static final int MAX_FLOWS = 2048 * 2048;

  /** Builds an empty switch. It needs the traffic only to refill saturated queues. */
  public interface Factory {
    Switch create(ComponentSetup setup, List<TrafficSpec> traffic);
  }

  /** A type of switch. Its traits follow from its keys and the size of its buffer. */
  public record Type(BiFunction<Choice, Integer, SwitchTraits> traits, Factory factory) {}

  private static final Range PORTS = Range.whole(1, MAX_PORTS).called("a number of ports");
  private static final Key SELECTION =
      Key.withDefault("selection", Selections.ALL, "random", "which cell wins an output");
  private static final Key SPLITTING =
      Key.optional(
          "splitting",
          Shapes.FLAG,
          "whether a multicast cell may send its copies in several slots; by default true");
  private static final Key SPEEDUP =
      Key.withDefault(
          "speedup",
          Range.number(1, 1024),
          1,
          "matches per slot; above 1, unlimited output queues stand behind the fabric");

  public static final Family<?> SERVICES = Service.RULES;

  /** The types of {@code discard}. */
  public static final Family<?> DISCARD_RULES = (Family<?>) Discard.KEY.shape();

  private Switches() {}

  /** Returns the switch types, with these policies and schedulers to choose from. */
  public static Family<Type> family(
      Family<Policies.Type> policies, Family<Schedulers.Type> schedulers) {
    return Family.<Type>named("switch type")
        .sharing(
            Fields.of(
                    Key.optional("ports", PORTS, "the number of inputs, and of outputs"),
                    Key.optional("inputs", PORTS, "with outputs, in place of ports"),
                    Key.optional(
                        "outputs", PORTS, "with inputs, in place of ports; a multiplexer has 1"),
                    Key.withDefault(
                        "timing",
                        Shapes.word("same-slot", "arrivals-first", "departures-first"),
                        "same-slot",
                        "the order of arrivals and departures in a slot"))
                .where(Switches::checkPorts)
                .plus(RateKeys.KEYS))
        .with(
            "output-buffered",
            "a FIFO at each output",
            buffer("per output")
                .plus(
                    Fields.of(
                        Service.KEY,
                        Key.optional(
                            "concentrator",
                            Range.whole(1, MAX_PORTS),
                            "Knockout: the most cells that reach an output in a slot"))),
            new Type(
                (keys, buffer) ->
                    new SwitchTraits(
                        Queues.AT_OUTPUTS,
                        Admission.whenFull(buffer),
                        Arbitration.FULL_THROUGHPUT,
                        QueueKind.atOutputs(QueueKind.Sending.ALWAYS, buffer)),
                (setup, traffic) -> new OutputQueued(setup, null)))
        .with(
            "input-buffered",
            "a crossbar with a FIFO at each input",
            buffer("per input")
                .plus(
                    Fields.of(
                        SELECTION,
                        Key.withDefault(
                            "window",
                            Range.whole(1, 1024),
                            1,
                            "how many cells from the head of a FIFO may contend"),
                        SPEEDUP,
                        SPLITTING))
                .where(Selections::check),
            fifoCrossbar(Queues.AT_INPUTS))
        .with(
            "shared-buffer",
            "output queues in one memory",
            buffer("for the whole switch")
                .plus(
                    Fields.of(
                        Service.KEY,
                        Key.withDefault(
                            "policy", policies, "complete-sharing", "which cells are kept"),
                        Key.optional(
                            "copies",
                            Shapes.word("once", "separate"),
                            "whether a multicast cell is stored once, or for each output; by default once")))
                .where((fabric, place) -> Policies.checkAgainstBuffer(policies, fabric, place)),
            sharedBuffer(policies))
        .with(
            "unbuffered",
            "a crossbar that drops the losers",
            Fields.of(SELECTION, SPLITTING).where(Selections::check),
            fifoCrossbar(Queues.NONE))
        .with(
            "voq",
            "a crossbar with virtual output queues",
            buffer("per input")
                .plus(
                    Fields.of(
                        Service.KEY,
                        Key.withDefault(
                            "scheduler", schedulers, "islip", "how inputs and outputs are matched"),
                        SPEEDUP,
                        SPLITTING))
                .where(Switches::checkFlows),
            voq(schedulers))
        .with(
            "crosspoint-buffered",
            "virtual output queues, and a crossbar with a small buffer at each crosspoint",
            buffer("per input")
                .plus(
                    Fields.of(
                        Key.withDefault(
                            "crosspoint",
                            Range.whole(1, SwitchSpec.MAX_BUFFER).of(Dimension.CELLS),
                            1,
                            "cells at each crosspoint")))
                .where(Switches::checkFlows),
            new Type(
                (keys, buffer) -> crossbar(Queues.BY_FLOW, keys, buffer, Arbitration.EVEN),
                (setup, traffic) -> new CrosspointBuffered(setup, new Saturation(setup, traffic))))
        .with(
            "load-balanced",
            "two crossbars that only rotate, with a queue for each output at each port between them",
            buffer("per middle port").where(Switches::checkFlows),
            new Type(
                (keys, buffer) ->
                    new SwitchTraits(
                        Queues.IN_MIDDLE,
                        Admission.whenFull(buffer),
                        Arbitration.EVEN,
                        QueueKind.atOutputs(QueueKind.Sending.IN_TURNS, buffer)),
                (setup, traffic) -> new LoadBalanced(setup)));
  }

  private static Type sharedBuffer(Family<Policies.Type> policies) {
    return new Type(
        (keys, buffer) -> {
          Admission rule =
              policies.factory(keys.choice("policy")).traits().apply(keys.choice("policy"), buffer);
          boolean plain = rule.rule() != Admission.Rule.UNKNOWN && !rule.remembers();
          return new SwitchTraits(
              Queues.SHARED,
              rule,
              Arbitration.FULL_THROUGHPUT,
              QueueKind.atOutputs(
                  plain ? QueueKind.Sending.ALWAYS : QueueKind.Sending.UNKNOWN,
                  rule.longestQueue()));
        },
        (setup, traffic) -> {
          ComponentSetup policy = setup.part("policy");
          return new OutputQueued(setup, policies.factory(policy.choice()).policy().apply(policy));
        });
  }

  private static Type fifoCrossbar(Queues queues) {
    return new Type(
        (keys, buffer) ->
            crossbar(
                queues, keys, buffer, Selections.ALL.factory(keys.choice("selection")).traits()),
        (setup, traffic) ->
            Selections.ALL
                .factory(setup.choice().choice("selection"))
                .factory()
                .create(setup, new Saturation(setup, traffic)));
  }

  private static Type voq(Family<Schedulers.Type> schedulers) {
    return new Type(
        (keys, buffer) ->
            crossbar(
                Queues.BY_FLOW,
                keys,
                buffer,
                schedulers.factory(keys.choice("scheduler")).traits()),
        (setup, traffic) -> {
          ComponentSetup scheduler = setup.part("scheduler");
          Supplier<VoqScheduler> make =
              () -> schedulers.factory(scheduler.choice()).scheduler().apply(scheduler);
          return new Voq(setup, make, new Saturation(setup, traffic));
        });
  }

  private static SwitchTraits crossbar(
      Queues queues, Choice keys, int buffer, Arbitration arbitration) {
    // A crossbar without buffers holds nothing from one slot to the next.
    return new SwitchTraits(
        queues,
        Admission.whenFull(buffer),
        arbitration,
        queues == Queues.NONE
            ? QueueKind.atOutputs(QueueKind.Sending.ALWAYS, 0)
            : QueueKind.ofCrossbar(
                buffer, keys.numberOr("speedup", 1), keys.numberOr("crosspoint", 0)));
  }

  private static Fields buffer(String scope) {
    return Fields.of(
            Key.withDefault(
                "buffer",
                Shapes.wordOr(
                    "infinite",
                    Range.whole(0, SwitchSpec.MAX_BUFFER).called("a buffer").of(Dimension.CELLS)),
                "infinite",
                "cells " + scope),
            Discard.KEY,
            Discard.FORWARDING,
            PauseKeys.KEY,
            EcnKeys.KEY)
        .where(Discard::check)
        .where(PauseKeys::checkPool);
  }

  private static void checkPorts(ObjectNode fabric, Place place) {
    if (place.elementPorts() > 0) {
      Stream.of("ports", "inputs", "outputs")
          .filter(fabric::has)
          .forEach(key -> place.key(key).report("follows from the network; leave it out"));
    } else if (fabric.has("ports")) {
      Stream.of("inputs", "outputs")
          .filter(fabric::has)
          .forEach(
              side ->
                  place
                      .key(side)
                      .report(
                          "contradicts "
                              + place.key("ports").path()
                              + ": give ports, or inputs and outputs"));
    } else if (!fabric.has("inputs") || !fabric.has("outputs")) {
      place.report("needs \"ports\", or both \"inputs\" and \"outputs\"");
    }
  }

  private static void checkFlows(ObjectNode fabric, Place place) {
    if ((long) place.switchInputs() * place.switchOutputs() > MAX_FLOWS) {
      place
          .key(fabric.has("ports") ? "ports" : "inputs")
          .report(
              "gives "
                  + (long) place.switchInputs() * place.switchOutputs()
                  + " virtual output queues, but the limit is "
                  + MAX_FLOWS
                  + " (2048 ports)");
    }
  }
}
