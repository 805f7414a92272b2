package org.cellsim.internal.model.flows;

import org.cellsim.internal.format.schema.Units;
import org.cellsim.spi.CongestionControl;

/**
 * The way of a flow, as it is when nothing else uses it.
 *
 * @param packet the size of a full packet
 * @param answer the slots from a delivery until the sender hears of it, without the latency of the
 *     links
 */
public record IdealPath(Way way, Units units, int packet, int answer)
    implements CongestionControl.Path {
  /**
   * The links and elements between two hosts.
   *
   * @param latency that of the links, in one direction
   * @param line the rate of the first link
   * @param bottleneck that of the slowest
   * @param passing the slots that the elements add by their timing
   * @param storing the slots that they add for each further turn of a packet, by storing it
   */
  public record Way(int latency, double line, double bottleneck, int passing, double storing) {}

  /** Finds the way from an input to an output, for a flow with some hash. */
  public interface Ways {
    Way between(int input, int output, int hash);
  }

  /** Returns the turns for which so much of a flow holds a line. */
  private double turns(long size) {
    long packets = (size - 1) / packet + 1;
    return units.framed()
        ? ((double) size + (double) packets * units.framing()) / units.cellBytes()
        : (double) size;
  }

  /**
   * Returns the slots from the start of a flow of some size until its last acknowledgement, at the
   * rate of the bottleneck.
   */
  double completion(long size) {
    return Math.max(0, turns(size) - 1) / way.bottleneck()
        + Math.max(0, turns(Math.min(size, packet)) - 1) * way.storing()
        + way.passing()
        + 2.0 * way.latency()
        + answer;
  }

  @Override
  public double roundTrip() {
    return completion(packet);
  }

  @Override
  public double packetSlots() {
    return turns(packet) / way.line();
  }

  @Override
  public double slotSeconds() {
    return units.linked() ? units.slotSeconds() : Double.NaN;
  }
}
