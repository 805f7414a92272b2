package org.cellsim.internal.model.cell;

/** What became of the cells of each input, or of each output. */
public sealed class PortCounters permits LinkCounters {
  private static final int COUNT_BITS = 24;

  /** The most deliveries at one port between two calls of {@link #flush}. */
  public static final int FLUSH_WITHIN = 1 << COUNT_BITS;

  public final long[] delivered;
  public final long[] delaySum;
  public final long[] dropped;
  public final long[] reordered;

  /** Cells held when windows closed, less those held when they opened. */
  public final long[] backlogGrowth;

  /** Slot ends that cells spent in the switch, beyond what {@link #delaySum} accounts for. */
  public final long[] otherResidence;

  /** A count and a sum of delays in one word, so that a delivery is one addition. */
  public final long[] packed;

  public PortCounters(int ports) {
    delivered = new long[ports];
    delaySum = new long[ports];
    dropped = new long[ports];
    reordered = new long[ports];
    backlogGrowth = new long[ports];
    otherResidence = new long[ports];
    packed = new long[ports];
  }

  /** Returns what a delivery with a delay below {@link Histogram#EXACT} adds to {@link #packed}. */
  public static long pack(int delay) {
    return ((long) delay << COUNT_BITS) + 1;
  }

  public void deliver(int port, long delay) {
    delivered[port]++;
    delaySum[port] += delay;
  }

  public void drop(int port, long age) {
    dropped[port]++;
    otherResidence[port] += age;
  }

  /** Counts a cell held where a window opens (-1) or closes (+1). */
  public void hold(int port, long age, int sign) {
    backlogGrowth[port] += sign;
    otherResidence[port] += sign * age;
  }

  public void flush() {
    for (int port = 0; port < packed.length; port++) {
      delivered[port] += packed[port] & (FLUSH_WITHIN - 1);
      delaySum[port] += packed[port] >>> COUNT_BITS;
      packed[port] = 0;
    }
  }
}
