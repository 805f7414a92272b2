package org.cellsim.internal.format.capture;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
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
  private final Set<Mark> marks = EnumSet.noneOf(Mark.class);
  private final boolean adjusted;
  private final long bytes;

  /** By address number, its place in the order of first appearance in time. */
  private final int[] ranks;

  /** By place in that order, the whole number that an address was written as, or -1. */
  private final int[] hostNumbers;

  private Recording(Recorder recorder, Addresses addresses) {
    if (recorder.packets == 0) {
      throw new InputException(recorder.name() + " holds no whole packet");
    }
    this.addresses = addresses;
    bytes = recorder.storedBytes;
    Stream.of(Mark.values()).filter(recorder::has).forEach(marks::add);
    chunks = recorder.spool.finish();
    ranks = new int[addresses.size()];
    Arrays.fill(ranks, -1);
    int seen = 0;
    Cursor batch = cursor();
    for (int count = batch.next(); count > 0 && seen < ranks.length; count = batch.next()) {
      for (int at = 0; at < count; at++) {
        int from = batch.sender(at);
        ranks[from] = ranks[from] < 0 ? seen++ : ranks[from];
        int to = batch.receiver(at);
        ranks[to] = ranks[to] < 0 ? seen++ : ranks[to];
      }
    }
    hostNumbers = new int[ranks.length];
    Arrays.fill(hostNumbers, -1);
    for (int address = 0; address < ranks.length; address++) {
      if (ranks[address] >= 0) {
        hostNumbers[ranks[address]] = addresses.hostNumber(address);
      }
    }
    adjusted = recorder.adjusted || Arrays.stream(hostNumbers).anyMatch(number -> number >= 0);
    LongBuffer last = chunks.get(chunks.size() - 1);
    long nanos = last.get(last.limit() - Spool.RECORD + Spool.NANOS) - batch.firstNanos;
    notes.add(
        String.format(
            Locale.ROOT,
            "%s has %,d %s of %,d B in all, from %,d addresses over %s.",
            recorder.name(),
            recorder.frames,
            recorder.frames == 1 ? "packet" : "packets",
            recorder.bytes,
            seen,
            Quantity.brief(Quantity.Kind.TIME, (double) nanos / Recorder.NANOS, 6)));
    notes.addAll(recorder.notes());
  }

  /** Tells a pcap or pcapng file by its first bytes. */
  public static boolean isCapture(byte[] start) {
    return start.length >= 4
        && (Pcap.startsWith(ByteBuffer.wrap(start).getInt())
            || Pcapng.startsWith(ByteBuffer.wrap(start)));
  }

  /** Reads a stream that {@link #isCapture}, and can be marked. */
  public static Recording ofCapture(String name, InputStream stream) throws IOException {
    return ofCapture(name, stream, 0);
  }

  /** The same, but cuts the frames to an MTU unless that is 0. */
  public static Recording ofCapture(String name, InputStream stream, int mtu) throws IOException {
    boolean blocks = Pcapng.startsWith(ByteBuffer.wrap(FileKinds.peek(stream, 12)));
    ByteWindow in = new ByteWindow(stream);
    Addresses addresses = new Addresses(name);
    Recorder recorder = new Recorder(name, mtu);
    Frames frames = new Frames(in, addresses, recorder);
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
                + recorder.records()
                + ", and the rest is left out.");
      }
      recording.notes.addAll(frames.notes());
      return recording;
    } finally {
      recorder.spool.close();
    }
  }

  /**
   * Reads the rows of a table whose header passes {@link PacketTable#isHeader}.
   *
   * @param mtu what frames are cut to, or 0
   * @param mark the only one that is read
   */
  public static Recording ofTable(String name, CsvTable table, int mtu, Mark mark) {
    Addresses addresses = new Addresses(name);
    Recorder recorder = new Recorder(name, mtu);
    try {
      List<String> warnings = new PacketTable(table, addresses).read(mark, recorder);
      Recording recording = new Recording(recorder, addresses);
      recording.notes.addAll(warnings);
      return recording;
    } finally {
      recorder.spool.close();
    }
  }

  /** Tells whether any packet has a DSCP or a VLAN priority, or whether all have a class. */
  public boolean has(Mark mark) {
    return marks.contains(mark);
  }

  /**
   * Tells whether the file has something that a plainer reading would take otherwise: headers that
   * were never on a wire, numbered hosts, a clock with AM and PM or a changing offset, or columns
   * of gaps to choose from.
   */
  public boolean isAdjusted() {
    return adjusted;
  }

  /** Returns the bytes of all packets, once they are cut to any MTU. */
  public long bytes() {
    return bytes;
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

  /** Returns the whole number that an address was written as in a table, or -1. */
  public int hostNumber(int address) {
    return hostNumbers[address];
  }

  public Cursor cursor() {
    return new Cursor(0, chunks.size());
  }

  /** Returns cursors for the two halves of a long recording, or one for all of a short one. */
  public List<Cursor> halves() {
    int middle = chunks.size() / 2;
    return middle == 0
        ? List.of(cursor())
        : List.of(new Cursor(0, middle), new Cursor(middle, chunks.size()));
  }

  /** Goes through the packets in batches, since an array is quicker to read than a buffer. */
  public final class Cursor {
    public static final int BATCH = 256;

    private final long firstNanos = chunks.get(0).get(Spool.NANOS);
    private final int firstFemtos = Spool.upper(chunks.get(0).get(Spool.FEMTOS_AND_LENGTH));
    private final long[] words = new long[BATCH * Spool.RECORD];
    private final int endChunk;
    private int chunk;
    private int taken;

    private Cursor(int firstChunk, int endChunk) {
      chunk = firstChunk;
      this.endChunk = endChunk;
    }

    /** Moves to the next batch, and returns its size; 0 at the end. */
    public int next() {
      if (taken == chunks.get(chunk).limit() && chunk + 1 < endChunk) {
        chunk++;
        taken = 0;
      }
      int count = Math.min(words.length, chunks.get(chunk).limit() - taken);
      chunks.get(chunk).get(taken, words, 0, count);
      taken += count;
      return count / Spool.RECORD;
    }

    /** Returns the nanoseconds since the first packet, short of {@link #femtos}. */
    public long nanos(int at) {
      return words[at * Spool.RECORD + Spool.NANOS] - firstNanos;
    }

    /** Returns what is to be added to the nanoseconds, which may be negative. */
    public int femtos(int at) {
      return Spool.upper(words[at * Spool.RECORD + Spool.FEMTOS_AND_LENGTH]) - firstFemtos;
    }

    /** Returns the bytes on the wire. */
    public int length(int at) {
      return (int) words[at * Spool.RECORD + Spool.FEMTOS_AND_LENGTH];
    }

    public int source(int at) {
      return ranks[sender(at)];
    }

    public int destination(int at) {
      return ranks[receiver(at)];
    }

    // The addresses, as numbered in the order of the file.
    private int sender(int at) {
      return Spool.upper(words[at * Spool.RECORD + Spool.ENDS]);
    }

    private int receiver(int at) {
      return (int) words[at * Spool.RECORD + Spool.ENDS] & (Addresses.MOST - 1);
    }

    public int dscp(int at) {
      return (int) words[at * Spool.RECORD + Spool.ENDS] >>> (Addresses.BITS + Packet.DSCP_SHIFT);
    }

    /** Returns the VLAN priority, or the class if a table was read for that. */
    public int priority(int at) {
      return (int) words[at * Spool.RECORD + Spool.ENDS] >>> Addresses.BITS & 7;
    }
  }
}
