package org.cellsim.internal.method.task;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One pilot run or replication. Short of its deadline, its outcome follows from the point and these
 * values alone.
 *
 * @param plan null for the pilot run, which makes it
 * @param batched whether an interval may have to come from this replication alone
 * @param length what a pilot run plans each replication to measure
 */
public record Task(
    int point,
    long replication,
    @Nullable Plan plan,
    boolean batched,
    double length,
    Deadline deadline)
    implements Serializable {
  /** The replication number of a pilot run. Its streams are those of this and lower numbers. */
  public static final long PILOT = -1;
}
