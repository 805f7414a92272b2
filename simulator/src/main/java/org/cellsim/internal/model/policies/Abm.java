package org.cellsim.internal.model.policies;

import java.util.Arrays;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.spec.PortRates;
import org.cellsim.spi.BufferState;

/**
 * Active Buffer Management (Addanki, Apostolaki, Ghobadi, Schmid and Vanbever, 2022), as its
 * authors' code has it. A queue's limit is alpha times the free space, over the congested queues of
 * its class, times the share of its output that it has been getting. The last two are measured once
 * an interval. A share below one over the number of classes is reset to 1, since a queue that has
 * been idle would otherwise have a limit of 0 and could never start.
 */
final class Abm implements ActivePolicy {
  private final double[] alpha;
  private final double congested;
  private final long interval;
  private final PortRates lines;

  /** By class, the congested queues, where a shorter one counts in proportion; at least 1. */
  private final double[] rivals;

  // By queue.
  private final double[] rates;
  private final long[] sent;

  private long nextUpdate;

  Abm(ComponentSetup setup) {
    alpha = setup.byClass("alpha");
    lines = setup.fabric().rates();
    congested = setup.choice().number("congested");
    interval = (long) setup.choice().number("interval");
    rivals = new double[alpha.length];
    rates = new double[setup.outputs() * alpha.length];
    sent = new long[rates.length];
    Arrays.fill(rivals, 1);
    Arrays.fill(rates, 1);
  }

  @Override
  public int decide(int output, BufferState buffer) {
    int trafficClass = buffer.arrivingClass();
    double limit =
        alpha[trafficClass]
            * buffer.free()
            / rivals[trafficClass]
            * rates[output * alpha.length + trafficClass];
    return buffer.length(output, trafficClass) < limit ? ADMIT : DROP;
  }

  @Override
  public void sent(int output, int trafficClass, ClassBuffer buffer) {
    sent[output * alpha.length + trafficClass]++;
  }

  @Override
  public void endSlot(int cells, ClassBuffer buffer) {
    if (buffer.slot() < nextUpdate) {
      return;
    }
    double slots = (double) (buffer.slot() - nextUpdate + interval);
    nextUpdate = (buffer.slot() / interval + 1) * interval;
    for (int trafficClass = 0; trafficClass < alpha.length; trafficClass++) {
      double count = 0;
      for (int output = 0; output < buffer.outputs(); output++) {
        int queue = output * alpha.length + trafficClass;
        double rate = (double) sent[queue] / slots / lines.output(output).share();
        count += Math.min(1, buffer.length(output, trafficClass) / congested);
        // A queue that has sent less than an even share is taken to have had little to send.
        rates[queue] = rate < 1.0 / alpha.length ? 1 : Math.min(1, rate);
        sent[queue] = 0;
      }
      rivals[trafficClass] = Math.max(1, count);
    }
  }

  @Override
  public void copyFrom(ActivePolicy twin) {
    Abm from = (Abm) twin;
    System.arraycopy(from.rivals, 0, rivals, 0, rivals.length);
    System.arraycopy(from.rates, 0, rates, 0, rates.length);
    System.arraycopy(from.sent, 0, sent, 0, sent.length);
    nextUpdate = from.nextUpdate;
  }
}
