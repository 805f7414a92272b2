package org.cellsim.internal.method.rare;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.cellsim.internal.model.traffic.Traffic;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;

/** Counts the bursts under way, and the cells that they will still bring to each queue. */
final class BurstCounts {
  private static final int BITS = 4;

  /** Groups beyond these are counted with their neighbours in burst length. */
  private static final int MOST_KINDS = 3;

  /** The cells that a burst under way is worth, as a share of its mean length. */
  private static final double WORTH = 0.9;

  /**
   * A group of ON-OFF sources.
   *
   * @param kind the coordinate that counts it; -1 if its bursts are small enough to count as cells
   * @param aimed whether a burst feeds one queue only
   * @param worth in cells of that queue
   */
  private record Bursty(int group, int kind, boolean aimed, int worth, boolean seldom) {}

  /** By queue: the cells that all bursts are worth. */
  final int[] ahead;

  private final Bursty[] groups;
  private final boolean byInput;

  /** The groups whose packets are counted by the cells that they have yet to send. */
  private final int[] ofPackets;

  private final int[] packetCells;
  private final int[][] bursts;
  private final int[] step = new int[MOST_KINDS];
  private final int[] ofKind = new int[MOST_KINDS];

  /** Counts those of the groups that {@code matter}, and every seldom one. */
  BurstCounts(SlottedSpec spec, int width, Predicate<TrafficSpec> matter) {
    SwitchSpec fabric = spec.fabric();
    int queues = Coordinates.queues(fabric);
    byInput = fabric.losesAtInputs();
    List<Integer> bursty =
        IntStream.range(0, spec.traffic().size())
            .boxed()
            .filter(
                at ->
                    spec.traffic().get(at).seldom()
                        || (matter.test(spec.traffic().get(at))
                            && spec.traffic().get(at).bursty()
                            && !(spec.traffic().get(at).framed()
                                && spec.traffic().get(at).burstsArePackets())
                            && !spec.traffic().get(at).batches()
                            && spec.traffic().get(at).meanOn() > 1))
            .sorted(Comparator.comparingDouble(at -> spec.traffic().get(at).meanOn()))
            .toList();
    groups = new Bursty[bursty.size()];
    double[] usual = new double[MOST_KINDS];
    for (int at = 0; at < groups.length; at++) {
      TrafficSpec group = spec.traffic().get(bursty.get(at));
      // A burst is known by its host, which does not tell the link that it crosses.
      boolean aimed =
          fabric.network() == null
              && !fabric.pauses()
              && (byInput || fabric.outputs() == 1 || group.bursts().whole());
      int kind = at * Math.min(MOST_KINDS, groups.length) / groups.length;
      int worth =
          group.burstsArePackets()
              ? 0
              : (int)
                  Math.max(
                      1,
                      Math.min(
                          Math.min(1e6, fabric.buffer()),
                          Math.ceil(WORTH * (group.meanOn() - 1) / group.period())));
      boolean small = aimed && !group.seldom() && worth <= width && queues > Coordinates.FEW_QUEUES;
      groups[at] = new Bursty(bursty.get(at), small ? -1 : kind, aimed, worth, group.seldom());
      usual[kind] +=
          small ? 0 : group.load() * group.period() * group.inputs().size() / (aimed ? queues : 1);
    }
    Arrays.setAll(
        step, kind -> (int) Math.max(1, Math.max(Math.sqrt(usual[kind]) / 2, usual[kind] / 8)));
    bursts = new int[groups.length][queues];
    ahead = new int[queues];
    ofPackets =
        IntStream.range(0, spec.traffic().size())
            .filter(
                at ->
                    matter.test(spec.traffic().get(at))
                        && spec.traffic().get(at).hasPackets()
                        && spec.traffic().get(at).load() > 0
                        && !spec.traffic().get(at).sendsSingleCells())
            .toArray();
    packetCells = new int[queues];
  }

  void count(Traffic traffic) {
    if (groups.length + ofPackets.length > 0) {
      Arrays.fill(packetCells, 0);
      for (int group : ofPackets) {
        traffic.countAhead(group, packetCells, byInput);
      }
      System.arraycopy(packetCells, 0, ahead, 0, ahead.length);
    }
    for (int at = 0; at < groups.length; at++) {
      if (groups[at].aimed) {
        Arrays.fill(bursts[at], 0);
        traffic.onOff(groups[at].group).countBursts(bursts[at], byInput);
        for (int queue = 0; queue < ahead.length; queue++) {
          ahead[queue] += groups[at].worth * bursts[at][queue];
        }
      }
    }
  }

  /** Returns the worth of the bursts for a queue that have no coordinate of their own. */
  int asCells(int queue) {
    int cells = packetCells[queue];
    for (int at = 0; at < groups.length; at++) {
      cells += groups[at].kind < 0 ? groups[at].worth * bursts[at][queue] : 0;
    }
    return cells;
  }

  /**
   * Returns the counts of the other bursts, as a queue sees them, in {@link #BITS} each, mixed with
   * a hash of the seldom ones.
   */
  int coordinates(Traffic traffic, int queue) {
    if (groups.length == 0) {
      return 0;
    }
    Arrays.fill(ofKind, 0);
    int seldom = 0;
    for (int at = 0; at < groups.length; at++) {
      Bursty group = groups[at];
      if (group.kind >= 0) {
        int active = traffic.onOff(group.group).active();
        int own = group.aimed ? bursts[at][queue] : active;
        ofKind[group.kind] += group.seldom ? 0 : own;
        // Each seldom burst must lead to another bin, or its light path would be ended at once.
        seldom = group.seldom ? (seldom + 64 * own + active) * 0x9E3779B1 : seldom;
      }
    }
    int packed = 0;
    for (int kind = 0; kind < MOST_KINDS; kind++) {
      packed |=
          Math.min((1 << BITS) - 1, (ofKind[kind] + step[kind] - 1) / step[kind]) << (kind * BITS);
    }
    return seldom == 0
        ? packed
        : packed
            ^ Math.max(
                1,
                ((seldom ^ (seldom >>> 15)) * 0x85EBCA6B) >>> (Integer.SIZE - MOST_KINDS * BITS));
  }

  /** Tells whether every burst that counts is worth so many cells of one queue. */
  boolean allAimed() {
    return Arrays.stream(groups).allMatch(group -> group.aimed && !group.seldom);
  }
}
