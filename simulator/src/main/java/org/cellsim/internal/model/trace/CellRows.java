package org.cellsim.internal.model.trace;

import java.util.List;
import java.util.stream.IntStream;
import org.cellsim.internal.format.capture.PacketTable;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.CsvTable;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.model.files.SizeUnit;
import org.cellsim.internal.spec.SizeLaw;
import org.cellsim.internal.spec.SwitchSpec;

/** Streams a table of slots and ports, and checks each row. With a length, a row is a packet. */
final class CellRows extends Rows {
  static final List<String> COLUMNS = List.of("slot", "input", "output");

  private static final String LENGTH_IN_BYTES = "length[ _(\\[]+(b|bytes)[)\\]]?";
  private static final int MAX_CELLS_PER_SLOT = 1_000_000;

  private final CsvTable table;
  private final int slotColumn;
  private final int inputColumn;
  private final int outputColumn;
  private final int lengthColumn;
  private final SizeUnit unit;
  private final boolean[] fed;
  private final int outputs;
  private long slot;
  private int inSlot;
  private long input;
  private long output;
  private int cells;
  private final boolean framed;
  private final int classColumn;

  CellRows(CsvTable table, Choice keys, List<Integer> inputs, SwitchSpec fabric) {
    super(1);
    this.table = table;
    slotColumn = table.column("slot");
    inputColumn = table.column("input");
    outputColumn = table.column("output");
    int plain = table.column("length");
    int inBytes =
        IntStream.range(0, table.header().size())
            .filter(at -> table.header().get(at).matches(LENGTH_IN_BYTES))
            .findFirst()
            .orElse(-1);
    lengthColumn = plain >= 0 ? plain : inBytes;
    if (plain < 0 && inBytes >= 0 && !fabric.units().linked() && !keys.has("unit")) {
      throw table.problem("its lengths are in bytes, so the scenario " + Units.NEEDS_LINK);
    }
    if (plain < 0
        && inBytes >= 0
        && keys.has("unit")
        && SizeUnit.of(keys, fabric.units()).bytes() == 0
        && fabric.units().linked()) {
      throw table.problem(
          "its header gives the lengths in bytes, but \"unit\" says cells; remove one of the two");
    }
    classColumn = table.header().indexOf("class");
    if (plain >= 0 && fabric.units().linked() && !keys.has("unit")) {
      throw table.problem(
          "the column \"length\" may count cells or bytes; give \"unit\": \"cells\" or \"B\" beside \"file\"");
    }
    framed = fabric.units().framed();
    unit = framed ? SizeUnit.of(keys, fabric.units()).inBytes() : SizeUnit.of(keys, fabric.units());
    cells = framed ? (int) fabric.units().payloadBytes() : 1;
    fed = new boolean[fabric.inputs()];
    inputs.forEach(port -> fed[port] = true);
    outputs = fabric.outputs();
  }

  /** A batch is one row, so that reading can go on after a mistake. */
  @Override
  int read() {
    if (!readRow()) {
      return 0;
    }
    int trafficClass = classColumn < 0 ? -1 : PacketTable.classIn(table.text(classColumn));
    slots[0] = slot;
    entries[0] = entry((int) input, (int) output, cells, trafficClass);
    return 1;
  }

  private boolean readRow() {
    if (!table.next()) {
      return false;
    }
    if (table.text(slotColumn).length() > 9
        && table.number(slotColumn).doubleValue() > Range.HUGE) {
      throw table.problem(
          "slot is "
              + Names.shorten(table.text(slotColumn))
              + ", but the limit is 1e15. "
              + TraceFile.EPOCH_ADVICE);
    }
    long next = table.whole(slotColumn);
    input = table.whole(inputColumn);
    output = table.whole(outputColumn);
    long before = slot;
    inSlot = next == before ? inSlot + 1 : 1;
    slot = next;
    if (next < before) {
      throw table.problem(
          "slot " + next + " comes after slot " + before + ", but a trace must be sorted by slot");
    }
    if (inSlot > MAX_CELLS_PER_SLOT) {
      throw table.problem(
          "slot " + next + " has more than the limit of " + MAX_CELLS_PER_SLOT + " cells");
    }
    if (input >= fed.length) {
      throw table.problem(
          "input is " + input + ", but the switch's inputs lie between 0 and " + (fed.length - 1));
    }
    if (!fed[(int) input]) {
      throw table.problem("input is " + input + ", which is not among this trace's \"inputs\"");
    }
    if (output >= outputs) {
      throw table.problem(
          "output is " + output + ", but the switch's outputs lie between 0 and " + (outputs - 1));
    }
    if (lengthColumn >= 0) {
      double length = Math.ceil(unit.cells((double) table.whole(lengthColumn)));
      if (length < 1 || length > SizeLaw.LONGEST) {
        throw table.problem(
            "length is "
                + table.text(lengthColumn)
                + ", but a packet has between 1 and 1e9 "
                + (framed ? "bytes" : "cells"));
      }
      cells = (int) length;
    }
    return true;
  }

  @Override
  public boolean arePackets() {
    return lengthColumn >= 0 || framed;
  }

  @Override
  boolean countsTurns() {
    return !isCellLog();
  }

  @Override
  public boolean isCellLog() {
    return table.header().contains("fate");
  }

  @Override
  public void close() {
    table.close();
  }
}
