package org.cellsim.internal.model.network;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.cellsim.internal.spec.Deadlock;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SwitchTraits;

/**
 * Looks for claims that wait for each other; {@link FlowControl} says what a claim is. It starts
 * from those that are closed, and in which nothing has moved for longer than any signal takes. It
 * then sets aside each that holds a cell which waits for none of the others, until only those are
 * left that can never open.
 */
final class DeadlockSearch {
  /** A cell in an element. */
  private record Held(int input, int link, int trafficClass, long since) {}

  private final Wiring wiring;
  private final FlowControl control;
  private final Bank[] banks;

  /** The claims that may still be stuck, with their cells. */
  private final Map<Integer, List<Held>> suspects = new TreeMap<>();

  /** By input of a crossbar with FIFOs, the cell that holds up the others. */
  private final Map<Integer, Held> heads = new HashMap<>();

  private final List<Held> inside = new ArrayList<>();

  DeadlockSearch(Wiring wiring, FlowControl control, Bank[] banks) {
    this.wiring = wiring;
    this.control = control;
    this.banks = banks;
  }

  /** Returns a deadlock in which nothing has moved since some slot, if there is one. */
  Optional<Deadlock> find(Network network, long quietSince) {
    IntStream.range(0, control.lastLeft.length)
        .filter(claim -> control.lastLeft[claim] <= quietSince && control.isClosed(claim))
        .forEach(claim -> suspects.put(claim, new ArrayList<>()));
    if (suspects.isEmpty()) {
      return Optional.empty();
    }
    network.forEachCell(
        (label, input, trafficClass, arrived) ->
            add(
                new Held(
                    input,
                    network.flights().link(label),
                    trafficClass,
                    network.flights().since(label)),
                arrived,
                quietSince));
    suspects.values().removeIf(List::isEmpty);
    for (List<Integer> free = free(); !free.isEmpty(); free = free()) {
      free.forEach(suspects::remove);
    }
    return suspects.keySet().stream().findFirst().map(this::cycleFrom);
  }

  private void add(Held cell, boolean arrived, long quietSince) {
    for (int claim :
        new int[] {
          control.bufferClaim(cell.input(), cell.link()),
          control.laneClaim(cell.input(), cell.trafficClass())
        }) {
      if (!arrived || cell.since() > quietSince) {
        suspects.remove(claim);
      } else if (suspects.containsKey(claim)) {
        suspects.get(claim).add(cell);
      }
    }
    if (arrived) {
      inside.add(cell);
      SwitchSpec kind = kind(cell);
      if (kind.queues(SwitchTraits.Queues.AT_INPUTS) && kind.speedup() == 1) {
        heads.merge(
            cell.input(), cell, (first, other) -> other.since() < first.since() ? other : first);
      }
    }
  }

  private int element(Held cell) {
    return wiring.elementOf[cell.input()];
  }

  private SwitchSpec kind(Held cell) {
    return wiring.kind(element(cell));
  }

  /** Returns the suspects that can still open. */
  private List<Integer> free() {
    List<Integer> moving =
        suspects.entrySet().stream()
            .filter(claim -> claim.getValue().stream().anyMatch(cell -> blocker(cell) < 0))
            .map(Map.Entry::getKey)
            .toList();
    if (!moving.isEmpty() || suspects.isEmpty()) {
      return moving;
    }
    // A dynamic threshold also rises as other cells leave the pool.
    int[] leaving = new int[wiring.topology.elements().size()];
    inside.stream().filter(cell -> blocker(cell) < 0).forEach(cell -> leaving[element(cell)]++);
    return suspects.entrySet().stream()
        .filter(
            claim -> control.isLane(claim.getKey()) && opensWith(claim.getValue().get(0), leaving))
        .map(Map.Entry::getKey)
        .toList();
  }

  private boolean opensWith(Held cell, int[] leaving) {
    Bank bank = banks[wiring.bankAt(element(cell))];
    return kind(cell).pausesDynamically()
        && !bank.fabric.mustWait(
            cell.input() - bank.firstInput, cell.trafficClass(), true, leaving[element(cell)]);
  }

  /** Returns a suspect that keeps a cell where it is, or -1. */
  private int blocker(Held cell) {
    int own = blockerOfLink(cell);
    return own >= 0 ? own : blockerOfLink(heads.getOrDefault(cell.input(), cell));
  }

  private int blockerOfLink(Held cell) {
    int next = wiring.input[cell.link()];
    if (next < 0) {
      return -1;
    }
    // A crossbar that keeps all classes in one queue stops for any of them.
    boolean together =
        !kind(cell).shared()
            && !kind(cell).queues(SwitchTraits.Queues.AT_OUTPUTS)
            && kind(cell).servesInOrder();
    IntStream lanes =
        (together
                ? IntStream.range(0, Math.max(1, kind(cell).classes()))
                : IntStream.of(cell.trafficClass()))
            .map(each -> control.laneClaim(next, each));
    return IntStream.concat(IntStream.of(control.neededBy(cell.link())), lanes)
        .filter(suspects::containsKey)
        .findFirst()
        .orElse(-1);
  }

  private List<Held> cells(int claim) {
    return requireNonNull(suspects.get(claim));
  }

  private Deadlock cycleFrom(int first) {
    Set<Integer> seen = new LinkedHashSet<>();
    int claim = first;
    while (seen.add(claim)) {
      claim = blocker(cells(claim).get(0));
    }
    List<Integer> walk = List.copyOf(seen);
    List<Integer> loop = walk.subList(walk.indexOf(claim), walk.size());
    long slot =
        loop.stream()
            .mapToLong(
                each ->
                    cells(each).stream()
                        .mapToLong(Held::since)
                        .reduce(control.lastLeft[each], Math::max))
            .max()
            .orElseThrow();
    List<Integer> elements =
        new ArrayList<>(loop.stream().map(each -> element(cells(each).get(0))).toList());
    Collections.rotate(elements, -elements.indexOf(Collections.min(elements)));
    return new Deadlock(slot, List.copyOf(elements));
  }
}
