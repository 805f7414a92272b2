package org.cellsim.internal.rare;

import java.util.ArrayList;
import java.util.List;
import org.cellsim.internal.cell.Meter;
import org.cellsim.internal.engine.Readings;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.stats.Sample;

/**
 * A meter for each weight 2^-k, so that weighted paths are counted by the same code as plain ones.
 */
final class WeightedMeters {
  private final SwitchSpec spec;
  private final List<Meter> meters = new ArrayList<>();

  WeightedMeters(SwitchSpec spec) {
    this.spec = spec;
  }

  /** Returns the meter for paths of weight 2^-halvings. */
  Meter at(int halvings) {
    while (meters.size() <= halvings) {
      meters.add(new Meter(spec.inputs(), spec.outputs(), null));
    }
    return meters.get(halvings);
  }

  /** Returns the weighted sum of all counts, times {@code scale}. */
  Sample reading(double scale) {
    Sample sum = Sample.EMPTY;
    for (int halvings = 0; halvings < meters.size(); halvings++) {
      if (halvings == 0 || meters.get(halvings).slots() > 0) {
        sum = sum.plus(Readings.of(meters.get(halvings), spec), Math.scalb(scale, -halvings));
      }
    }
    return sum;
  }
}
