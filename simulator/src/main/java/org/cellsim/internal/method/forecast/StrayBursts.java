package org.cellsim.internal.method.forecast;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cellsim.internal.method.task.Caveats.Clusters;
import org.cellsim.internal.model.traffic.PossibleArrivals;
import org.cellsim.internal.model.traffic.laws.Destinations;
import org.cellsim.internal.model.traffic.laws.Patterns;
import org.cellsim.internal.spec.Bucket;
import org.cellsim.internal.spec.DiscardRule;
import org.cellsim.internal.spec.EventSpec;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * Allows for a burst that seldom goes somewhere slow: to a stopped output, a slow port or a distant
 * host. A run may never see one. It waits for long. In a FIFO at an input, or under flow control,
 * so do all the cells behind it, and in a small buffer that several outputs share, it leaves them
 * no space.
 */
public record StrayBursts(SlottedSpec spec) {
  /** So many bursts show in the spread between replications. */
  private static final double SEEN = 10;

  /** An output that is stopped for so many gaps between bursts meets one in most replications. */
  private static final double SEEN_GAPS = 4;

  /** A link that runs out of credits by chance lacks them for about this share of a round trip. */
  private static final double STALL = 1.0 / 8;

  private static final double FEW = 4;
  private static final double MOST_PAIRS = 1e6;

  /** Returns clusters that allow for the outputs that a run of so many slots in all seldom uses. */
  public Clusters ofRareOutputs(Clusters known, double slots) {
    SwitchSpec fabric = spec.fabric();
    NetworkSpec layout = fabric.layout();
    double least = fabric.kinds().stream().mapToDouble(SwitchSpec::buffer).min().orElseThrow();
    // A link under credits carries one buffer of cells in each round trip.
    double slotsPerCell =
        Math.max(
            fabric.rates().longestTurn() * fabric.slowestClassTurn(),
            layout.credits() ? 2.0 * layout.longestLatency() / Math.max(1, least) : 1);
    // Even at full speed, a burst holds up the classes below it, or the senders that it has paused.
    boolean holdsUp = slotsPerCell > 1 || fabric.favoursClasses() || fabric.hasFlowControl();
    double hold = holdsUp ? spec.burst() * slotsPerCell : 0;
    double crossing = layout.longestCrossing();
    Clusters stalled = ofStalls(known, least);
    return hold + crossing == 0 || longestGap(output -> true) * SEEN < slots
        ? stalled
        : widen(stalled, hold, spec.burst() * (hold + crossing));
  }

  /** Even a light load may now and then use up the credits of a long link. */
  private Clusters ofStalls(Clusters known, double credits) {
    NetworkSpec layout = spec.fabric().layout();
    double roundTrip = 2.0 * layout.longestLatency();
    double stall = STALL * roundTrip;
    return layout.credits() && roundTrip > credits
        ? widen(known, stall, spec.burst() * stall)
        : known;
  }

  /**
   * Returns clusters that allow for the stops and failures of an event, which last so many slots.
   */
  public Clusters ofEvent(Clusters known, EventSpec event, double slots) {
    NetworkSpec layout = spec.fabric().layout();
    boolean fails = !event.fail().isEmpty();
    double hold =
        Math.min(slots, SEEN_GAPS * longestGap(output -> fails || event.stop().contains(output)));
    double detour = fails ? layout.longestCrossing() + layout.longestLatency() : 0;
    return widen(known, hold, spec.burst() * (hold + detour));
  }

  /**
   * Returns the cells that are lost at once if bursts of this mean size meet in a full buffer. A
   * rare packet may be far larger, and while a shared buffer is full, all its outputs lose cells.
   */
  double lostAtOnce(double burst) {
    double largest =
        spec.allTraffic()
            .filter(group -> group.hasPackets() && !group.packets().isGeometric())
            .mapToDouble(group -> group.packets().longest())
            .filter(this::fills)
            .reduce(burst, Math::max);
    return spec.fabric().element().shared() && fills(burst)
        ? Math.max(largest, burst * cellsPerSlot())
        : largest;
  }

  /** Tells whether a few bursts of this size take all the space that a new packet may have. */
  private boolean fills(double burst) {
    SwitchSpec fabric = spec.fabric();
    return fabric.canDrop()
        && FEW * burst
            > (fabric.discard() == DiscardRule.EARLY_PACKET
                ? fabric.settings().choice("discard").number("threshold")
                : fabric.room());
  }

  /** Returns the most that one element is offered in a slot. */
  private double cellsPerSlot() {
    return Math.min(spec.fabric().element().inputs(), PossibleArrivals.cellsPerSlot(spec));
  }

  private Clusters widen(Clusters known, double hold, double waiting) {
    SwitchSpec fabric = spec.fabric();
    boolean blocks =
        fabric.hasFlowControl()
            || fabric.kinds().stream()
                .anyMatch(kind -> kind.queuesAtInputs() && !kind.queuesByFlow());
    boolean clogs =
        fills(spec.burst())
            && fabric.kinds().stream().anyMatch(kind -> kind.shared() || kind.queuesByFlow());
    double blocked = blocks ? hold * Math.min(1, cellsPerSlot()) : 0;
    double room = fabric.room() * fabric.layout().paths().longest();
    return new Clusters(
        Math.max(known.cells(), clogs ? hold * cellsPerSlot() : blocked),
        Math.max(known.excursion(), blocked),
        Math.max(known.waiting(), waiting + hold * Math.min(blocked, room)),
        known.episodes());
  }

  /**
   * Returns the mean slots between the random bursts of the rarest kind, where a kind is one class
   * from one input to one of some outputs. It is 0 if no such bursts come.
   */
  private double longestGap(IntPredicate outputs) {
    return spec.drawn(0)
        .allTraffic()
        .filter(group -> load(group) > 0)
        .mapToDouble(
            group -> group.burst() / load(group) / leastShare(group, outputs) / leastClass(group))
        .filter(gap -> gap > 0)
        .max()
        .orElse(0);
  }

  /**
   * Returns about the cells that one input sends in a slot; 0 if it does not draw their outputs.
   */
  private static double load(TrafficSpec group) {
    if (group.hasKnownLoad()) {
      return group.load();
    }
    return group.flowSizes() != null ? group.flows().load() : group.onDemand() ? 1 : 0;
  }

  /** A policer may tag any share of the cells. */
  private static double leastClass(TrafficSpec group) {
    return group.rules().does(Bucket.Action.TAG)
        ? Double.MIN_NORMAL
        : group.classes().shares().stream()
            .filter(share -> share > 0)
            .min(Double::compare)
            .orElseThrow();
  }

  private double leastShare(TrafficSpec group, IntPredicate outputs) {
    int count = spec.fabric().outputs();
    Destinations pattern = Patterns.of(group, count);
    // In a very large switch, the first input stands for the others.
    boolean alike = pattern.sameForAll() || (double) group.inputs().size() * count > MOST_PAIRS;
    return (alike ? group.inputs().subList(0, 1) : group.inputs())
        .stream()
            .flatMapToDouble(
                input ->
                    IntStream.range(0, count)
                        .filter(outputs)
                        .mapToDouble(output -> pattern.probability(input, output)))
            .filter(share -> share > 0)
            .min()
            .orElse(Double.POSITIVE_INFINITY);
  }
}
