package org.cellsim.contract;

import static org.assertj.core.api.Assertions.assertThat;

import org.cellsim.internal.measure.meter.Meter;
import org.cellsim.internal.measure.meter.MeterReadings;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.method.slotted.Driver;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.SlottedSpec;

/** Runs the engine directly, for the tests of its contract. */
final class Drivers {
  private Drivers() {}

  static Driver build(SlottedSpec spec, long seed) {
    return new Driver(Combinations.CATALOG, spec, new Rng.Streams(seed, 0, 0));
  }

  static Sample measure(Driver driver, SlottedSpec spec, long from, long to, int block) {
    Meter meter = new Meter(spec, null);
    for (long slot = from; slot < to; ) {
      slot += driver.advance(slot, Math.min(block, to - slot), meter);
    }
    return MeterReadings.of(meter, spec.fabric());
  }

  /** Copies a system in one slot, and returns what both must measure from there to the end. */
  static Sample assertCopyBehavesAlike(SlottedSpec spec, long slot, long end) {
    Driver original = build(spec, 5);
    Driver copy = build(spec, 6);
    // The two have different pasts, so whatever the copier leaves out differs.
    measure(original, spec, 0, slot, 512);
    measure(copy, spec, 0, slot * 2 / 3, 512);
    copy.copyFrom(original);
    copy.followStreamsOf(original);
    Sample copied = measure(copy, spec, slot, end, 512);
    assertThat(Samples.numbers(copied))
        .as("copy: %s", spec)
        .isEqualTo(Samples.numbers(measure(original, spec, slot, end, 512)));
    return copied;
  }

  /**
   * Follows every cell for some slots, and checks that none is lost track of and no buffer
   * overflows.
   */
  static void assertConservesCells(SlottedSpec spec, long slots) {
    Driver driver = build(spec, 5);
    Auditor auditor = new Auditor(spec);
    Meter meter = new Meter(spec, auditor);
    for (long slot = 0; slot < slots; slot++) {
      driver.advance(slot, 1, meter);
      auditor.afterSlot(driver, slot + 1);
    }
    assertThat(auditor.delivered).as("%s", spec).isPositive();
    assertThat(meter.lengths.max()).as("%s", spec).isLessThanOrEqualTo(Combinations.BUFFER);
  }
}
