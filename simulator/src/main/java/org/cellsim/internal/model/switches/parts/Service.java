package org.cellsim.internal.model.switches.parts;

import java.util.Arrays;
import org.cellsim.internal.format.schema.Family;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Shapes;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.spec.ClassShares;

/**
 * Chooses the class that an output sends next. Weighted service is start-time fair queueing, cell
 * by cell.
 */
public final class Service {
  public enum Rule {
    FIFO,
    STRICT_PRIORITY,
    WEIGHTED
  }

  public static final Family<Rule> RULES =
      Family.<Rule>named("service")
          .with("fifo", "in order of arrival, whatever the class", Rule.FIFO)
          .with("strict-priority", "the highest class that has a cell", Rule.STRICT_PRIORITY)
          .with(
              "weighted",
              "the classes that have cells share the output in proportion",
              Fields.of(
                  Key.required(
                      "weights", Shapes.list(Range.number(1e-3, 1e6)), "one for each class")),
              Rule.WEIGHTED);

  public static final Key KEY =
      Key.optional("service", RULES, "which class an output sends next; by default fifo");

  /**
   * The virtual time of the heaviest class's cell. Many numbers divide it, so that whole weights
   * tie exactly.
   */
  private static final double UNIT = 720_720 * 64;

  /** A virtual time must leave room for a class below it, and a flag above. */
  private static final double LONGEST = 0x1p58;

  public final Rule rule;
  private final Fifos queues;

  /** By class, the virtual time that a cell takes. */
  private final long[] costs;

  /** By queue, how far its next turn lies ahead of its output's virtual time. */
  private final long[] ahead;

  Service(ComponentSetup setup, Fifos queues) {
    this.queues = queues;
    rule = queues.classes == 1 ? Rule.STRICT_PRIORITY : ruleOf(setup);
    double[] weights =
        rule == Rule.WEIGHTED ? setup.part("service").byClass("weights") : new double[0];
    double heaviest = Arrays.stream(weights).max().orElse(1);
    costs =
        Arrays.stream(weights).mapToLong(weight -> Math.round(UNIT * heaviest / weight)).toArray();
    ahead = new long[queues.held.length * costs.length];
  }

  public static Rule ruleOf(ComponentSetup setup) {
    return setup.choice().has("service")
        ? RULES.factory(setup.choice().choice("service"))
        : Rule.FIFO;
  }

  /** Returns the class that an output would send now, among those whose bits are given. */
  int choose(int output, int waiting) {
    int best = Integer.numberOfTrailingZeros(waiting);
    if (rule == Rule.STRICT_PRIORITY) {
      return best;
    }
    if (rule == Rule.WEIGHTED) {
      long soonest = Long.MAX_VALUE;
      for (int each = 0; each < costs.length; each++) {
        long absent = (long) (~waiting >> each & 1) << 62;
        soonest =
            Bits.min(
                soonest, absent | ahead[output * costs.length + each] * ClassShares.MOST | each);
      }
      return (int) soonest & (ClassShares.MOST - 1);
    }
    for (int others = waiting & (waiting - 1); others != 0; others &= others - 1) {
      int other = Integer.numberOfTrailingZeros(others);
      best = queues.turnOf(output, other, 0) < queues.turnOf(output, best, 0) ? other : best;
    }
    return best;
  }

  /** Returns that class, and moves on to the next turn. */
  int send(int output, int waiting) {
    int trafficClass = choose(output, waiting);
    if (rule == Rule.WEIGHTED) {
      advance(output, trafficClass, costs[trafficClass]);
    }
    return trafficClass;
  }

  /** Under weights: moves on after a class has been given its line for so many turns. */
  void charge(int output, int trafficClass, double turns) {
    advance(output, trafficClass, (long) Math.min(LONGEST, turns * (double) costs[trafficClass]));
  }

  private void advance(int output, int trafficClass, long cost) {
    int first = output * costs.length;
    long now = ahead[first + trafficClass];
    for (int queue = first; queue < first + costs.length; queue++) {
      ahead[queue] = Bits.max(ahead[queue], now) - now;
    }
    ahead[first + trafficClass] = cost;
  }

  void copyFrom(Service from) {
    System.arraycopy(from.ahead, 0, ahead, 0, ahead.length);
  }
}
