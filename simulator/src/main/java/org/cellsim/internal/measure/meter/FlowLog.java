package org.cellsim.internal.measure.meter;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import org.cellsim.internal.format.text.CsvOut;
import org.cellsim.internal.model.flows.FlowEnds;

/** Writes a row for each flow as it is complete. Sizes are cells, and times are slots. */
public final class FlowLog implements Closeable {
  private final CsvOut table;

  public FlowLog(Writer out) throws IOException {
    table = new CsvOut(out);
    table.row(List.of("id", "from", "to", "size", "start", "completion", "slowdown"));
  }

  void write(FlowEnds flow, long cells, long slots, double slowdown) {
    try {
      table.row(
          List.of(flow.id(), flow.input(), flow.output(), cells, flow.start(), slots, slowdown));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    table.close();
  }
}
