package org.cellsim.internal.model.network;

import java.util.Arrays;
import java.util.List;
import org.cellsim.internal.model.cell.ChanceEffect;
import org.cellsim.internal.spec.DiscardRule;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SwitchTraits;
import org.cellsim.internal.spec.Timing;

/**
 * Watches whether two cells in a network have ever competed, or could have on other paths. Until
 * they have, no arbitration has mattered, and each delay is that of the links.
 */
final class Encounters {
  /** False for good after the first encounter. Nothing needs to be reported to this then. */
  boolean none;

  private final boolean sprays;
  private final Wiring wiring;
  private final int shortestStay;

  /** Whether a cell that has the network to itself draws nothing while it waits for a slow link. */
  private final boolean waitsByClock;

  // The last slot in which each host sent a cell, and in which one came to each place. A
  // place
  // is an output, or a whole stage if paths are drawn, since all paths cross the same stages.
  private final long[] lastEntry;
  private final long[] lastArrival;

  Encounters(SwitchSpec spec, Wiring wiring) {
    this.wiring = wiring;
    SwitchSpec element = spec.element();
    sprays = spec.layout().drawsPaths();
    shortestStay = element.timing() == Timing.SAME_SLOT ? 0 : 1;
    waitsByClock =
        element.queues(SwitchTraits.Queues.AT_OUTPUTS)
            && element.admits(SwitchTraits.Admission.Rule.WHEN_FULL)
            && !sprays;
    lastEntry = new long[wiring.senders()];
    lastArrival = new long[sprays ? spec.arrangement().stages() : wiring.bankOf.length];
    Arrays.fill(lastEntry, -1);
    Arrays.fill(lastArrival, -1);
    // Cells of different slots can still compete for space, which may go well on some paths only.
    boolean roomOnEveryPath =
        !spec.layout().credits() && element.buffer() > 1 && element.discard() == DiscardRule.CELL;
    none =
        !spec.isMixed()
            && !spec.layout().fails()
            && !spec.sendersWait()
            && (!sprays || pathsAreAlike(spec, wiring))
            && !element.hasPlugin()
            && !element.hasPaths()
            && (element.infinite() || (!element.shared() && (!sprays || roomOnEveryPath)));
  }

  /** Tells whether all paths between two hosts cross the same stages at the same times. */
  private static boolean pathsAreAlike(SwitchSpec spec, Wiring wiring) {
    return spec.layout().paths().rising()
        && !spec.rates().any()
        && wiring.topology.links().stream()
            .noneMatch(
                link ->
                    !link.to().isHost()
                        && wiring.topology.elements().get(link.from().element()).tier()
                            == wiring.topology.elements().get(link.to().element()).tier())
        && wiring.topology.links().stream()
                .map(link -> List.of(link.stage(), link.latency()))
                .distinct()
                .count()
            == spec.arrangement().stages();
  }

  /** Takes a cell that a host sends. Hosts are numbered as {@link Wiring} has them. */
  void enter(int host, long slot) {
    none &= lastEntry[host] != slot;
    lastEntry[host] = slot;
  }

  /** Takes a cell that reaches an element, which it will leave by this link. */
  void arrive(int link, long slot) {
    int place = sprays ? wiring.stage[link] : wiring.output[link];
    none &= lastArrival[place] != slot;
    lastArrival[place] = slot;
  }

  /**
   * Takes the slots that a cell has spent in an element, and the number of cells in the network.
   */
  void leave(long stay, int cells) {
    none &= stay <= shortestStay || (waitsByClock && cells == 1);
  }

  ChanceEffect chance() {
    return !none ? ChanceEffect.ANY : sprays ? ChanceEffect.AMONG_PATHS : ChanceEffect.NONE;
  }
}
