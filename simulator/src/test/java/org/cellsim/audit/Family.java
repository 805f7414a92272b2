package org.cellsim.audit;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** The generator of awkward scenarios. A number decides the family and everything else. */
enum Family {
  SLOW_FIFO(10, FifoCases::slow),
  BURSTY(9, FifoCases::bursty),
  PERIODIC(6, PeriodicCases::fixedPhases),
  MIXED_TRAINS(3, PeriodicCases::mixed),
  RANDOM_PHASE(3, PeriodicCases::randomPhases),
  TRACE(3, WindowCases::trace),
  EVENTS(3, WindowCases::events),
  CROSSBAR(3, SwitchCases::crossbar),
  SHARED(3, SwitchCases::shared),
  CLASSES(4, ClassCases::any),
  QUEUE(6, QueueCases::any),
  STABLE(1, SwitchCases::large),
  SIZE_TABLES(3, DisguisedCases::sizeTables),
  SHARED_INPUT(2, DisguisedCases::sharedInput),
  TOP_CLASS(2, DisguisedCases::topClass),
  CATALOG(5, CatalogCases::withoutNetwork),
  INNER_LINK(10, DisguisedCases::innerLink),
  INNER_TABLES(4, DisguisedCases::innerTables),
  NETWORK(8, NetworkCases::dropping),
  FLOW_CONTROL(6, NetworkCases::controlled),
  CATALOG_NET(5, CatalogCases::network),
  PORT_RATES(4, LineCases::rated),
  PACKET_LINES(4, LineCases::ofPackets),
  GRAPH(6, GraphCases::any),
  FLOWS(6, FlowCases::any),
  HOST_RULES(6, HostRuleCases::any);

  /** The families in turn, each as often as its weight, so that any slice has its share of all. */
  private static final List<Family> ROTA = rota();

  private final int weight;

  @SuppressWarnings("ImmutableEnumChecker") // References to static methods have no state.
  private final Function<Dice, Case> generator;

  Family(int weight, Function<Dice, Case> generator) {
    this.weight = weight;
    this.generator = generator;
  }

  static Family of(int number) {
    return ROTA.get(number % ROTA.size());
  }

  static Case generate(int number) {
    return of(number).generator.apply(new Dice(number));
  }

  String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static List<Family> rota() {
    List<Family> rota = new ArrayList<>();
    for (int round = 0; round < SLOW_FIFO.weight; round++) {
      for (Family family : values()) {
        if (round < family.weight) {
          rota.add(family);
        }
      }
    }
    return List.copyOf(rota);
  }
}
