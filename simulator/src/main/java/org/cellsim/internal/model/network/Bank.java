package org.cellsim.internal.model.network;

import java.util.function.Function;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.switches.parts.Switch;

/** One switch that runs one element, or several side by side, and the cells on their way to it. */
final class Bank {
  final Switch fabric;
  final int firstInput;
  final int firstOutput;
  final int inputs;

  /** The bits of the number of an input. */
  final int inputBits;

  /** An input gets at most one cell a slot from its link, but may get many from its host. */
  final Channels fromLinks;

  final Channels fromHosts;

  final Rng arbitration;

  /** Draws the order of a slot's cells. The switch has another stream, so blocks do not matter. */
  final Rng order;

  Bank(
      Wiring wiring,
      Wiring.Span span,
      ComponentSetup setup,
      Rng order,
      Function<ComponentSetup, Switch> factory) {
    firstInput = wiring.firstInput[span.first()];
    firstOutput = wiring.firstOutput[span.first()];
    inputs = setup.inputs();
    inputBits = Integer.SIZE - Integer.numberOfLeadingZeros(setup.inputs() - 1);
    fromLinks =
        new Channels(
            wiring
                .linksInto(span)
                .filter(link -> !wiring.isUplink(link))
                .map(link -> wiring.latency[link]));
    fromHosts =
        new Channels(
            wiring.linksInto(span).filter(wiring::isUplink).map(link -> wiring.latency[link]));
    fabric = factory.apply(setup);
    arbitration = setup.random();
    this.order = order;
  }

  boolean isEmpty() {
    return fabric.held() == 0 && fromLinks.count() + fromHosts.count() == 0;
  }

  /** Tells whether it holds no cell, and none reaches it before {@code end}. */
  boolean isIdleUntil(long end, int disorder) {
    return !fromLinks.mayBeDue(end, disorder)
        && !fromHosts.mayBeDue(end, disorder)
        && fabric.held() == 0;
  }

  void copyFrom(Bank twin) {
    fabric.copyFrom(twin.fabric);
    fromLinks.copyFrom(twin.fromLinks);
    fromHosts.copyFrom(twin.fromHosts);
  }
}
