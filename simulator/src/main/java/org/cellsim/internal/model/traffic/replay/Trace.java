package org.cellsim.internal.model.traffic.replay;

import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.trace.Rows;
import org.cellsim.internal.model.trace.TraceFile;
import org.cellsim.internal.model.traffic.parts.Generator;
import org.cellsim.internal.model.traffic.parts.GeneratorSetup;

/** Replays a trace of cells, and is silent after its end. */
public final class Trace implements Generator {
  private final Rows rows;
  private final boolean classed;

  /** The index of the next row in its batch. */
  private int row;

  private Trace(Rows rows, int row, boolean classed) {
    this.classed = classed;
    this.rows = rows;
    this.row = row;
  }

  public static Generator of(GeneratorSetup group) {
    TraceFile file =
        TraceFile.of(group.spec().settings(), group.spec().inputs(), group.fabric(), group.files());
    if (group.fabric().pacesInputs()) {
      return new WiredTrace(group, file);
    }
    Rows rows = file.rows();
    boolean classed = file.classes().isPresent();
    int row = rows.seek(group.firstSlot());
    return rows.arePackets()
        ? new PacketTrace(group, rows, row, classed)
        : new Trace(rows, row, classed);
  }

  @Override
  public void emit(long slot, Arrivals out) {
    for (; rows.slots[row] == slot; row = rows.after(row)) {
      long entry = rows.entries[row];
      long cell = Cell.of(slot, Cell.input(entry), Cell.output(entry));
      out.add(classed ? Cell.classed(cell, Rows.trafficClass(entry)) : cell);
    }
  }

  @Override
  public boolean fairlyOrdered() {
    return rows.isCellLog();
  }

  @Override
  public void close() {
    rows.close();
  }

  @Override
  public long silentUntil(long slot) {
    return rows.slots[row];
  }

  @Override
  public void copyFrom(Generator twin) {
    throw new UnsupportedOperationException("a trace has only one future");
  }

  @Override
  public boolean marksClasses() {
    return classed;
  }
}
