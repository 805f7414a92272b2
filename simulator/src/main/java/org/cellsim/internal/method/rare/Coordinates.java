package org.cellsim.internal.method.rare;

import org.cellsim.internal.method.slotted.Driver;
import org.cellsim.internal.method.task.WeightWindows;
import org.cellsim.internal.model.switches.parts.Switch;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SwitchTraits;

/**
 * The bins of a single switch: the level of the queue that is nearest to a loss, the cells that
 * stand in its way, and the bursts that feed it.
 */
final class Coordinates implements Bins {
  private static final int LEVEL_BITS = 9;
  private static final int RIVAL_BITS = 7;
  private static final int PEER_BITS = 3;
  static final int LEVELS = 1 << LEVEL_BITS;

  /** Levels are even up to here, and then each is wider than the last by this share. */
  private static final int EVEN_LEVELS = 64;

  private static final double GROWTH = 1.0 / 32;

  /** Up to so many queues, the cells of the others are counted as finely as a queue's own. */
  static final int FEW_QUEUES = 4;

  /** What a queue has to compete with. */
  private enum Rivals {
    NONE,
    /** The other cells in a shared buffer, or in the FIFOs of a crossbar. */
    OTHER_QUEUES,
    /** A shared buffer of so many ports that it fills through several long queues. */
    MANY_QUEUES,
    /** The other inputs of a crossbar, output by output. */
    OTHER_FLOWS
  }

  private final int[] ports;
  private final WeightWindows.Grid grid;
  private final Rivals rivals;
  private final BurstCounts bursts;
  private final boolean allAimed;
  private final boolean byClass;
  private int nearest;
  private double congestion;

  Coordinates(SlottedSpec spec, int[] ports, WeightWindows.Grid grid) {
    this.ports = ports;
    this.grid = grid;
    byClass = grid.trafficClass() >= 0 && (spec.fabric().shared() || spec.fabric().infinite());
    Rivals usual = rivals(spec.fabric(), ports.length);
    // The lower classes of its own queue stand in a class's way too, unless there is room for all.
    boolean spared = byClass && spec.fabric().infinite();
    rivals =
        spared
            ? Rivals.NONE
            : usual == Rivals.NONE && grid.trafficClass() >= 0 && spec.fabric().buffers() == 1
                ? Rivals.OTHER_QUEUES
                : usual;
    bursts =
        new BurstCounts(
            spec, grid.width(), group -> !spared || group.classes().upTo(grid.trafficClass()) > 0);
    allAimed = bursts.allAimed();
  }

  static int queues(SwitchSpec spec) {
    return spec.network() != null
        ? spec.layout().topology().links().size()
        : spec.losesAtInputs() ? spec.inputs() : spec.outputs();
  }

  private static Rivals rivals(SwitchSpec fabric, int aimedAt) {
    if (queues(fabric) == 1 || !(fabric.losesAtInputs() || fabric.shared())) {
      return Rivals.NONE;
    }
    if (fabric.losesAtInputs()) {
      return fabric.queuesByFlow() ? Rivals.OTHER_FLOWS : Rivals.OTHER_QUEUES;
    }
    // A threshold stops one long queue, and push-out spares the others.
    boolean fillsWhole =
        !fabric.admits(SwitchTraits.Admission.Rule.AT_THRESHOLD) && aimedAt == fabric.outputs();
    return fillsWhole && aimedAt > FEW_QUEUES ? Rivals.MANY_QUEUES : Rivals.OTHER_QUEUES;
  }

  /** Returns the main coordinate of a bin. */
  static int level(int bin) {
    return bin & (LEVELS - 1);
  }

  @Override
  public double queuesInPlay() {
    return switch (rivals) {
      case MANY_QUEUES -> Math.sqrt(ports.length) / 1.6;
      case OTHER_QUEUES -> ports.length > FEW_QUEUES ? 1.7 : 1;
      default -> 1;
    };
  }

  @Override
  public int nearness(Driver driver) {
    bursts.count(driver.traffic);
    findNearest(driver.fabric);
    return lengths(driver.fabric)[nearest] + (allAimed ? bursts.ahead[nearest] : 0);
  }

