package org.cellsim.internal.run;

import java.util.function.DoubleConsumer;

/** A listener to a run's progress that also wants to know what is being done. */
public interface Watcher extends DoubleConsumer {
  /** Takes words such as "finding the warm-up". */
  void doing(String activity);
}
