package org.cellsim.internal.model.flows;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Packets;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.model.traffic.parts.PacketSenders;
import org.cellsim.internal.model.traffic.parts.Wires;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Turns;
import org.jspecify.annotations.Nullable;

/**
 * The hosts' lines, which turn the packets of flows into cells, and know which packet each cell
 * belongs to.
 */
final class HostLines {
  private final Packets packets;

  // Packets are sent by the first of these where every line takes a cell a slot, and else by the
  // second.
  private final PacketSenders plain;
  private final @Nullable Wires wires;

  private final boolean framed;
  private final long[] freeFrom;

  /** The packets whose first cell is still to come, by input. */
  private final Map<Integer, List<Transmission>> beginning = new HashMap<>();

  private int beginningCount;

  long holdUntil;

  /** By the packet's ticket. Other sources' packets have null. */
  private @Nullable Transmission[] byTicket = new Transmission[64];

  HostLines(SwitchSpec fabric, Tags tags) {
    packets = requireNonNull(tags.packets());
    plain = new PacketSenders(tags, Turns.FULL);
    wires = fabric.pacesInputs() ? new Wires(fabric, tags) : null;
    framed = fabric.units().framed();
    freeFrom = new long[fabric.inputs()];
  }

  int cells(int size) {
    return wires == null ? size : wires.cells(size);
  }

  boolean isFree(int input, long slot) {
    return slot >= holdUntil
        && (wires == null ? freeFrom[input] <= slot : wires.isFree(input, slot));
  }

  boolean isSending() {
    return plain.count() > 0 || (wires != null && wires.count() > 0);
  }

  void send(Transmission packet, long slot, Arrivals out) {
    FlowEnds ends = packet.flow.ends;
    packet.cellsLeft = cells(packet.size);
    freeFrom[ends.input()] = slot + packet.size;
    if (wires == null && packet.size == 1) {
      long cell = packets.begin(slot, ends.input(), ends.output(), 1, ends.trafficClass());
      bind(cell, packet);
      out.add(cell);
      return;
    }
    if (wires == null) {
      plain.start(
          slot, ends.input(), ends.input(), ends.output(), packet.size, ends.trafficClass());
    } else {
      wires.send(slot, ends.input(), ends.output(), packet.size, ends.trafficClass());
    }
    beginning.computeIfAbsent(ends.input(), unseen -> new ArrayList<>()).add(packet);
    beginningCount++;
  }

  /** Adds the slot's cells of the packets that take longer. */
  void finish(long slot, Arrivals out) {
    int from = out.count;
    if (wires != null) {
      wires.finish(slot, out);
    } else if (plain.count() > 0) {
      plain.emit(slot, out);
    }
    for (int at = from; beginningCount > 0 && at < out.count; at++) {
      if (packets.isFirst(out.cells[at])) {
        bind(out.cells[at], takeBeginning(out.cells[at]));
      }
    }
  }

  /**
   * Several small packets can begin in one slot, in any order. Those that look alike can stand for
   * each other.
   */
  private Transmission takeBeginning(long cell) {
    List<Transmission> waiting = requireNonNull(beginning.get(Cell.input(cell)));
    int at = 0;
    while (framed
        && (waiting.get(at).flow.ends.output() != Cell.output(cell)
            || waiting.get(at).flow.ends.trafficClass() != packets.classOf(cell)
            || waiting.get(at).size != packets.bytesLeft(cell))) {
      at++;
    }
    beginningCount--;
    return waiting.remove(at);
  }

  private void bind(long cell, Transmission packet) {
    int ticket = packets.packet(cell);
    if (ticket >= byTicket.length) {
      byTicket = Arrays.copyOf(byTicket, 2 * ticket);
    }
    byTicket[ticket] = packet;
  }

  /** Returns the packet of a cell that has not met its fate; null if it belongs to no flow. */
  @Nullable Transmission packetOf(long cell) {
    int ticket = packets.packet(cell);
    return ticket < byTicket.length ? byTicket[ticket] : null;
  }

  /** Forgets a packet whose last cell meets its fate. */
  void forget(long cell) {
    byTicket[packets.packet(cell)] = null;
  }
}
