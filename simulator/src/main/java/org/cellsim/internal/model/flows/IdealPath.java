package org.cellsim.internal.model.flows;

import org.cellsim.internal.format.schema.Units;
import org.cellsim.spi.CongestionControl;

/**
 * The path of a flow, as it is when nothing else uses it.
 *
 * @param packet the size of a full packet
 * @param ackDelay the slots from a delivery until the sender hears of it, without the latency of
 *     the links
 */
public record IdealPath(Links links, Units units, int packet, int ackDelay)
    implements CongestionControl.Path {
  /**
   * The links and elements between two hosts.
   *
   * @param latency that of the links, in one direction
   * @param line the rate of the first link
   * @param legs the rate of the slowest link in each leg. A leg ends wherever packets are stored
   *     whole.
   * @param passing the slots that the elements add by their timing
   */
  public record Links(int latency, double line, double[] legs, int passing) {}

  /** Finds the path from an input to an output, for a flow with some hash. */
  public interface Finder {
    Links between(int input, int output, int hash);
  }

  /** Returns the turns for which so much of a flow holds a line. */
  private double turns(long size) {
    long packets = (size - 1) / packet + 1;
    return units.framed()
        ? ((double) size + (double) packets * units.framing()) / units.cellBytes()
        : (double) size;
  }

  /**
   * Returns the slots from the start of a flow of some size until its last acknowledgement. In each
   * leg, the last packet starts once it has come through the leg before, and the packet ahead of it
   * is gone.
   */
  double completion(long size) {
    long ahead = (size - 1) / packet;
    double full = turns(packet);
    double last = turns(size - ahead * packet);
    double firstStarts = 0;
    double lastEnds = 0;
    double bottleneck = 1;
    for (double rate : links.legs()) {
      bottleneck = Math.min(bottleneck, rate);
      double behindOthers =
          ahead == 0
              ? 0
              : firstStarts + (double) (ahead - 1) * full / bottleneck + (full + last - 1) / rate;
      lastEnds = Math.max(lastEnds + Math.max(0, last - 1) / rate, behindOthers);
      firstStarts += Math.max(0, full - 1) / rate;
    }
    return lastEnds + links.passing() + 2.0 * links.latency() + ackDelay;
  }

  @Override
  public double roundTrip() {
    return completion(packet);
  }

  @Override
  public double packetSlots() {
    return turns(packet) / links.line();
  }

  @Override
  public double slotSeconds() {
    return units.linked() ? units.slotSeconds() : Double.NaN;
  }
}
