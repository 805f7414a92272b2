package org.cellsim.internal.format.capture;

import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * Packets as records of one size, in order of time within each chunk. All but the first chunks go
 * to a temporary file, so that the heap does not limit a recording.
 */
final class Spool {
  // A record's words: its time in nanoseconds, the femtoseconds on top of that above its length,
  // and its source above its destination, which shares its half with the packet's marks.
  static final int NANOS = 0;
  static final int FEMTOS_AND_LENGTH = 1;
  static final int ENDS = 2;
  static final int RECORD = 3;

  private static final int CHUNK = RECORD << 18;
  private static final int CHUNKS_IN_HEAP = 2;

  /** A place in a chunk, while chunks are merged. */
  private static final class Head {
    final LongBuffer chunk;
    final int rank;
    int at;

    Head(LongBuffer chunk, int rank) {
      this.chunk = chunk;
      this.rank = rank;
    }
  }

  private final List<LongBuffer> chunks = new ArrayList<>();
  private long[] open = new long[64 * RECORD];
  private int filled;
  private boolean openInOrder = true;
  private final SpoolFile file = new SpoolFile();

  void add(long nanos, int femtos, int length, int source, int destination) {
    add(nanos, word(femtos, length), word(source, destination));
  }

  private static long word(int upper, int lower) {
    return (long) upper << Integer.SIZE | Integer.toUnsignedLong(lower);
  }

  static int upper(long word) {
    return (int) (word >>> Integer.SIZE);
  }

  private void add(long nanos, long femtosAndLength, long ends) {
    if (filled == open.length) {
      makeRoom();
    }
    int at = filled;
    open[at + NANOS] = nanos;
    open[at + FEMTOS_AND_LENGTH] = femtosAndLength;
    open[at + ENDS] = ends;
    filled = at + RECORD;
    if (at > 0) {
      // The sign of the time since the last record; no branch, since equal nanoseconds are common.
      long later = nanos - open[at - RECORD + NANOS];
      int finer = upper(femtosAndLength) - upper(open[at - RECORD + FEMTOS_AND_LENGTH]);
      openInOrder &= later + (finer >> 31) >= 0;
    }
  }

  private void makeRoom() {
    if (filled == CHUNK) {
      seal();
    } else {
      open = Arrays.copyOf(open, Math.min(CHUNK, 8 * filled));
    }
  }

  private static int compare(LongBuffer first, int at, LongBuffer second, int other) {
    int order = Long.compare(first.get(at + NANOS), second.get(other + NANOS));
    return order != 0
        ? order
        : Integer.compare(
            upper(first.get(at + FEMTOS_AND_LENGTH)), upper(second.get(other + FEMTOS_AND_LENGTH)));
  }

  private void seal() {
    long[] full = openInOrder ? open : sorted();
    if (chunks.size() < CHUNKS_IN_HEAP) {
      chunks.add(LongBuffer.wrap(Arrays.copyOf(full, filled)));
    } else {
      open = file.add(full, filled);
    }
    filled = 0;
    openInOrder = true;
  }

  private long[] sorted() {
    LongBuffer records = LongBuffer.wrap(open);
    LongBuffer copy = LongBuffer.allocate(filled);
    IntStream.range(0, filled / RECORD)
        .mapToObj(index -> index * RECORD)
        .sorted((at, other) -> compare(records, at, records, other))
        .forEachOrdered(at -> copy.put(open, at, RECORD));
    return copy.array();
  }

  /** Returns all records in order of time; equal times keep their order. */
  List<LongBuffer> finish() {
    if (filled > 0) {
      seal();
    }
    chunks.addAll(file.chunks());
    close();
    boolean inOrder =
        IntStream.range(1, chunks.size())
            .allMatch(
                at ->
                    compare(
                            chunks.get(at - 1),
                            chunks.get(at - 1).limit() - RECORD,
                            chunks.get(at),
                            0)
                        <= 0);
    return inOrder ? List.copyOf(chunks) : merged();
  }

  private List<LongBuffer> merged() {
    Comparator<Head> byTime =
        (first, second) -> compare(first.chunk, first.at, second.chunk, second.at);
    Comparator<Head> order = byTime.thenComparingInt(head -> head.rank);
    PriorityQueue<Head> heads = new PriorityQueue<>(order);
    chunks.forEach(chunk -> heads.add(new Head(chunk, heads.size())));
    Spool all = new Spool();
    while (!heads.isEmpty()) {
      Head head = heads.remove();
      LongBuffer from = head.chunk;
      do {
        int at = head.at;
        all.add(from.get(at + NANOS), from.get(at + FEMTOS_AND_LENGTH), from.get(at + ENDS));
        head.at += RECORD;
      } while (head.at < from.limit()
          && (heads.isEmpty() || order.compare(head, heads.element()) < 0));
      if (head.at < from.limit()) {
        heads.add(head);
      }
    }
    return all.finish();
  }

  void close() {
    file.close();
  }
}
