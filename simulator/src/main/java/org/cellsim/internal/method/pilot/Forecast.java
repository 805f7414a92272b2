package org.cellsim.internal.method.pilot;

import java.util.List;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.method.task.Caveats.Clusters;
import org.cellsim.internal.method.task.Caveats.Memory;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SystemSpec;

/**
 * What a scenario says about its own time scales, before the first slot.
 *
 * @param sources the time scale of the arrivals
 * @param queues that of the slowest queue
 * @param filling the time until the last source has begun and every overloaded buffer is full, of
 *     cells that found it so
 * @param variance of the arrivals at one port, per slot
 * @param cost of simulating a unit of time, where a cell through an output queue costs 1
 * @param complete whether no slower time scale can hide in the switch or the sources
 */
record Forecast(
    Memory sources,
    Memory queues,
    double filling,
    double variance,
    Clusters clusters,
    double cost,
    boolean complete) {

  static Forecast of(SystemSpec system, List<OutputDemand> demands) {
    return system instanceof SlottedSpec spec
        ? SwitchForecast.of(spec, demands)
        : ContinuousForecast.of(system);
  }

  /** Returns the warm-up that these time scales need. */
  double settling() {
    return filling + BrownianQueue.MEMORIES_TO_SETTLE * queues.time();
  }

  /** Returns the measured time that the empty start is still worth after a warm-up. */
  double lag(double warmup) {
    return warmup >= settling()
        ? 0
        : Math.max(0, filling - warmup) + fading(queues.time(), Math.max(0, warmup - filling));
  }

  /** Returns what a queue with this memory still lacks, in time at its mean length. */
  static double fading(double memory, double warmup) {
    return memory == 0 ? 0 : memory / 2 * StrictMath.exp(-warmup / memory / 2);
  }

  /** Writes a rough time for a message. */
  static String about(double time) {
    return "about " + Numerals.brief(Double.isFinite(time) ? Numerals.rounded(time, 2) : time);
  }
}
