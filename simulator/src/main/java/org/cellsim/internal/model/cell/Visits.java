package org.cellsim.internal.model.cell;

import java.util.Arrays;
import org.cellsim.internal.spec.ClassShares;

/**
 * Follows packets through a network. A visit is one packet at one host or element. It keeps the
 * link that all the packet's cells take from there, and what the element has noted about them. It
 * ends when each of those cells has gone on or is known to be lost.
 */
public final class Visits {
  /**
   * Hears that some cells of a packet will never come to a visit, which then awaits {@link #settle}
   * for them.
   */
  public interface Truncation {
    void cut(int visit, int cells);
  }

  /** For a visit, a link or a next visit that there is not. */
  public static final int NONE = -1;

  // The fields of a visit, which stand side by side.
  private static final int LINK = 0;
  private static final int LINK_BEFORE = 1;
  private static final int NEXT = 2;
  private static final int LENGTH = 3;
  private static final int OPEN = 4;
  private static final int SENT = 5;
  private static final int KEY = 6;
  private static final int NOTES = 7;
  private static final int FIELDS = 8;

  // The notes have the packet's class in their lowest bits.
  private static final int DAMAGED = ClassShares.MOST;
  private static final int RESERVED = 2 * DAMAGED;

  private int[] fields = new int[0];
  private int[] free = new int[0];
  private int freeCount;
  private int used;

  private Truncation truncation = this::settle;

  /** Makes someone else settle the cells that will never come. By default that is done at once. */
  public void tell(Truncation listener) {
    truncation = listener;
  }

  /**
   * Begins a packet's visit to its host. The key decides its path, if that is drawn for each
   * packet.
   */
  int begin(int length, int trafficClass, int key, int linkBefore) {
    if (freeCount == 0) {
      grow(used + 1);
      free[freeCount++] = used++;
    }
    int visit = free[--freeCount];
    int at = FIELDS * visit;
    fields[at + LINK] = NONE;
    fields[at + LINK_BEFORE] = linkBefore;
    fields[at + NEXT] = NONE;
    fields[at + LENGTH] = length;
    fields[at + OPEN] = length;
    fields[at + SENT] = 0;
    fields[at + KEY] = key;
    fields[at + NOTES] = trafficClass;
    return visit;
  }

  private void grow(int least) {
    if (least > free.length) {
      free = Arrays.copyOf(free, 2 * least);
      fields = Arrays.copyOf(fields, FIELDS * free.length);
    }
  }

  /** Returns the packet's visit to the next element, which begins if it has not yet. */
  public int next(int visit) {
    if (fields[FIELDS * visit + NEXT] == NONE) {
      int next = begin(length(visit), trafficClass(visit), key(visit), link(visit));
      fields[FIELDS * visit + NEXT] = next;
    }
    return fields[FIELDS * visit + NEXT];
  }

  /** Takes a cell that goes on to the next element, and returns its visit there. */
  int send(int visit) {
    int next = next(visit);
    fields[FIELDS * visit + SENT]++;
    settle(visit, 1);
    return next;
  }

  /** Learns that so many cells of a visit have left, or are lost. */
  public void settle(int visit, int cells) {
    int at = FIELDS * visit;
    fields[at + OPEN] -= cells;
    if (fields[at + OPEN] == 0) {
      free[freeCount++] = visit;
      if (fields[at + NEXT] != NONE && fields[at + SENT] < fields[at + LENGTH]) {
        truncation.cut(fields[at + NEXT], fields[at + LENGTH] - fields[at + SENT]);
      }
    }
  }

  /** Returns the link by which the packet leaves, or {@link #NONE} until that is decided. */
  public int link(int visit) {
    return fields[FIELDS * visit + LINK];
  }

  public void pin(int visit, int link) {
    fields[FIELDS * visit + LINK] = link;
  }

  /** Returns the link by which the packet has come. */
  public int linkBefore(int visit) {
    return fields[FIELDS * visit + LINK_BEFORE];
  }

  public int key(int visit) {
    return fields[FIELDS * visit + KEY];
  }

  int length(int visit) {
    return fields[FIELDS * visit + LENGTH];
  }

  int trafficClass(int visit) {
    return fields[FIELDS * visit + NOTES] & (DAMAGED - 1);
  }

  public void damage(int visit) {
    fields[FIELDS * visit + NOTES] |= DAMAGED;
  }

  boolean isDamaged(int visit) {
    return (fields[FIELDS * visit + NOTES] & DAMAGED) != 0;
  }

  void reserve(int visit) {
    fields[FIELDS * visit + NOTES] |= RESERVED;
  }

  boolean isReserved(int visit) {
    return (fields[FIELDS * visit + NOTES] & RESERVED) != 0;
  }

  /** Returns how many have not ended. */
  public int count() {
    return used - freeCount;
  }

  void copyFrom(Visits from) {
    grow(from.used);
    used = from.used;
    freeCount = from.freeCount;
    System.arraycopy(from.fields, 0, fields, 0, FIELDS * used);
    System.arraycopy(from.free, 0, free, 0, freeCount);
  }
}
