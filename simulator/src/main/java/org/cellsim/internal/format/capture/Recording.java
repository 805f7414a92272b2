package org.cellsim.internal.format.capture;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.cellsim.error.InputException;
import org.cellsim.internal.format.text.CsvTable;
import org.cellsim.internal.format.text.FileKinds;
import org.cellsim.internal.format.text.Quantity;

/**
 * The packets of a capture or a table, in order of time. It can be replayed by many threads at
 * once.
 */
public final class Recording {
  private final List<LongBuffer> chunks;
  private final Addresses addresses;
  private final List<String> notes = new ArrayList<>();
  private final long packets;
  private final long bytes;
  private final boolean classed;

  /** By address number, its place in the order of first appearance in time. */
  private final int[] ranks;

  private Recording(Recorder recorder, Addresses addresses) {
    if (recorder.packets == 0) {
      throw new InputException(recorder.name() + " holds no whole packet");
    }
    this.addresses = addresses;
    packets = recorder.packets;
    bytes = recorder.bytes;
    classed = recorder.classed;
    chunks = recorder.spool.finish();
    ranks = new int[addresses.size()];
    Arrays.fill(ranks, -1);
    int seen = 0;
    Cursor packet = new Cursor();
    while (seen < ranks.length && packet.next()) {
      int from = packet.sender();
      ranks[from] = ranks[from] < 0 ? seen++ : ranks[from];
      int to = packet.receiver();
      ranks[to] = ranks[to] < 0 ? seen++ : ranks[to];
    }
    LongBuffer last = chunks.get(chunks.size() - 1);
    long nanos = last.get(last.limit() - Spool.RECORD + Spool.NANOS) - packet.firstNanos;
    notes.add(
        String.format(
            Locale.ROOT,
            "%s has %,d packets of %,d B in all, from %,d addresses over %s.",
            recorder.name(),
            packets,
            bytes,
            seen,
            Quantity.brief(Quantity.Kind.TIME, (double) nanos / Recorder.NANOS, 6)));
    if (recorder.early > 0) {
      notes.add(
          String.format(
              Locale.ROOT, "Packets out of order in time (%,d) were sorted.", recorder.early));
    }
  }

  /** Tells a pcap or pcapng file by its first bytes. */
  public static boolean isCapture(byte[] start) {
    return start.length >= 4
        && (Pcap.startsWith(ByteBuffer.wrap(start).getInt())
            || Pcapng.startsWith(ByteBuffer.wrap(start)));
  }

  /** Reads a stream that {@link #isCapture}, and can be marked. */
  public static Recording ofCapture(String name, InputStream stream) throws IOException {
    boolean blocks = Pcapng.startsWith(ByteBuffer.wrap(FileKinds.peek(stream, 12)));
    ByteWindow in = new ByteWindow(stream);
    Addresses addresses = new Addresses(name);
    Frames frames = new Frames(in, addresses);
    Recorder recorder = new Recorder(name);
    boolean cut = false;
    try {
      try {
        if (blocks) {
          new Pcapng(in, frames, recorder).read();
        } else {
          Pcap.read(in, frames, recorder);
        }
      } catch (EOFException e) {
        cut = true;
      }
      Recording recording = new Recording(recorder, addresses);
      if (cut) {
        recording.notes.add(
            "Warning: "
                + name
                + " is cut off after packet "
                + recorder.packets
                + ", and the rest is left out.");
      }
      if (frames.unaddressed > 0) {
        recording.notes.add(
            String.format(
                Locale.ROOT,
                "Packets that show no destination (%,d) count as sent to one address.",
                frames.unaddressed));
      }
      return recording;
    } finally {
      recorder.spool.close();
    }
  }

  /** Reads the rows of a table whose header passes {@link PacketTable#isHeader}. */
  public static Recording ofTable(String name, CsvTable table) {
    Addresses addresses = new Addresses(name);
    Recorder recorder = new Recorder(name);
    try {
      new PacketTable(table, addresses).read(recorder);
      return new Recording(recorder, addresses);
    } finally {
      recorder.spool.close();
    }
  }

  public long packets() {
    return packets;
  }

  public long bytes() {
    return bytes;
  }

  /** Tells whether a table gives every packet a class. That is then 7 less its priority. */
  public boolean hasClasses() {
    return classed;
  }

  /** Returns what was read, and what was amiss. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  /**
   * Returns how many addresses there are. They are numbered in order of first appearance, source
   * before destination.
   */
  public int addresses() {
    return ranks.length;
  }

  /** Returns the number of an address, or -1 if no packet has it. */
  public int numberOf(String address) {
    int found = addresses.find(address.strip());
    return found < 0 ? -1 : ranks[found];
  }

  public Cursor cursor() {
    return new Cursor();
  }

  /** Stands before the first packet, until {@link #next} moves it on. */
  public final class Cursor {
    private static final int BATCH = 256 * Spool.RECORD;

    private final long firstNanos = chunks.get(0).get(Spool.NANOS);
    private final int firstFemtos = Spool.upper(chunks.get(0).get(Spool.FEMTOS_AND_LENGTH));

    /** Some records at a time, since an array is quicker to read than a buffer. */
    private final long[] words = new long[BATCH];

    private int count;
    private int at;
    private int chunk;
    private int taken;

    private Cursor() {}

    /** Moves to the next packet, or returns false at the end. */
    public boolean next() {
      at += Spool.RECORD;
      return at < count || nextBatch();
    }

    private boolean nextBatch() {
      if (taken == chunks.get(chunk).limit() && chunk + 1 < chunks.size()) {
        chunk++;
        taken = 0;
      }
      count = Math.min(BATCH, chunks.get(chunk).limit() - taken);
      chunks.get(chunk).get(taken, words, 0, count);
      taken += count;
      at = 0;
      return count > 0;
    }

    /** Returns the nanoseconds since the first packet, short of {@link #femtos}. */
    public long nanos() {
      return words[at + Spool.NANOS] - firstNanos;
    }

    /** Returns what is to be added to the nanoseconds, which may be negative. */
    public int femtos() {
      return Spool.upper(words[at + Spool.FEMTOS_AND_LENGTH]) - firstFemtos;
    }

    /** Returns the bytes on the wire. */
    public int length() {
      return (int) words[at + Spool.FEMTOS_AND_LENGTH];
    }

    public int source() {
      return ranks[sender()];
    }

    public int destination() {
      return ranks[receiver()];
    }

    // The addresses, as numbered in the order of the file.
    private int sender() {
      return Spool.upper(words[at + Spool.ENDS]);
    }

    private int receiver() {
      return (int) words[at + Spool.ENDS] & (Addresses.MOST - 1);
    }

    public int dscp() {
      return (int) words[at + Spool.ENDS] >>> (Addresses.BITS + 3);
    }

    /** Returns the VLAN priority, from 0 to 7, the highest. */
    public int priority() {
      return (int) words[at + Spool.ENDS] >>> Addresses.BITS & 7;
    }
  }
}
