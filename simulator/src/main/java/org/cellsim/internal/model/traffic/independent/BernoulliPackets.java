package org.cellsim.internal.model.traffic.independent;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.laws.ClassMix;
import org.cellsim.internal.model.traffic.laws.Destinations;
import org.cellsim.internal.model.traffic.parts.Generator;
import org.cellsim.internal.model.traffic.parts.GeneratorSetup;
import org.cellsim.internal.model.traffic.parts.MemorylessStarts;
import org.cellsim.internal.model.traffic.parts.PacketSenders;
import org.cellsim.internal.spec.SizeLaw;
import org.cellsim.internal.spec.TrafficSpec;

/** Each free source starts a packet in each slot with one probability. */
public final class BernoulliPackets extends MemorylessStarts {
  /** Sources that are seldom enough to be forced start less often than this. */
  private static final double SPARSE = 0.04;

  private final int[] inputs;
  private final Destinations destinations;
  private final SizeLaw sizes;
  private final Rng random;
  private final ClassMix classes;
  private final PacketSenders senders;
  private final int[] free;
  private final int[] places;

  /** The sources that start in a slot, each with the random bits for its output. */
  private final long[] starts;

  /** The chance of a start, out of 2^32; 0 where it is quicker to skip from start to start. */
  private final long threshold;

  /** 0 if the sizes vary. */
  private final int fixedSize;

  private int freeCount;

  /**
   * The sources that start in the middle of a packet, and when each is free, the latest first. They
   * keep silent until then, so that every packet that is sent is whole.
   */
  private int[] late;

  private long[] freeFrom;
  private int lateCount;

  private BernoulliPackets(GeneratorSetup group) {
    super(group, chance(group.spec()));
    inputs = group.inputs();
    destinations = group.destinations();
    sizes = group.spec().packets();
    random = group.random();
    classes = group.classes();
    senders = group.newSenders();
    free = new int[inputs.length];
    places = new int[inputs.length];
    starts = new long[inputs.length];
    threshold = chance(group.spec()) < SPARSE ? 0 : Math.round(chance(group.spec()) * 0x1p32);
    fixedSize = sizes.isFixed() ? (int) sizes.mean() : 0;
    long[] until = new long[inputs.length];
    Arrays.setAll(until, source -> firstFree(group, source));
    late =
        IntStream.range(0, inputs.length)
            .boxed()
            .sorted(Comparator.comparingLong(source -> -until[source]))
            .mapToInt(source -> source)
            .toArray();
    freeFrom = Arrays.stream(late).mapToLong(source -> until[source]).toArray();
    lateCount = late.length;
  }

  public static Generator of(GeneratorSetup group) {
    return BernoulliTrains.suits(group) ? new BernoulliTrains(group) : new BernoulliPackets(group);
  }

  /** Draws the slot after the packet, if any, in whose middle a source starts. */
  static long firstFree(GeneratorSetup group, int source) {
    Rng random = group.random();
    int rest =
        random.nextDouble() < group.spec().load()
            ? group.spec().packets().residualQuantile(random.nextDouble()) - 1
            : 0;
    return Math.max(
        group.firstSlot() + rest,
        group.busyUntil().length == 0 ? 0 : group.busyUntil()[group.inputs()[source]]);
  }

  /** Returns the probability that a free source starts a packet in a slot. */
  static double chance(TrafficSpec spec) {
    return 1 / (1 + spec.packets().mean() * (1 / spec.load() - 1));
  }

  @Override
  public void emit(long slot, Arrivals out) {
    while (lateCount > 0 && freeFrom[lateCount - 1] <= slot) {
      free[freeCount++] = late[--lateCount];
    }
    int count = threshold > 0 ? drawEach() : drawFew(slot);
    for (int at = 0; at < count; at++) {
      int source = (int) (starts[at] >>> 32);
      senders.start(
          slot,
          source,
          inputs[source],
          destinations.pick(inputs[source], (int) starts[at]),
          fixedSize > 0 ? fixedSize : sizes.draw(random.nextLong()),
          classes.draw(random));
    }
    int ended = senders.emit(slot, out);
    for (int at = 0; at < ended; at++) {
      free[freeCount++] = senders.ended(at);
    }
  }

  /** One random number for each free source decides both whether and where, without a branch. */
  private int drawEach() {
    int count = 0;
    int sources = freeCount;
    for (int at = 0; at < sources; at++) {
      long bits = random.nextLong();
      int source = free[at];
      starts[count] = (long) source << 32 | (bits & 0xFFFFFFFFL);
      free[at - count] = source;
      count += Bits.isLess(bits >>> 32, threshold);
    }
    freeCount -= count;
    return count;
  }

  private int drawFew(long slot) {
    int count = drawStarts(slot, freeCount, places, random);
    for (int at = 0; at < count; at++) {
      starts[at] = (long) free[places[at]] << 32 | random.nextLong() >>> 32;
      free[places[at]] = free[--freeCount];
    }
    return count;
  }

  @Override
  public PacketSenders senders() {
    return senders;
  }

  @Override
  protected boolean allFree() {
    return freeCount == inputs.length;
  }

  @Override
  public int active() {
    return senders.count();
  }

  @Override
  public void countBursts(int[] counts, boolean byInput) {
    senders.count(counts, byInput);
  }

  @Override
  public void copyFrom(Generator twin) {
    super.copyFrom(twin);
    BernoulliPackets from = (BernoulliPackets) twin;
    senders.copyFrom(from.senders);
    System.arraycopy(from.free, 0, free, 0, from.freeCount);
    freeCount = from.freeCount;
    late = from.late;
    freeFrom = from.freeFrom;
    lateCount = from.lateCount;
  }
}
