package org.cellsim.internal.model.network;

import java.util.List;
import java.util.function.Function;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.model.switches.parts.Switch;
import org.cellsim.internal.spec.Arrangement;
import org.cellsim.internal.spec.PortRates;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Topology;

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

  private Bank(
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

  /** Builds the bank of some elements of a whole network. */
  static Bank of(
      Wiring wiring,
      Wiring.Span span,
      ComponentSetup whole,
      Tags tags,
      Function<ComponentSetup, Switch> factory) {
    SwitchSpec spec = whole.fabric();
    SwitchSpec plain =
        spec.element(
            spec.layout().variants().kindOf(span.first()),
            wiring.firstInput[span.end()] - wiring.firstInput[span.first()],
            wiring.firstOutput[span.end()] - wiring.firstOutput[span.first()],
            spec.network() == null ? spec.rates() : ratesOf(wiring, span));
    SwitchSpec joined = plain.withSettings(keysOf(wiring, spec.arrangement(), span.first(), plain));
    return new Bank(
        wiring,
        span,
        new ComponentSetup(joined.settings(), joined, whole.random().split(), tags),
        whole.random().split(),
        factory);
  }

  /**
   * Cells come in any slot, so a fabric runs in every one. Only a load-balanced element needs to
   * know the turns of its inputs.
   */
  private static PortRates ratesOf(Wiring wiring, Wiring.Span span) {
    return new PortRates(
        wiring.kind(span.first()).hasPaths()
            ? wiring.linksInto(span).mapToObj(link -> wiring.topology.link(link).rate()).toList()
            : List.of(),
        wiring
            .topology
            .links()
            .subList(wiring.firstOutput[span.first()], wiring.firstOutput[span.end()])
            .stream()
            .map(Topology.Link::rate)
            .toList());
  }

  /** A policy's hot output is a host, so each element takes an output that leads there. */
  private static Choice keysOf(
      Wiring wiring, Arrangement arrangement, int element, SwitchSpec own) {
    int hot = own.traits().admission().singledOut();
    if (hot < 0) {
      return own.settings();
    }
    Routing routing = Routing.of(arrangement);
    int way = routing.way(element, hot);
    int output =
        routing.width(way) == 0
            ? 0
            : wiring.output[routing.pick(element, way, hot, false)] - wiring.firstOutput[element];
    return own.settings().with("policy", own.settings().choice("policy").with("hotOutput", output));
  }

  boolean isEmpty() {
    return fabric.held() == 0 && fromLinks.count() + fromHosts.count() == 0;
  }

  /** Tells whether it holds no cell, and none reaches it before {@code end}. */
  boolean isIdleUntil(long end, int mostSkew) {
    return !fromLinks.mayBeDue(end, mostSkew)
        && !fromHosts.mayBeDue(end, mostSkew)
        && fabric.held() == 0;
  }

  void copyFrom(Bank twin) {
    fabric.copyFrom(twin.fabric);
    fromLinks.copyFrom(twin.fromLinks);
    fromHosts.copyFrom(twin.fromHosts);
  }
}
