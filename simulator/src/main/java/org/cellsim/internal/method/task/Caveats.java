package org.cellsim.internal.method.task;

import java.io.Serializable;
import java.util.List;

/**
 * What the spread between a point's replications cannot show, as far as the scenario and the pilot
 * run tell. It widens intervals, or withholds them; it never moves an estimate.
 *
 * @param memory the slowest thing that a run must see many times
 * @param heavyTail the factor by which heavy tails widen every interval
 * @param bias the share by which a transient or a part of a period can move an estimate
 * @param advice how to be rid of that bias
 * @param doubt why no number of replications gives an interval, or empty
 * @param spared what keeps its value and interval in spite of that doubt, or of an overload
 */
public record Caveats(
    Memory memory,
    Clusters clusters,
    double heavyTail,
    double bias,
    String advice,
    String doubt,
    Course course,
    Spared spared)
    implements Serializable {

  /**
   * The figures that a doubt or an overload does not touch.
   *
   * @param rates whether throughput is among them
   * @param classes a bit for each class whose delay and occupancy are
   */
  public record Spared(boolean rates, int classes) implements Serializable {
    public static final Spared NOTHING = new Spared(false, 0);
  }

  /** How the replications of a point differ. */
  public enum Course {
    RANDOM,
    /** They may all be the same, so that only the batches of one show any spread. */
    MAYBE_ALIKE,
    /** The arrivals are given, and the window is that asked for or the system's own cycle. */
    GIVEN,
    /** The periods have no common multiple within reach, so each starts at a random time. */
    STAGGERED
  }

  /**
   * A time scale.
   *
   * @param time over T such times, a mean has a relative variance of about 2 / T
   * @param cause the start of a sentence that says what takes so long
   */
  public record Memory(double time, String cause) implements Serializable {
    public static final Memory NONE = new Memory(0, "");

    /** A run of fewer memories than this has no interval. */
    public static final double FEWEST = 25;

    public Memory or(Memory other) {
      return other.time > time ? other : this;
    }
  }

  /**
   * The size of the events that a run may have missed.
   *
   * @param cells that come or are lost together
   * @param excursion the cells that pass while a queue stays long
   * @param waiting that one collision of cells causes; 0 if no cell can ever wait
   */
  public record Clusters(double cells, double excursion, double waiting, List<Episode> episodes)
      implements Serializable {}

  /**
   * A kind of passing overload, such as three bursts for one output.
   *
   * @param rate episodes per slot at each of so many {@code queues}
   * @param waiting the sum of the delays that one causes
   * @param trafficClass the class that meets it, where classes do not all wait alike; -1 for all
   *     cells together
   */
  public record Episode(double rate, double queues, double waiting, int trafficClass)
      implements Serializable {}

  /** A window with more bias than this says too little about the steady state. */
  public static final double MOST_BIAS = 0.1;

  /** For a point about which nothing is known but that its cells come one by one. */
  public static final Caveats NONE =
      new Caveats(
          Memory.NONE,
          new Clusters(1, 0, 1, List.of()),
          1,
          0,
          "",
          "",
          Course.RANDOM,
          Spared.NOTHING);

  /** Returns them with these clusters, and with another memory if that is longer. */
  public Caveats allowing(Memory other, Clusters wider) {
    return new Caveats(memory.or(other), wider, heavyTail, bias, advice, doubt, course, spared);
  }

  public Caveats biased(double share, String remedy) {
    return new Caveats(memory, clusters, heavyTail, share, remedy, doubt, course, spared);
  }

  /** Withholds every interval. An earlier reason to do so goes first. */
  public Caveats doubted(String reason) {
    return new Caveats(
        memory,
        clusters,
        heavyTail,
        doubt.isEmpty() ? 0 : bias,
        doubt.isEmpty() ? "" : advice,
        doubt.isEmpty() ? reason : doubt,
        course,
        new Spared(false, spared.classes()));
  }
}
