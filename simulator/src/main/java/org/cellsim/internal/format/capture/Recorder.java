package org.cellsim.internal.format.capture;

import org.cellsim.error.InputException;

/** Checks and collects the packets of one file, in the order in which it has them. */
final class Recorder {
  static final long NANOS = 1_000_000_000;
  static final long FEMTOS_PER_NANO = 1_000_000;
  static final long FEMTOS = NANOS * FEMTOS_PER_NANO;

  /** More than any tool captures of one packet. */
  static final long MOST_CAPTURED = 1 << 27;

  private static final long MOST_PACKETS = 2_000_000_000;
  private static final long LONGEST_PACKET = 1_000_000_000;
  private static final long MOST_SECONDS = 4_000_000_000L;

  final Spool spool = new Spool();
  long packets;
  long bytes;

  /** The packets that are earlier than one before them. */
  long early;

  /** Whether each packet has a class, which stands as the priority that maps to it. */
  boolean classed;

  private final String name;
  private long firstSeconds;
  private long latest = Long.MIN_VALUE;

  Recorder(String name) {
    this.name = name;
  }

  String name() {
    return name;
  }

  /** Takes the DSCP above the three bits of the VLAN priority as {@code marks}. */
  void add(long seconds, long femtos, int source, int destination, long length, int marks) {
    add(
        seconds,
        femtos / FEMTOS_PER_NANO,
        (int) (femtos % FEMTOS_PER_NANO),
        source,
        destination,
        length,
        marks);
  }

  /** The same, with the femtoseconds on top of some nanoseconds. */
  void add(
      long seconds, long nanos, int femtos, int source, int destination, long length, int marks) {
    firstSeconds = packets == 0 ? seconds : firstSeconds;
    if (Math.abs((double) seconds - (double) firstSeconds) > MOST_SECONDS) {
      throw problem(
          "its time is more than the limit of " + MOST_SECONDS + " s from the first packet's");
    }
    if (length > LONGEST_PACKET || packets == MOST_PACKETS) {
      throw problem(
          length > LONGEST_PACKET
              ? "its length is " + length + " bytes, but the limit is " + LONGEST_PACKET
              : "the limit is " + MOST_PACKETS + " packets");
    }
    long time = (seconds - firstSeconds) * NANOS + nanos;
    spool.add(time, femtos, (int) length, source, marks << Addresses.BITS | destination);
    early += time < latest ? 1 : 0;
    latest = Math.max(latest, time);
    bytes += length;
    packets++;
  }

  private InputException problem(String cause) {
    return new InputException(name + ", packet " + (packets + 1) + ": " + cause);
  }

  InputException damaged(long position, String cause) {
    return new InputException(
        name
            + " is damaged at packet "
            + (packets + 1)
            + ", byte "
            + position
            + ": "
            + cause
            + (packets == 0
                ? ""
                : "; \"editcap -r IN OUT 1-" + packets + "\" keeps the packets before it"));
  }
}
