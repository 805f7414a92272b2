package org.cellsim.validation.internal.sizing;

import java.util.function.IntToDoubleFunction;
import org.cellsim.error.InputException;

/** A limit on loss, mean delay or a percentile of the delay. */
public record Target(String metric, double limit) {
  public static void check(String metric, double limit) {
    if (!metric.matches("loss|delay|p[1-9][0-9]?(\\.[0-9]{1,9})?")) {
      throw new InputException(
          "the target is " + metric + ", but it must be loss, delay or a percentile such as p99");
    }
    if (metric.equals("loss") && !(limit > 0 && limit < 1)) {
      throw new InputException("the loss target is " + limit + ", but it must lie between 0 and 1");
    }
    if (!Double.isFinite(limit) || limit < 0) {
      throw new InputException(
          "the " + metric + " target is " + limit + ", but it must be finite and at least 0");
    }
  }

  boolean isLoss() {
    return metric.equals("loss");
  }

  boolean isPercentile() {
    return metric.startsWith("p");
  }

  /** Returns the share of cells that may be later than the percentile. */
  double late() {
    return 1 - Double.parseDouble(metric.substring(1)) / 100;
  }

  /** Returns the percentile of a law, given as the chance of exceeding each value. */
  double percentile(IntToDoubleFunction above) {
    double late = late();
    int tooLow = -1;
    int enough = 0;
    for (; above.applyAsDouble(enough) > late; enough = 2 * enough + 1) {
      if (enough >= Integer.MAX_VALUE / 2) {
        return Double.POSITIVE_INFINITY;
      }
      tooLow = enough;
    }
    while (enough - tooLow > 1) {
      int middle = (tooLow + enough) >>> 1;
      if (above.applyAsDouble(middle) > late) {
        tooLow = middle;
      } else {
        enough = middle;
      }
    }
    return enough;
  }
}
