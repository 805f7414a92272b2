package org.cellsim.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.cellsim.internal.measure.meter.Meter;
import org.cellsim.internal.measure.meter.MeterReadings;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Ratio;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.method.slotted.Driver;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.CellListener;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.Timing;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A switch whose ports all have the share 1/2 is the plain one with slots twice as long, cell for
 * cell.
 */
class HalfRateTest {
  private static final int SLOTS = 600;

  private static final List<String> SOURCES =
      List.of(
          "type: 'bernoulli', load: 0.9, pattern: {type: 'hot-spot', share: 0.3}",
          "type: 'poisson', load: 1.2",
          "type: 'on-off', meanOn: 6, load: 0.8",
          "type: 'cbr', period: 3.5, train: 3",
          "type: 'saturated'",
          "type: 'bernoulli', load: 0.8, packet: {type: 'geometric', mean: 3}",
          "type: 'poisson', load: 0.5, packet: 300",
          "type: 'incast', size: 7, period: 40, packet: 3");

  /**
   * Pause and {@code abm} count their own times in slots, so those would have to be doubled too.
   */
  static Stream<String> switches() {
    return Combinations.switches().stream().filter(keys -> !keys.matches(".*(pause|abm|ates).*"));
  }

  @ParameterizedTest
  @MethodSource("switches")
  void everyCellFaresTheSame(String keys) {
    for (List<String> row :
        Pairwise.cover(
            Pairwise.product(
                List.of(
                    SOURCES,
                    Stream.of(Timing.values()).map(Timing::key).toList(),
                    List.of("", Combinations.CLASSES))))) {
      String scenario =
          "{switch: {"
              + keys
              + ", ports: 4, timing: '"
              + row.get(1)
              + "'%s}, traffic: {"
              + row.get(0)
              + row.get(2)
              + "}}";
      // A saturated queue is first filled just before slot 0, and an arbiter may go by those ages.
      boolean refilled = row.get(0).contains("saturated");
      if (refilled && keys.matches(".*(iocf|oldest).*")) {
        continue;
      }
      Fates plain = new Fates(Combinations.spec(scenario, ""), 1, refilled);
      Fates half = new Fates(Combinations.spec(scenario, ", rates: 0.5"), 2, refilled);

      assertThat(plain.seen).isNotEmpty();
      assertThat(half.seen).as(scenario).isEqualTo(plain.seen);
      if (!refilled) {
        assertThat(half.value(Metric.PACKET_DELAY))
            .as(scenario)
            .isEqualTo(2 * plain.value(Metric.PACKET_DELAY));
      }
    }
  }

  /** What becomes of each cell, with times in turns. */
  private static final class Fates implements CellListener {
    final List<List<Object>> seen = new ArrayList<>();
    private final int slotsPerTurn;
    private final boolean ageless;
    private final Sample sample;

    Fates(SlottedSpec spec, int slotsPerTurn, boolean ageless) {
      this.slotsPerTurn = slotsPerTurn;
      this.ageless = ageless;
      Driver driver = new Driver(Combinations.CATALOG, spec, new Rng.Streams(3, 0, 0));
      Meter meter = new Meter(spec, this);
      for (long slot = 0, end = (long) SLOTS * slotsPerTurn; slot < end; ) {
        slot += driver.advance(slot, end - slot, meter);
      }
      sample = MeterReadings.of(meter, spec.fabric());
    }

    double value(Metric metric) {
      Ratio ratio = sample.ratios().get(Measure.of(metric));
      return ratio == null ? 0 : ratio.top()[0];
    }

    @Override
    public void delivered(long cell, long slot) {
      dropped(cell, slot, null);
    }

    @Override
    public void dropped(long cell, long slot, DropCause cause) {
      seen.add(
          Arrays.asList(
              (slot + 1.0) / slotsPerTurn,
              Cell.input(cell),
              Cell.output(cell),
              ageless ? 0 : (double) Cell.age(cell, slot) / slotsPerTurn,
              cause));
    }
  }
}
