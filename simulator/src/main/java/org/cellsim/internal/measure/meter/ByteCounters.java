package org.cellsim.internal.measure.meter;

import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Packets;
import org.cellsim.internal.spec.SwitchSpec;

/** The bytes that lines have carried, where they are timed in bytes. */
final class ByteCounters {
  private final int payload;
  private final int framing;

  // With the framing: the bytes that each input has brought, and that each output and class has
  // sent.
  final long[] lineByInput;
  final long[] lineByOutput;
  final long[] lineByClass;

  // Without it: those that were delivered.
  final long[] dataByInput;
  final long[] dataByOutput;
  final long[] dataByClass;

  ByteCounters(SwitchSpec spec) {
    payload = (int) spec.units().payloadBytes();
    framing = (int) spec.units().framing();
    lineByInput = new long[spec.measuredInputs()];
    lineByOutput = new long[spec.outputs()];
    lineByClass = new long[Math.max(1, spec.classes())];
    dataByInput = new long[lineByInput.length];
    dataByOutput = new long[lineByOutput.length];
    dataByClass = new long[lineByClass.length];
  }

  void offer(Arrivals block, Packets packets) {
    for (int at = 0; at < block.count; at++) {
      long cell = block.cells[at];
      lineByInput[Cell.input(cell)] += data(cell, packets) + framing(cell, packets);
    }
  }

  /** Takes a cell that still has its ticket. */
  void deliver(long cell, Packets packets) {
    int data = data(cell, packets);
    int line = data + framing(cell, packets);
    dataByInput[Cell.input(cell)] += data;
    dataByOutput[Cell.output(cell)] += data;
    dataByClass[packets.classOf(cell)] += data;
    lineByOutput[Cell.output(cell)] += line;
    lineByClass[packets.classOf(cell)] += line;
  }

  private int data(long cell, Packets packets) {
    return Math.min(payload, packets.bytesLeft(cell));
  }

  /** Every cell has a ticket of its own, so only a packet's first has that of the packet. */
  private int framing(long cell, Packets packets) {
    return packets.hasFirstTicket(cell) ? framing : 0;
  }
}
