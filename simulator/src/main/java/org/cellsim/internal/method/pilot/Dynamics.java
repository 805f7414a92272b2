package org.cellsim.internal.method.pilot;

import java.util.function.IntPredicate;
import org.cellsim.internal.method.clock.Window;
import org.cellsim.internal.method.forecast.Forecast;
import org.cellsim.internal.method.slotted.PhaseDraws;
import org.cellsim.internal.method.task.Caveats.Clusters;
import org.cellsim.internal.method.task.Caveats.Memory;
import org.cellsim.internal.method.task.Tally;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.periodic.Periods;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SystemSpec;
import org.jspecify.annotations.Nullable;

/**
 * All that the pilot run and the estimates need to know about a system, whatever its kind. The
 * defaults are those of a system whose forecast is complete.
 */
public sealed interface Dynamics permits SlottedDynamics, ContinuousDynamics {
  static Dynamics of(SystemSpec system) {
    return system instanceof SlottedSpec spec
        ? new SlottedDynamics(spec, 0)
        : new ContinuousDynamics(system);
  }

  /**
   * Returns the system with the traffic that is in force when a run of this length ends. Stability
   * is judged on that.
   */
  default Dynamics asItEnds(RunSpec run, double length) {
    return this;
  }

  SystemSpec system();

  Forecast forecast();

  /** Returns why it must be unstable, or an empty string. */
  String overload();

  /** Tells whether it is sure to be stable if there is no such reason. */
  default boolean surelyStable() {
    return true;
  }

  /** Returns the system as those classes see it that an overload spares; null if there are none. */
  default @Nullable Dynamics ofSparedClasses() {
    return null;
  }

  /** Returns a bit for each of those classes; 0 for a whole system. */
  default int classes() {
    return 0;
  }

  /** Returns the time in which its traffic changes, such as a slot or the time between arrivals. */
  double unit();

  /** Returns the length of the first pilot run. */
  default double firstSpan() {
    return PilotRuns.FIRST_LENGTH * unit();
  }

  /**
   * Returns the time in which long links fill with cells. A pilot run begins to look after that,
   * and then only at the queues.
   */
  default double transit() {
    return 0;
  }

  /** Returns about how many queues a pilot run follows. */
  default double ports() {
    return 1;
  }

  /** Returns the most that one queue can hold. */
  default double room() {
    return system().mostHeld();
  }

  /** Returns the least rate of arrivals that a pilot run must see at work. */
  default double thinnestFlow() {
    return 1;
  }

  /** Tells whether full queues hold cells that compete for different outputs. */
  default boolean mixesRivals() {
    return false;
  }

  /** Returns the whole warm-up of a system that settles in this time. */
  default double warmup(double found) {
    return found;
  }

  Periods periods();

  /**
   * Returns the time by which a window of this length can hold too many or too few turns of a slow
   * port or a server, or rounds of flows.
   */
  default double partOfTurn(double length) {
    return 0;
  }

  /**
   * Returns the round trip of flow control or of an endless flow, which can keep up a rhythm; or 0.
   */
  default double loop() {
    return 0;
  }

  /** Returns the time in which an overloaded part of the system repeats what it does; or 0. */
  default double roundUnderOverload() {
    return 0;
  }

  /** Tells whether its replications may all be the same. */
  boolean mayBeAlike();

  /** Makes one pilot run. */
  Tally observe(Catalog catalog, Rng.Streams streams, Window window);

  /** Returns which queue a pilot run shows to grow without bound, or an empty string. */
  default String growth(PilotRun run, double span, boolean last) {
    return "";
  }

  /** Returns the longest memory that a settled pilot run has measured. */
  default Memory memory(PilotRun run) {
    return Memory.NONE;
  }

  /** Returns the rhythm of a system without randomness; null if it has none within reach. */
  @Nullable Cycle cycle(PointSurvey survey);

  /**
   * Returns the share of a window's results that come from before the rhythm; 0 if their time tells
   * that.
   */
  default double shareOfStart(PointSurvey survey, Cycle cycle, double whole) {
    return 0;
  }

  /**
   * Returns how replications of this length draw the phases of CBR sources anew; null if they do
   * not.
   */
  default @Nullable PhaseDraws draws(RunSpec run, double length) {
    return null;
  }

  /** Returns the clusters of the forecast, for phases that are kept for so long. */
  default Clusters clusters(double slotsPerDraw) {
    return forecast().clusters();
  }

  /** Returns clusters that also allow for what a replication of this length draws only once. */
  default Clusters ofReplications(Clusters known, double length, int replications) {
    return known;
  }

  /**
   * Returns the load of the largest flow that each replication may put on other links; 0 if it
   * draws no paths.
   */
  default double largestDrawnFlow() {
    return 0;
  }

  /** Returns why no number of replications gives an interval, or an empty string. */
  default String doubt() {
    return "";
  }

  /** Tells the ports or classes of a scope that no cell can reach. */
  default IntPredicate silent(Scope scope) {
    return index -> false;
  }
}
