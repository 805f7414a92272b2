package org.cellsim.internal.method.tilt;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.FastMath;
import org.cellsim.internal.method.task.Tilt;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * Draws the arrivals of whole paths from a mixture of tilts and plain draws. A path's weight is
 * taken against the whole mixture, with every place of every window, so none can be large.
 */
public final class TiltedArrivals {
  /** The share of plain draws, which bounds every weight by its inverse. */
  public static final double PLAIN = 0.25;

  private static final int MOST_PLACES = 256;

  private record Part(Tilt tilt, Group.Windows windows, List<Group.Tilted> groups) {}

  private final List<Part> parts;
  private final Part plain;
  private final Cells cells;
  private final double[] logRatios = new double[MOST_PLACES];

  /**
   * Prepares paths that have a warm-up of {@code half} slots, and are then measured for as long.
   */
  public TiltedArrivals(List<TrafficSpec> traffic, List<Tilt> tilts, int half) {
    List<Group> groups = traffic.stream().map(Group::of).toList();
    parts = tilts.stream().map(tilt -> part(groups, tilt, half)).toList();
    plain = part(groups, new Tilt(PLAIN, 1, 0), half);
    cells = new Cells(2 * half);
  }

  /** A window ends in the measured half of the path, or a little before it. */
  private static Part part(List<Group> groups, Tilt tilt, int half) {
    int first = Math.max(0, half - tilt.window() * 3 / 2);
    int range = 2 * half - tilt.window() - first;
    int step = Math.max(tilt.window() / 8, range / MOST_PLACES + 1);
    return new Part(
        tilt,
        new Group.Windows(first, step, range / step + 1),
        groups.stream().map(group -> group.under(tilt)).toList());
  }

  /** Draws a path, and returns its weight: its plain probability over that under the mixture. */
  public double draw(Rng random) {
    Part chosen = plain;
    double draw = random.nextDouble();
    for (int at = 0; at < parts.size() && draw >= 0; at++) {
      draw -= parts.get(at).tilt().share();
      chosen = draw < 0 ? parts.get(at) : plain;
    }
    int from = chosen.windows().from(random.below(chosen.windows().count()));
    cells.clear();
    chosen.groups().forEach(group -> group.draw(cells, from, random));
    double likelier = 1 - parts.stream().mapToDouble(part -> part.tilt().share()).sum();
    for (Part part : parts) {
      Arrays.fill(logRatios, 0);
      part.groups().forEach(group -> group.addLogRatios(part.windows(), logRatios));
      for (int at = 0; at < part.windows().count(); at++) {
        likelier +=
            part.tilt().share()
                / part.windows().count()
                * FastMath.exp(Math.min(600, logRatios[at]));
      }
    }
    return 1 / likelier;
  }

  /**
   * Fills a block with the slots {@code from} to {@code to} of the last path, which began in slot
   * {@code origin}.
   */
  public void fill(Arrivals block, long origin, int from, int to, Rng random) {
    cells.fill(block, origin, from, to, random);
  }
}
