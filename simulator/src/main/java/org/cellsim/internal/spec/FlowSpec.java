package org.cellsim.internal.spec;

import java.util.Collections;
import java.util.List;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Units;
import org.jspecify.annotations.Nullable;

/**
 * The flows of a group of sources. They start as a Poisson process or once in a period, are
 * endless, or are listed. Sizes are bytes where lines are timed in bytes, and else cells.
 *
 * @param sizes the law of the cells of flows that keep starting; else null
 * @param load the share of its line that each input is offered by those
 * @param count the endless flows on each input
 * @param period the slots between two flows of an input, if they do not start at random; else 0
 * @param packet the size of a full packet
 * @param roundTrips those that each flow draws its own from
 */
public record FlowSpec(
    @Nullable SizeLaw sizes,
    double load,
    long period,
    int count,
    List<Listed> list,
    int packet,
    List<Integer> roundTrips,
    Transport transport) {
  /**
   * A flow of a list.
   *
   * @param start the slot before which it does not begin
   * @param trafficClass -1 for that of its group
   * @param after the places in the list of the flows that must be complete first
   */
  public record Listed(
      String id, long start, int from, int to, long size, int trafficClass, List<Integer> after) {}

  /** How a sender finds out that a packet is lost, and what it sends again. */
  public enum Recovery {
    /** It is told one round trip after the loss, and resends that packet. */
    TOLD,
    /** It infers the loss from selective acknowledgements or a timeout, and resends that packet. */
    SELECTIVE,
    /**
     * The receiver takes packets only in order, and the sender goes back to the first that is
     * missing.
     */
    GO_BACK_N
  }

  /**
   * What the engine and the forecast know about a transport.
   *
   * @param window the most packets that it ever has under way; may be infinite
   * @param probes whether it widens its window until a queue pushes back
   * @param memory the slots over which it remembers congestion by its own clock; else 0
   * @param needsMarks whether it is made to slow down for ECN marks
   */
  public record Transport(
      Choice keys,
      Recovery recovery,
      double window,
      boolean probes,
      double memory,
      boolean needsMarks,
      boolean plugin) {
    private static final double ROUND_TRIPS_PER_TIMEOUT = 10;

    /** Returns the shortest timeout of a flow with this round trip. */
    public double leastTimeout(double roundTrip) {
      // A plug-in may declare the key itself, with any value.
      return Math.max(1, keys.numberOr("minTimeout", ROUND_TRIPS_PER_TIMEOUT * roundTrip));
    }
  }

  /** Returns the size of so many cells, as flows count it. */
  public static long size(double cells, Units units) {
    return (long) Math.ceil(units.framed() ? units.bytesOf(cells) : cells);
  }

  public int longestRoundTrip() {
    return Collections.max(roundTrips);
  }

  /**
   * Tells whether the scenario alone decides which flows there are, and how they answer what they
   * hear.
   */
  public boolean isGiven() {
    return !list.isEmpty() && roundTrips.size() == 1 && !transport.plugin();
  }
}
