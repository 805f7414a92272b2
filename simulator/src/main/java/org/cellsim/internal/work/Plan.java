package org.cellsim.internal.work;

import java.util.List;

/**
 * What a point's pilot run has found, and all its replications use.
 *
 * @param overload why the system is unstable, or empty
 * @param notes what the user should know
 * @param ladders the splitting levels, if that is the method
 */
public record Plan(
    double warmup,
    double length,
    String overload,
    List<String> notes,
    List<Ladder> ladders,
    boolean cutShort)
    implements Outcome {
  public static Plan of(double warmup, double length, String overload, List<String> notes) {
    return new Plan(warmup, length, overload, notes, List.of(), false);
  }
}