  /** Returns the cells of each queue that the class which is aimed at cannot push aside. */
  private int[] lengths(Switch fabric) {
    return byClass ? fabric.lengthsUpTo(grid.trafficClass()) : fabric.queueLengths();
  }

  @Override
  public int bin(Driver driver) {
    int[] lengths = lengths(driver.fabric);
    int width = grid.width();
    bursts.count(driver.traffic);
    if (rivals == Rivals.MANY_QUEUES && allAimed) {
      return ofManyQueues(lengths, driver.fabric.held());
    }
    findNearest(driver.fabric);
    int others = driver.fabric.held() - lengths[nearest];
    int own = level(lengths[nearest] + bursts.asCells(nearest), width);
    int bin =
        switch (rivals) {
          case NONE -> own;
          case OTHER_QUEUES ->
              pair(own, level(others, lengths.length > FEW_QUEUES ? 2 * width : width));
          case MANY_QUEUES -> ofManyQueues(lengths, driver.fabric.held());
          case OTHER_FLOWS -> pair(own, level((int) (2 * congestion), width));
        };
    int third = rivals == Rivals.OTHER_QUEUES && ports.length < lengths.length ? peers(lengths) : 0;
    return bin
        | (third | bursts.coordinates(driver.traffic, nearest) << PEER_BITS)
            << (LEVEL_BITS + RIVAL_BITS);
  }

  /**
   * Tells the cells of the other neglected queues from those of the favoured ones, which give way.
   */
  private int peers(int[] lengths) {
    int longest = 0;
    for (int port : ports) {
      longest = Math.max(longest, port == nearest ? 0 : lengths[port]);
    }
    return Math.min((1 << PEER_BITS) - 1, longest / (2 * grid.width()));
  }

  private void findNearest(Switch fabric) {
    if (ports.length == 1 && rivals != Rivals.OTHER_FLOWS) {
      nearest = ports[0];
      return;
    }
    int[] lengths = lengths(fabric);
    int longest = 0;
    for (int at = 0; rivals == Rivals.OTHER_FLOWS && at < ports.length; at++) {
      longest = Math.max(longest, lengths[ports[at]]);
    }
    double most = -1;
    for (int port : ports) {
      // Congestion is dear to work out, and a short queue has little.
      double hard =
          rivals != Rivals.OTHER_FLOWS
              ? lengths[port]
              : 3 * lengths[port] >= 2 * longest ? fabric.congestion(port) : 0;
      double nearness = hard + 0.5 * lengths[port] + 1.5 * bursts.ahead[port];
      if (nearness > most) {
        most = nearness;
        nearest = port;
        congestion = hard;
      }
    }
  }

  /**
   * Short queues drain before the buffer can fill, so the level is what the long ones hold and
   * await: each counts from the knee on, which is rounded off as a parabola from 0 to twice its
   * length.
   */
  private int ofManyQueues(int[] lengths, int held) {
    int bend = 2 * grid.knee();
    long squares = 0;
    int beyond = 0;
    int coming = 0;
    for (int port : ports) {
      int cells = lengths[port] + bursts.ahead[port];
      int curved = Math.min(cells, bend);
      squares += (long) curved * curved;
      beyond += cells - curved;
      coming += bursts.ahead[port];
    }
    return pair(
        level(beyond + (int) (squares / (2L * bend)), grid.width()),
        level(held + coming / 2, grid.width()));
  }

  static int triple(int level, int rival, int rest) {
    return pair(level, rival) | rest << (LEVEL_BITS + RIVAL_BITS);
  }

  static int pair(int level, int rival) {
    return level | Math.min((1 << RIVAL_BITS) - 1, rival) << LEVEL_BITS;
  }

  static int level(int cells, int width) {
    int even = cells / width;
    return even < EVEN_LEVELS
        ? even
        : Math.min(
            LEVELS - 1,
            EVEN_LEVELS + (int) (StrictMath.log((double) cells / width / EVEN_LEVELS) / GROWTH));
  }
}
