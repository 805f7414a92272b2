package org.cellsim.internal.method.slotted;

import org.cellsim.internal.measure.meter.FlowLog;
import org.jspecify.annotations.Nullable;

/** Where a replication writes its cells, and its complete flows. */
public record Logs(@Nullable CellLog cells, @Nullable FlowLog flows) {
  public static final Logs NONE = new Logs(null, null);
}
