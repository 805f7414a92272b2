package org.cellsim.validation.internal.model.flows;

import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Timing;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;

/**
 * One group of flows of one-cell packets, from inputs of the link's rate into one output buffer.
 *
 * @param rate that of the output
 * @param roundTrip the slots from sending a packet until hearing of it, if it does not wait
 */
record Bottleneck(SwitchSpec fabric, Choice keys, int inputs, double rate, double roundTrip) {
  static Bottleneck of(Subject subject, String transport) {
    SlottedSpec spec = subject.asGiven();
    SwitchSpec fabric = spec.fabric();
    Unmet.unless(
        spec.traffic().size() == 1 && spec.has("flows") && spec.events().isEmpty(),
        "one group of flows, and no events");
    TrafficSpec group = spec.traffic().get(0);
    Choice keys = group.settings();
    Unmet.unless(
        keys.choice("transport").is(transport) && !group.flows().transport().plugin(),
        "the transport " + transport);
    Unmet.unless(
        fabric.outputs() == 1
            && !fabric.pauses()
            && fabric.classes() == 0
            && fabric.concentrator() == SwitchSpec.INFINITE,
        "one output, without pause, classes or a concentrator");
    Unmet.unless(
        group.packets().mean() == 1 && !fabric.pacesInputs() && keys.numbers("rtt").length == 1,
        "packets of one cell, inputs of the link's rate, and one round trip");
    return new Bottleneck(
        fabric,
        keys,
        group.inputs().size(),
        fabric.rates().output(0).share(),
        keys.numbers("rtt")[0] + (fabric.timing() == Timing.SAME_SLOT ? 0 : 1));
  }

  /** Returns how many endless flows there are. */
  double endless() {
    Unmet.unless(keys.has("count"), "endless flows");
    return keys.number("count") * inputs;
  }

  /** Returns the packets that keep the output busy for a round trip. */
  double pipe() {
    return rate * roundTrip;
  }
}
