package org.cellsim.internal.model.policies;

import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.spec.PortRates;
import org.cellsim.internal.spec.Turns;
import org.cellsim.spi.BufferState;

/**
 * Random Early Detection (Floyd and Jacobson, 1993), for each queue by itself. Between two
 * thresholds on a queue's average length, cells are dropped with a rising probability, and evenly
 * spaced: at a steady probability p, the gap from one drop to the next is uniform from 1 to 1 / p
 * cells. ns-2 spaces them so only if its {@code wait_} is false; by default its gaps lie between 1
 * / p and 2 / p.
 */
final class Red implements ActivePolicy {
  // By class.
  private final double[] min;
  private final double[] max;
  private final double[] probability;

  private final double weight;
  private final boolean marks;
  private final PortRates lines;

  // By queue.
  private final double[] average;
  private final int[] sinceDrop;
  private final long[] lastUsed;
  private final boolean[] empty;

  Red(ComponentSetup setup) {
    min = setup.byClass("min");
    lines = setup.fabric().rates();
    max = setup.byClass("max");
    probability = setup.byClass("probability");
    weight = setup.choice().number("weight");
    marks = setup.choice().flagOr("mark", false);
    average = new double[setup.outputs() * min.length];
    sinceDrop = new int[average.length];
    lastUsed = new long[average.length];
    empty = new boolean[average.length];
  }

  @Override
  public int decide(int output, BufferState buffer) {
    int trafficClass = buffer.arrivingClass();
    int queue = output * min.length + trafficClass;
    int length = buffer.length(output, trafficClass);
    age(queue, empty[queue], ((ClassBuffer) buffer).slot());
    average[queue] += weight * (length - average[queue]);
    if (marks && !((ClassBuffer) buffer).beginsPacket()) {
      empty[queue] = false;
      return ADMIT;
    }
    double chance =
        probability[trafficClass]
            * (average[queue] - min[trafficClass])
            / (max[trafficClass] - min[trafficClass]);
    boolean early = average[queue] >= min[trafficClass];
    boolean hit =
        early
            && (average[queue] >= max[trafficClass]
                || buffer.random().nextDouble() * (1 - sinceDrop[queue] * chance) < chance);
    sinceDrop[queue] = early && !hit ? sinceDrop[queue] + 1 : 0;
    if (hit && marks) {
      ((ClassBuffer) buffer).mark();
    }
    boolean dropped = hit && !marks;
    empty[queue] &= dropped;
    return dropped ? DROP : ADMIT;
  }

  /**
   * The average of an empty queue falls as if a cell had found it empty in every turn of its
   * output.
   */
  private void age(int queue, boolean idle, long slot) {
    if (idle && slot > lastUsed[queue] && average[queue] > 0) {
      Turns turns = lines.output(queue / min.length);
      average[queue] *=
          StrictMath.pow(
              1 - weight, (double) (turns.before(slot + 1) - turns.before(lastUsed[queue] + 1)));
    }
    lastUsed[queue] = slot;
  }

  @Override
  public void sent(int output, int trafficClass, ClassBuffer buffer) {
    int queue = output * min.length + trafficClass;
    // A cell that passes straight through is never asked about, and ends an idle time only here.
    age(queue, empty[queue], buffer.slot());
    empty[queue] = buffer.isEmpty(output, trafficClass);
  }

  @Override
  public void copyFrom(ActivePolicy twin) {
    Red from = (Red) twin;
    System.arraycopy(from.average, 0, average, 0, average.length);
    System.arraycopy(from.sinceDrop, 0, sinceDrop, 0, sinceDrop.length);
    System.arraycopy(from.lastUsed, 0, lastUsed, 0, lastUsed.length);
    System.arraycopy(from.empty, 0, empty, 0, empty.length);
  }

  @Override
  public double pressure(int output) {
    double most = 0;
    for (int each = 0; each < min.length; each++) {
      most = Math.max(most, average[output * min.length + each] / Math.max(1, min[each]));
    }
    return most;
  }
}
