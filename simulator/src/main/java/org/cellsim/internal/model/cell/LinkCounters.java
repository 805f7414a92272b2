package org.cellsim.internal.model.cell;

/**
 * What each link of a network has done, in the order of its topology. A link's cells are those that
 * wait for it.
 */
public final class LinkCounters extends PortCounters {
  /** Where lines are timed in bytes: those that it has carried, with their framing. */
  public final long[] bytes;

  /** The slots in which any of its classes was paused. */
  public final long[] paused;

  public LinkCounters(int links) {
    super(links);
    bytes = new long[links];
    paused = new long[links];
  }
}
