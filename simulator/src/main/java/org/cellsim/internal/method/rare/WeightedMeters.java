package org.cellsim.internal.method.rare;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.cellsim.internal.measure.meter.Meter;
import org.cellsim.internal.measure.meter.MeterReadings;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.SlottedSpec;
import org.jspecify.annotations.Nullable;

/**
 * A meter for each weight 2^-k, so that weighted paths are counted by the same code as plain ones.
 */
final class WeightedMeters {
  static final int MOST = 251;

  /** Paths that weigh less are left out; they are far under any floor. */
  static final double LEAST = Math.scalb(1.0, 1 - MOST);

  private static final long MANTISSA = (1L << 52) - 1;

  private final SlottedSpec spec;
  private final List<@Nullable Meter> meters = new ArrayList<>(Collections.nCopies(MOST, null));

  WeightedMeters(SlottedSpec spec) {
    this.spec = spec;
    at(0);
  }

  /** Rounds a weight of at most 1 at random to a power of two, which keeps its mean. */
  static int halvings(double weight, Rng random) {
    double counted = Math.max(LEAST, weight);
    // Rounding up with the probability of the mantissa's fraction keeps the mean.
    boolean up = random.nextLong() >>> 12 < (Double.doubleToRawLongBits(counted) & MANTISSA);
    return -Math.getExponent(counted) - (up ? 1 : 0);
  }

  /** Returns the meter for paths of weight 2^-halvings. */
  Meter at(int halvings) {
    Meter meter = meters.get(halvings);
    if (meter == null) {
      meter = new Meter(spec, null);
      meters.set(halvings, meter);
    }
    return meter;
  }

  /** Returns the weighted sum of all counts, times {@code scale}. */
  Sample reading(double scale) {
    Sample sum = Sample.EMPTY;
    for (int halvings = 0; halvings < MOST; halvings++) {
      Meter meter = meters.get(halvings);
      if (meter != null) {
        sum = sum.plus(MeterReadings.of(meter, spec.fabric()), Math.scalb(scale, -halvings));
      }
    }
    return sum;
  }
}
