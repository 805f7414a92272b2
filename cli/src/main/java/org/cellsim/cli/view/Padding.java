package org.cellsim.cli.view;

import java.util.List;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.result.Estimate;

/**
 * Where lines are timed in cells, a rate in bits counts whole cells. This tells how much of it is
 * packets.
 */
final class Padding {
  static final String HEADING = "without padding";
  static final String NOTE =
      "Rates in bits count whole cells, with their padding. \"Without padding\" is the goodput times the share of the offered cells' bytes that are the packets' own. With link.framing, such as 20 B for Ethernet or 24 B for a capture of it, lines are timed in bytes.";

  private Padding() {}

  /** Tells whether some of these results have packets that do not fill their cells. */
  static boolean matters(List<SimulatedPoint> results) {
    return results.stream()
        .anyMatch(result -> result.point().system().units().linked() && fill(result) < 1);
  }

  /** Returns the goodput of a result in the packets' own bytes, in the unit of a display. */
  static String goodput(SimulatedPoint result, Display display) {
    Estimate goodput = result.metrics().get(Metric.GOODPUT.key());
    return goodput == null
        ? Digits.NONE
        : Numerals.brief(
            Numerals.rounded(
                goodput.mean() * fill(result) * display.factor(result.point().system().units()),
                3));
  }

  private static double fill(SimulatedPoint result) {
    if (!(result.point().system() instanceof SlottedSpec spec && spec.usesPackets())) {
      return 1;
    }
    double cells = 0;
    double filled = 0;
    for (TrafficSpec group : spec.allTraffic().distinct().toList()) {
      double offered =
          group.recorded()
              ? (double) group.traits().recordedCells() / result.length()
              : (group.hasKnownLoad() ? group.load() : 1) * group.inputs().size();
      cells += offered;
      filled += offered * group.line().fill();
    }
    return cells == 0 ? 1 : filled / cells;
  }
}
