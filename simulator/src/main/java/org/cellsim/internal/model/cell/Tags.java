package org.cellsim.internal.model.cell;

import static java.util.Objects.requireNonNull;

import org.cellsim.internal.spec.SlottedSpec;
import org.jspecify.annotations.Nullable;

/**
 * What the cells of a system carry beside their slot and ports.
 *
 * @param packets null if it has none
 * @param flights null but for the elements of a network
 * @param families null unless the cells are the copies of multicast traffic
 */
public record Tags(
    @Nullable Packets packets,
    boolean classed,
    @Nullable Flights flights,
    @Nullable Families families) {
  public static final Tags NONE = new Tags(null, false, null, null);

  /** Returns the tags of the cells that the hosts send. */
  public static Tags of(SlottedSpec spec) {
    Tags plain = beforeCopying(spec);
    return spec.multicasts()
        ? new Tags(
            plain.packets, plain.classed, null, new Families(requireNonNull(plain.packets)::ticket))
        : plain;
  }

  /** Returns tags for the cells inside the hosts. */
  public static Tags beforeCopying(SlottedSpec spec) {
    boolean classed = spec.fabric().classes() > 0;
    return new Tags(
        spec.hasTickets()
            ? new Packets(
                classed,
                spec.fabric().reordersWithinPackets(),
                spec.fabric().pacesInputs() ? spec.units() : null)
            : null,
        classed,
        null,
        null);
  }

  /**
   * Takes on the state of the same tags elsewhere. Those of a network's elements belong to the
   * network.
   */
  public void copyFrom(Tags twin) {
    if (packets != null) {
      packets.copyFrom(requireNonNull(twin.packets));
    }
    if (families != null) {
      families.copyFrom(requireNonNull(twin.families));
    }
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
