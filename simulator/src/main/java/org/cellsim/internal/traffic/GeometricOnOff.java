package org.cellsim.internal.traffic;

import org.cellsim.internal.cell.Arrivals;
import org.cellsim.internal.cell.Rng;

/**
 * ON-OFF sources without memory: ON lasts a geometric number of slots from 1 up, and OFF from 0 up.
 */
final class GeometricOnOff implements Generator {
  private final Bursts bursts;
  private final Rng random;
  private final Trials ends;
  private final Trials starts;
  private final transient int[] starting;

  GeometricOnOff(Group group) {
    double meanOn = group.spec().meanOn();
    double meanOff = group.spec().meanOff();
    bursts = new Bursts(group);
    random = group.random();
    ends = Trials.of(1 / meanOn, bursts.size());
    starts = Trials.of(1 / (1 + meanOff), bursts.size());
    starting = new int[bursts.size()];
    for (int source = 0; source < bursts.size(); source++) {
      if (random.nextDouble() < meanOn / (meanOn + meanOff)) {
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
    int count = 0;
    for (int at = starts.lastSuccess(bursts.size() - bursts.on(), random);
        at >= 0;
        at = starts.lastSuccess(at, random)) {
      starting[count++] = bursts.at(bursts.on() + at);
    }
    for (int at = 0; at < count; at++) {
      bursts.start(starting[at], slot + 1);
    }
  }

  @Override
  public void countBursts(int[] counts, boolean byInput) {
    bursts.count(counts, byInput);
  }
}
