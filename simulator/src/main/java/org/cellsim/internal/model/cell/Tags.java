package org.cellsim.internal.model.cell;

import static java.util.Objects.requireNonNull;

import org.cellsim.internal.spec.SlottedSpec;
import org.jspecify.annotations.Nullable;

/**
 * What the cells of a system carry beside their slot and ports.
 *
 * @param packets null if it has none
 * @param flights null but for the elements of a network
 */
public record Tags(@Nullable Packets packets, boolean classed, @Nullable Flights flights) {
  public static final Tags NONE = new Tags(null, false, null);

  public static Tags of(SlottedSpec spec) {
    boolean classed = spec.fabric().classes() > 0;
    return new Tags(
        spec.tracksPackets()
            ? new Packets(
                classed,
                spec.fabric().reordersWithinPackets(),
                spec.fabric().pacesInputs() ? spec.units() : null)
            : null,
        classed,
        null);
  }

  public PacketView packetView() {
    return flights != null ? flights : requireNonNull(packets);
  }

  /** Returns a cell that is a packet by itself, if there are packets. */
  public long cell(long slot, int input, int output, int trafficClass) {
    if (packets != null) {
      return packets.begin(slot, input, output, 1, trafficClass);
    }
    return classed
        ? Cell.classed(Cell.of(slot, input, output), trafficClass)
        : Cell.of(slot, input, output);
  }

  /** Takes back such a cell, before its block is run. */
  public void withdraw(long cell) {
    if (packets != null) {
      packets.withdraw(cell);
    }
  }

  /** Returns a cell that is held in {@code slot} as a plain one. */
  public long plain(long cell, long slot) {
    if (flights != null) {
      return flights.plain(cell);
    }
    return packets != null ? packets.plain(cell) : classed ? Cell.plain(cell, slot) : cell;
  }

  public int classOf(long cell) {
    return classed ? Cell.trafficClass(cell) : 0;
  }

  public long age(long cell, long slot) {
    return Cell.age(plain(cell, slot), slot);
  }
}
