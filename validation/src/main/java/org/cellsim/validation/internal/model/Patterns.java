package org.cellsim.validation.internal.model;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.List;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.spec.Fanout;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.validation.internal.math.Laws;

/** The destination patterns as probabilities. */
public final class Patterns {
  private Patterns() {}

  /** Returns the share of an input's cells that goes, or has a copy that goes, to each output. */
  public static double[] shares(TrafficSpec group, int input, int outputs) {
    Fanout fanout = group.rules().fanout();
    if (fanout == null) {
      return ofUnicast(group, input, outputs);
    }
    int among = fanout.outputs().size();
    double each =
        fanout.count() > 0
            ? (double) fanout.count() / among
            : fanout.probability() / (1 - Math.pow(1 - fanout.probability(), among));
    double[] shares = Laws.scaled(ofUnicast(group, input, outputs), 1 - fanout.share());
    fanout.outputs().forEach(output -> shares[output] += fanout.share() * each);
    return shares;
  }

  private static double[] ofUnicast(TrafficSpec group, int input, int outputs) {
    List<Integer> chosen = group.outputs();
    if (chosen.isEmpty()) {
      return shares(group.pattern(), input, group.hotOutput().orElse(0), outputs);
    }
    double[] among =
        shares(
            group.pattern(),
            chosen.contains(input) ? chosen.indexOf(input) : input,
            chosen.indexOf(group.hotOutput().orElse(0)),
            chosen.size());
    double[] shares = new double[outputs];
    for (int at = 0; at < among.length; at++) {
      shares[chosen.get(at)] = among[at];
    }
    return shares;
  }

  private static double[] shares(Choice pattern, int input, int hot, int outputs) {
    double[] shares = new double[outputs];
    int own = input % outputs;
    switch (pattern.type()) {
      case "uniform" -> Arrays.fill(shares, 1.0 / outputs);
      case "hot-spot" -> favour(shares, hot, hotShare(pattern, outputs));
      case "others" -> favour(shares, own, 0);
      case "quasi-diagonal" -> favour(shares, own, 0.5);
      case "unbalanced" ->
          favour(shares, own, pattern.number("w") + (1 - pattern.number("w")) / outputs);
      case "permutation" -> {
        Unmet.unless(pattern.has("shift"), "a permutation with a shift, not one that is drawn");
        shares[Math.floorMod(own + pattern.whole("shift"), outputs)] = 1;
      }
      case "diagonal" -> {
        shares[own] += 2.0 / 3;
        shares[(own + 1) % outputs] += 1.0 / 3;
      }
      case "log-diagonal" -> {
        for (int k = 0; k < outputs; k++) {
          shares[(own + k) % outputs] = Math.scalb(0.5, -k) / (1 - Math.scalb(1.0, -outputs));
        }
      }
      case "matrix" -> {
        JsonNode rows = pattern.settings().required("rows");
        JsonNode row = rows.required(rows.size() == 1 ? 0 : input);
        Arrays.setAll(shares, output -> row.required(output).doubleValue());
        return Laws.sum(shares) > 0 ? Laws.normalized(shares) : shares;
      }
      default -> throw new Unmet("a built-in pattern, not " + pattern.type());
    }
    return shares;
  }

  /** Tells whether two shares or loads differ by no more than rounding. */
  public static boolean same(double a, double b) {
    return Math.abs(a - b) <= 1e-13 * Math.max(a, b);
  }

  private static double hotShare(Choice pattern, int outputs) {
    return pattern.has("share")
        ? pattern.number("share")
        : pattern.number("h") + (1 - pattern.number("h")) / outputs;
  }

  private static void favour(double[] shares, int output, double share) {
    Arrays.fill(shares, (1 - share) / Math.max(1, shares.length - 1));
    shares[output] = shares.length == 1 ? 1 : share;
  }
}
