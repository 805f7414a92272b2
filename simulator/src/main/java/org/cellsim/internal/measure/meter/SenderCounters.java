package org.cellsim.internal.measure.meter;

import org.cellsim.internal.measure.stats.Counted;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.model.hosts.Policer;
import org.cellsim.internal.model.hosts.Senders;
import org.cellsim.internal.spec.Count;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;

/**
 * How long cells waited at their hosts, how long those were paused, and how many cells did not
 * conform.
 */
final class SenderCounters implements Senders.Tally, Policer.Tally {
  /** The counts of each input, output or class. */
  private record Side(double[] sent, double[] waited, double[] paused) {
    Side(int size) {
      this(new double[size], new double[size], new double[size]);
    }

    void add(int index, int cells, double wait) {
      sent[index] += cells;
      waited[index] += wait;
    }

    /** Takes the time in which senders could be paused, or -1 if that has no meaning. */
    void addTo(Sample sample, Scope scope, double senderTime) {
      Counted counts =
          new Counted()
              .with(Count.SENT, sent)
              .with(Count.SENDER_WAIT, waited)
              .with(Count.PAUSED, paused);
      (senderTime < 0 ? counts : counts.with(Count.SENDER_TIME, senderTime))
          .addTo(sample.ratios(), scope);
    }
  }

  private final Side whole = new Side(1);
  private final Side inputs;
  private final Side outputs;
  private final Side classes;

  private final SlottedSpec system;
  private final boolean pauses;
  private final SourceCounters policed;

  SenderCounters(SlottedSpec system) {
    this.system = system;
    SwitchSpec spec = system.fabric();
    pauses = system.pauses();
    policed = new SourceCounters(Metric.POLICED, spec);
    inputs = new Side(spec.measuredInputs());
    outputs = new Side(spec.outputs());
    classes = new Side(Math.max(1, spec.classes()));
  }

  @Override
  public void sent(int input, int output, int trafficClass, int cells, long wait) {
    add(input, output, trafficClass, cells, (double) cells * (double) wait);
  }

  /** Under pause these cells have yet to wait at their sender, which counts them then. */
  @Override
  public void shaped(int input, int output, int trafficClass, int cells, long wait) {
    add(input, output, trafficClass, pauses ? 0 : cells, (double) cells * (double) wait);
  }

  @Override
  public void checked(int input, int trafficClass, int cells, boolean conformed) {
    policed.add(input, trafficClass, conformed ? 0 : cells, cells);
  }

  private void add(int input, int output, int trafficClass, int cells, double wait) {
    whole.add(0, cells, wait);
    inputs.add(input, cells, wait);
    outputs.add(output, cells, wait);
    classes.add(trafficClass, cells, wait);
  }

  @Override
  public void paused(int input, int which) {
    whole.paused[0]++;
    inputs.paused[input]++;
    for (int each = 0; each < classes.paused.length; each++) {
      classes.paused[each] += which >> each & 1;
    }
  }

  void addTo(Sample sample, SwitchSpec spec, double slots) {
    if (system.polices()) {
      policed.addTo(sample);
    }
    if (!pauses && !system.shapes()) {
      return;
    }
    double ofAll = pauses ? slots * spec.measuredInputs() : -1;
    whole.addTo(sample, Scope.WHOLE, ofAll);
    inputs.addTo(sample, Scope.INPUT, pauses ? slots : -1);
    // A multicast cell waits before it has its outputs.
    if (!system.multicasts()) {
      outputs.addTo(sample, Scope.OUTPUT, -1);
    }
    if (spec.classes() > 0) {
      classes.addTo(sample, Scope.CLASS, ofAll);
    }
  }
}
