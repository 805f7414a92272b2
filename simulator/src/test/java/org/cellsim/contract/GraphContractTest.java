package org.cellsim.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.cellsim.error.InputException;
import org.cellsim.internal.measure.meter.Meter;
import org.cellsim.internal.measure.meter.MeterReadings;
import org.cellsim.internal.method.slotted.Driver;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.network.Network;
import org.cellsim.internal.spec.EventSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.junit.jupiter.api.Test;

/**
 * What the engine must keep to on any graph, under any routing and flow control, while links fail.
 */
class GraphContractTest {
  private static final int CASES = Integer.getInteger("graphs", 300);

  /** Beyond what any backlog of these scenarios takes to leave. */
  private static final int LONG_AFTER = 200_000;

  private static void forEachCase(Consumer<SlottedSpec> check) {
    int accepted = 0;
    Map<String, String> failures = new TreeMap<>();
    for (int seed = 0; seed < CASES; seed++) {
      String scenario = RandomGraphs.scenario(seed);
      SlottedSpec spec;
      try {
        spec = Combinations.spec("%s", scenario);
      } catch (InputException refused) {
        continue;
      }
      accepted++;
      try {
        check.accept(spec);
      } catch (AssertionError | RuntimeException e) {
        failures.merge(
            (e + " " + e.getStackTrace()[0]).substring(0, 70),
            scenario,
            (first, next) -> first.length() < next.length() ? first : next);
      }
    }
    assertThat(failures).isEmpty();
    assertThat(accepted).isGreaterThan(CASES * 2 / 3);
  }

  private static Driver build(SlottedSpec spec) {
    return new Driver(Combinations.CATALOG, spec, new Rng.Streams(5, 0, 0));
  }

  private static void run(
      Driver driver, SlottedSpec spec, long from, long to, int block, Meter meter) {
    for (long slot = from; slot < to; ) {
      long end = Math.min(to, slot + block);
      for (EventSpec event : spec.events()) {
        if (event.at() == slot) {
          driver.apply(event, slot);
        }
        end = event.at() > slot ? Math.min(end, event.at()) : end;
      }
      slot += driver.advance(slot, end - slot, meter);
    }
  }

  private static Map<String, List<Double>> numbers(
      Driver driver, SlottedSpec spec, long from, long to, int block) {
    Meter meter = new Meter(spec, null);
    run(driver, spec, from, to, block, meter);
    return Samples.numbers(MeterReadings.of(meter, spec.fabric()));
  }

  @Test
  void resultsAreTheSameForBlocksOfAnyLength() {
    forEachCase(
        spec -> {
          Map<String, List<Double>> single = numbers(build(spec), spec, 0, 500, 1);
          for (int block : new int[] {7, 512}) {
            assertThat(numbers(build(spec), spec, 0, 500, block)).as("blocks").isEqualTo(single);
          }
        });
  }

  @Test
  void aCopyBehavesLikeItsOriginal() {
    forEachCase(
        spec -> {
          Driver original = build(spec);
          Driver copy = build(spec);
          numbers(original, spec, 0, 105, 512);
          numbers(copy, spec, 0, 37, 512);
          copy.copyFrom(original);
          copy.followStreamsOf(original);
          assertThat(numbers(copy, spec, 105, 300, 512))
              .as("copy")
              .isEqualTo(numbers(original, spec, 105, 300, 512));
        });
  }

  @Test
  void cellsAreConservedAndKeepTheirOrder() {
    forEachCase(
        spec -> {
          Driver driver = build(spec);
          Auditor auditor = new Auditor(spec);
          Meter meter = new Meter(spec, auditor);
          for (long slot = 0; slot < 300; slot++) {
            run(driver, spec, slot, slot + 1, 1, meter);
            auditor.afterSlot(driver, slot + 1);
          }
        });
  }

  /** So a deadlock is never missed, and never claimed in vain. */
  @Test
  void aNetworkEmptiesUnlessItReportsADeadlock() {
    int[] deadlocks = {0};
    forEachCase(
        spec -> {
          Driver driver = build(spec);
          Network network = (Network) driver.fabric;
          Meter meter = new Meter(spec, null);
          long slot = 0;
          for (long last = LONG_AFTER;
              slot < last && (slot < 1000 || driver.held() > 0);
              slot += 500) {
            run(driver, spec, slot, slot + 500, 512, meter);
            last = network.deadlock().isPresent() ? Math.min(last, slot + 5000) : last;
          }
          assertThat(network.deadlock().isPresent())
              .as("deadlock, held " + Math.signum(driver.held()))
              .isEqualTo(driver.held() > 0);
          deadlocks[0] += driver.held() > 0 ? 1 : 0;
          if (driver.held() == 0 && network.flights().visits != null) {
            run(driver, spec, slot, slot + 500, 512, meter);
            assertThat(network.flights().visits.count())
                .as("packets that are still awaited")
                .isZero();
          }
        });
    assertThat(deadlocks[0]).isPositive();
  }
}
