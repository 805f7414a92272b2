package org.cellsim.internal.spec;

import java.util.Collections;
import org.jspecify.annotations.Nullable;

/**
 * What a group of sources tells the pilot run, the checks of stability and the rare-event method
 * about itself.
 *
 * @param load cells per slot per input; NaN unless it is stated or taken on demand
 * @param batches whether an input sends Poisson batches, and not at most one cell a slot
 * @param trains its rhythm, if it is periodic
 * @param bursts their law, if it has any; with neither, its slots are independent
 * @param packets the law of their sizes, if it sends any; for a recording, their mean size
 * @param end the slot after the last cell of a recording
 * @param longestRun the most cells of a recording that one output sends without a pause
 * @param adjusted whether a recording's lengths, times or ports took more than a plain reading
 * @param roundTrip the slots from a delivery until the source hears of it, not counting the latency
 *     of the links back; 0 if it does not listen
 * @param flows null unless it sends flows
 */
public record SourceTraits(
    Supply supply,
    double load,
    boolean batches,
    @Nullable Trains trains,
    @Nullable Bursts bursts,
    @Nullable SizeLaw packets,
    long end,
    long recordedCells,
    double longestRun,
    boolean adjusted,
    int roundTrip,
    @Nullable FlowSpec flows) {

  /** Where the cells come from. */
  public enum Supply {
    /** The other traits tell all about the arrivals. */
    STATED,
    /** An input queue gets a cell whenever one leaves it; any other port gets one every slot. */
    ON_DEMAND,
    /** From a file, once. */
    RECORDED,
    /**
     * Only a run can tell. This is the safe answer for a source that the other traits do not
     * describe.
     */
    UNKNOWN
  }

  /**
   * So many {@code cells} back to back in each period.
   *
   * @param latestPhase the last slot in which a source's first train starts; NaN if the phases are
   *     random
   * @param paced whether the period is that of one cell, and a packet of any size takes the periods
   *     of its cells
   */
  public record Trains(double period, int cells, double latestPhase, boolean paced) {}

  /**
   * Bursts that send every {@code period} slots, and silences between them.
   *
   * @param whole whether the cells of a burst all go to one output
   * @param tailIndex of their lengths; infinite unless those are heavy-tailed
   * @param lengths the law of their cells, if one is given; the means are then those of geometric
   *     bursts that are as bursty
   */
  public record Bursts(
      double meanOn,
      double meanOff,
      double period,
      boolean whole,
      double tailIndex,
      @Nullable SizeLaw lengths) {}

  /** Returns the traits of a source whose rates are not stated. */
  public static SourceTraits of(Supply supply) {
    return new SourceTraits(
        supply,
        supply == Supply.ON_DEMAND ? 1 : Double.NaN,
        false,
        null,
        null,
        null,
        0,
        0,
        0,
        false,
        0,
        null);
  }

  /**
   * Returns the traits of flows whose full packets have so many cells. A list ends with its last
   * start.
   */
  public static SourceTraits ofFlows(FlowSpec flows, int cells) {
    return new SourceTraits(
        Supply.UNKNOWN,
        Double.NaN,
        false,
        null,
        null,
        SizeLaw.fixed(cells),
        flows.list().stream().mapToLong(flow -> flow.start() + 1).max().orElse(0),
        0,
        0,
        false,
        Collections.min(flows.roundTrips()),
        flows);
  }

  public static SourceTraits independent(double load, boolean batches) {
    return new SourceTraits(
        Supply.STATED, load, batches, null, null, null, 0, 0, 0, false, 0, null);
  }

  public static SourceTraits periodic(double load, Trains trains) {
    return new SourceTraits(
        Supply.STATED, load, false, trains, null, null, 0, 0, 0, false, 0, null);
  }

  public static SourceTraits bursty(double load, Bursts bursts) {
    return new SourceTraits(
        Supply.STATED, load, false, null, bursts, null, 0, 0, 0, false, 0, null);
  }

  /**
   * Returns the traits of a source that starts packets without memory: whenever it is free, or in
   * Poisson batches.
   */
  public static SourceTraits ofPackets(double load, boolean batches, SizeLaw sizes) {
    if (sizes.mean() == 1) {
      return independent(load, batches).in(sizes);
    }
    double on = sizes.likeBursts();
    Bursts bursts =
        new Bursts(
            on, on * (batches ? 1 : 1 - load) / load, 1, true, Double.POSITIVE_INFINITY, sizes);
    return new SourceTraits(
        Supply.STATED,
        load,
        batches,
        null,
        load == 0 ? null : bursts,
        sizes,
        0,
        0,
        0,
        false,
        0,
        null);
  }

  public static SourceTraits recorded(
      long end, long cells, double longestRun, @Nullable SizeLaw packets, boolean adjusted) {
    return new SourceTraits(
        Supply.RECORDED,
        Double.NaN,
        false,
        null,
        null,
        packets,
        end,
        cells,
        longestRun,
        adjusted,
        0,
        null);
  }

  /** Returns these traits, for cells that are gathered into packets if there is a law. */
  public SourceTraits in(@Nullable SizeLaw sizes) {
    return new SourceTraits(
        supply,
        load,
        batches,
        trains,
        bursts,
        sizes,
        end,
        recordedCells,
        longestRun,
        adjusted,
        roundTrip,
        flows);
  }
}
