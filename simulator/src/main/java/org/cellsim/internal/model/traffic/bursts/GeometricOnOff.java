package org.cellsim.internal.model.traffic.bursts;

import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.parts.BernoulliTrials;
import org.cellsim.internal.model.traffic.parts.Generator;
import org.cellsim.internal.model.traffic.parts.GeneratorSetup;
import org.cellsim.internal.model.traffic.parts.MemorylessStarts;

/**
 * ON-OFF sources without memory: ON lasts a geometric number of slots from 1 up, and OFF from 0 up.
 */
final class GeometricOnOff extends MemorylessStarts {
  private final BurstSenders bursts;
  private final Rng random;
  private final BernoulliTrials ends;
  private final int[] starting;

  GeometricOnOff(GeneratorSetup group) {
    super(group, 1 / (1 + group.spec().meanOff()));
    double meanOn = group.spec().meanOn();
    bursts = new BurstSenders(group);
    random = group.random();
    ends = BernoulliTrials.of(1 / meanOn, bursts.size());
    starting = new int[bursts.size()];
    for (int source = 0; source < bursts.size(); source++) {
      if (random.nextDouble() < meanOn / (meanOn + group.spec().meanOff())) {
        bursts.start(source, group.firstSlot());
      }
    }
  }

  @Override
  public void emit(long slot, Arrivals out) {
    bursts.emit(slot, out);
    for (int at = ends.lastSuccess(bursts.on(), random);
        at >= 0;
        at = ends.lastSuccess(at, random)) {
      bursts.stop(bursts.at(at));
    }
    int count = drawStarts(slot, bursts.size() - bursts.on(), starting, random);
    for (int at = 0; at < count; at++) {
      starting[at] = bursts.at(bursts.on() + starting[at]);
    }
    for (int at = 0; at < count; at++) {
      bursts.start(starting[at], slot + 1);
    }
  }

  @Override
  protected boolean allFree() {
    return bursts.on() == 0;
  }

  @Override
  public int active() {
    return bursts.on();
  }

  @Override
  public void countBursts(int[] counts, boolean byInput) {
    bursts.count(counts, byInput);
  }

  @Override
  public void copyFrom(Generator twin) {
    super.copyFrom(twin);
    bursts.copyFrom(((GeometricOnOff) twin).bursts);
  }

  @Override
  public boolean marksClasses() {
    return true;
  }

  @Override
  public long seedOfOutputs(int input, Rng unused) {
    return bursts.seedOfOutputs(input);
  }
}
