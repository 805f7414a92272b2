package org.cellsim.internal.model.cell;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SystemSpec;

/** Why a cell was dropped. */
public enum DropCause {
  OVERFLOW,
  PUSHED_OUT,
  THRESHOLD,
  CONTENTION,
  CONCENTRATOR,
  /** By a rule for packets. */
  DISCARDED,
  /** On a link that has failed. */
  FAILED;

  /** Returns the causes that the results of a system list. */
  public static List<DropCause> of(SystemSpec system) {
    boolean packets = system instanceof SlottedSpec spec && spec.usesPackets();
    boolean fails = system instanceof SlottedSpec spec && spec.fabric().layout().fails();
    return Stream.of(values())
        .filter(cause -> (packets || cause != DISCARDED) && (fails || cause != FAILED))
        .toList();
  }

  /** Returns the name used in results. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
