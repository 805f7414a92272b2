package org.cellsim.internal.format.capture;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.cellsim.error.InputException;

/**
 * Checks and collects the packets of one file, in the order in which it has them, and cuts those
 * that are longer than the MTU.
 */
final class Recorder {
  static final long NANOS = 1_000_000_000;
  static final long FEMTOS_PER_NANO = 1_000_000;
  static final long FEMTOS = NANOS * FEMTOS_PER_NANO;

  /** More than any tool captures of one packet. */
  static final long MOST_CAPTURED = 1 << 27;

  private static final long MOST_PACKETS = 2_000_000_000;
  private static final long LONGEST_PACKET = 1_000_000_000;
  private static final long MOST_SECONDS = 4_000_000_000L;

  /** The longest jumbo frame that switches commonly take. */
  private static final long JUMBO = 9216;

  final Spool spool = new Spool();

  /** The longest IP packet; more than any if frames are not cut. */
  final long mtu;

  /** The frames or rows of the file, and their bytes. */
  long frames;

  long bytes;

  /** The packets after cutting, and their bytes. */
  long packets;

  long storedBytes;

  /** The frames that are earlier than one before them. */
  long early;

  // Which marks the file has. Every packet must have a class, but one DSCP or priority is enough.
  boolean hasClasses;
  boolean hasDscps;
  boolean hasPriorities;

  /** See {@link Recording#isAdjusted}. */
  boolean adjusted;

  private final String name;

  /** A frame up to this length is neither cut nor warned of. */
  private final long ordinary;

  private long skipped;
  private long firstSeconds;
  private long latest = Long.MIN_VALUE;

  // The frames that were cut or warned of.
  private long oversized;
  private long longest;

  /** Takes an MTU of 0 to leave every frame whole. */
  Recorder(String name, int mtu) {
    this.name = name;
    this.mtu = mtu == 0 ? Long.MAX_VALUE : mtu;
    ordinary = mtu == 0 ? JUMBO : mtu;
  }

  String name() {
    return name;
  }

  boolean has(Mark mark) {
    return switch (mark) {
      case DSCP -> hasDscps;
      case VLAN -> hasPriorities;
      case CLASS -> hasClasses;
    };
  }

  /** Adds a packet whose time is the sum of some seconds, nanoseconds and femtoseconds. */
  void add(long seconds, long nanos, int femtos, Packet packet) {
    firstSeconds = frames == 0 ? seconds : firstSeconds;
    if (Math.abs((double) seconds - (double) firstSeconds) > MOST_SECONDS) {
      throw problem(
          "its time is more than the limit of " + MOST_SECONDS + " s from the first packet's");
    }
    long time = (seconds - firstSeconds) * NANOS + nanos;
    if (packet.length <= ordinary) {
      store(time, femtos, packet.length, packet);
    } else {
      addLong(time, femtos, packet);
    }
    early += time < latest ? 1 : 0;
    latest = Math.max(latest, time);
    bytes += packet.length;
    frames++;
  }

  /** Counts a record that holds no packet, so that messages number the later ones as tools do. */
  void skip() {
    skipped++;
  }

  private void addLong(long time, int femtos, Packet packet) {
    if (packet.length > LONGEST_PACKET) {
      throw problem(
          "its length is " + packet.length + " bytes, but the limit is " + LONGEST_PACKET);
    }
    long left = packet.length;
    if (!cuts() || packet.ipLength > mtu) {
      oversized++;
      longest = Math.max(longest, packet.length);
    }
    if (cuts() && packet.ipLength > mtu) {
      // As in segmentation by a network card, each packet repeats the headers.
      long full = packet.linkHeader + mtu;
      for (; left > full; left -= mtu - packet.ipHeaders) {
        store(time, femtos, full, packet);
      }
    }
    store(time, femtos, left, packet);
  }

  private boolean cuts() {
    return mtu != Long.MAX_VALUE;
  }

  private void store(long time, int femtos, long length, Packet packet) {
    if (packets++ == MOST_PACKETS) {
      throw problem("the limit is " + MOST_PACKETS + " packets");
    }
    storedBytes += length;
    spool.add(
        time,
        femtos,
        (int) length,
        packet.source,
        packet.marks << Addresses.BITS | packet.destination);
  }

  /** Returns what a user should know about the order and the lengths of the frames. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (early > 0) {
      notes.add(
          String.format(Locale.ROOT, "Packets out of order in time (%,d) were sorted.", early));
    }
    if (oversized > 0 && cuts()) {
      notes.add(
          String.format(
              Locale.ROOT,
              "Frames above the MTU (%,d) were cut into %,d packets.",
              oversized,
              packets - frames + oversized));
    } else if (oversized > 0) {
      notes.add(
          String.format(
              Locale.ROOT,
              "Warning: some frames of %s (%,d) are longer than %,d B, up to %,d B. A host with segmentation offload captures such frames in place of the packets on its wire; set traffic.mtu, for example to 1500, to cut them into packets.",
              name,
              oversized,
              JUMBO,
              longest));
    }
    return notes;
  }

  /** Returns how many records of the file have been read in full. */
  long records() {
    return frames + skipped;
  }

  InputException problem(String cause) {
    return new InputException(name + ", packet " + (records() + 1) + ": " + cause);
  }

  InputException damaged(long position, String cause) {
    return new InputException(
        name
            + " is damaged at packet "
            + (records() + 1)
            + ", byte "
            + position
            + ": "
            + cause
            + (frames == 0
                ? ""
                : "; \"editcap -r IN OUT 1-" + records() + "\" keeps the packets before it"));
  }
}
