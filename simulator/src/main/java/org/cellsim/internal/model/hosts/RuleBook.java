package org.cellsim.internal.model.hosts;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cellsim.internal.spec.HostRules;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * Numbers the rules of a system's groups of sources. Inside a host, each packet has a note with the
 * number of its rules and a seed, which decides its outputs if it is multicast. The note 0 stands
 * for no rules.
 */
public final class RuleBook {
  private static final int NUMBER_BITS = 20;

  /** A note leaves its highest bits to a class, so that it can wait in the queues of cells. */
  private static final long SEED = (1L << 60) - (1L << NUMBER_BITS);

  /** Groups are told apart by their place in the traffic, which an event keeps. */
  private record Entry(int place, HostRules rules) {}

  private final Map<Entry, Integer> numbers = new HashMap<>();
  private final List<HostRules> rules = new ArrayList<>(List.of(HostRules.NONE));
  private final List<Integer> places = new ArrayList<>(List.of(-1));

  /** By place, the inputs at which a group is ever policed. */
  private final Map<Integer, BitSet> policed = new TreeMap<>();

  public RuleBook(SlottedSpec spec) {
    add(spec.traffic());
    spec.events().forEach(event -> add(event.traffic()));
  }

  private void add(List<TrafficSpec> traffic) {
    for (int place = 0; place < traffic.size(); place++) {
      TrafficSpec group = traffic.get(place);
      if (group.rules().any()
          && numbers.putIfAbsent(new Entry(place, group.rules()), rules.size()) == null) {
        rules.add(group.rules());
        places.add(place);
      }
      if (group.rules().polices()) {
        group.inputs().forEach(policed.computeIfAbsent(place, unseen -> new BitSet())::set);
      }
    }
  }

  public int numberOf(int place, TrafficSpec group) {
    return numbers.getOrDefault(new Entry(place, group.rules()), 0);
  }

  /** Returns all rules, by their numbers. */
  List<HostRules> rules() {
    return rules;
  }

  /** Returns the place in the traffic of the group that has given a note, or -1. */
  int placeOf(long note) {
    return places.get(numberIn(note));
  }

  Map<Integer, BitSet> policedInputs() {
    return policed;
  }

  public static long note(int number, long randomBits) {
    return (randomBits & SEED) | number;
  }

  static int numberIn(long note) {
    return (int) note & ((1 << NUMBER_BITS) - 1);
  }
}
