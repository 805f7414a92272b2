package org.cellsim.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.cellsim.Scenario;
import org.cellsim.internal.Internals;
import org.cellsim.internal.measure.meter.Meter;
import org.cellsim.internal.measure.meter.MeterReadings;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.method.slotted.SwitchingElement;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.model.switches.Switch;
import org.cellsim.internal.model.traffic.Traffic;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.Timing;
import org.cellsim.spi.Extensions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A fast path counts exactly what the general one counts. */
class FastPathsTest {
  private static final Catalog CATALOG = Catalog.of(Extensions.none());

  private static SlottedSpec spec(String json) {
    return (SlottedSpec) Internals.study(Scenario.parse(json)).points().get(0).system();
  }

  private static Sample run(SlottedSpec traffic, SlottedSpec fabric, int slotsAtOnce) {
    Rng.Streams streams = new Rng.Streams(3, 0, 0);
    Traffic sources = CATALOG.newTraffic(traffic, streams, Tags.NONE, true);
    Switch state = CATALOG.newSwitch(fabric, streams.of(Rng.Purpose.ARBITRATION), Tags.NONE);
    Meter meter = new Meter(traffic, null);
    Arrivals block = new Arrivals();
    for (long slot = 0; slot < 1500; slot += block.slots()) {
      sources.fill(block, slot, Math.min(slotsAtOnce, 1500 - slot));
      meter.offer(block);
      state.run(block, meter);
    }
    return MeterReadings.of(meter, traffic.fabric());
  }

  @Property(seed = "31", tries = 200)
  void blocksEqualSingleSlots(
      @ForAll @IntRange(min = 1, max = 9) int ports,
      @ForAll @IntRange(min = 0, max = 90) int buffer,
      @ForAll @DoubleRange(min = 0.1, max = 1.3) double load,
      @ForAll Timing timing) {
    String template =
        "{switch: {type: 'output-buffered', ports: "
            + ports
            + ", buffer: "
            + buffer
            + ", timing: '"
            + timing.key()
            + "'%s}, traffic: {type: 'poisson', load: "
            + load
            + "}}";
    SlottedSpec plain = spec(String.format(template, ""));
    // A concentrator that nothing reaches forces the general path.
    assertThat(run(plain, plain, 500))
        .usingRecursiveComparison()
        .isEqualTo(run(plain, plain, 1))
        .isEqualTo(run(plain, spec(String.format(template, ", concentrator: 999")), 500));
  }

  @Property(seed = "33", tries = 200)
  void blocksEqualSingleSlotsUnderStrictPriority(
      @ForAll @IntRange(min = 1, max = 9) int ports,
      @ForAll @IntRange(min = 0, max = 90) int buffer,
      @ForAll @DoubleRange(min = 0.1, max = 1.3) double load,
      @ForAll Timing timing) {
    String template =
        "{switch: {type: 'output-buffered', service: 'strict-priority', ports: "
            + ports
            + ", buffer: "
            + buffer
            + ", timing: '"
            + timing.key()
            + "'%s}, traffic: {type: 'poisson', classes: [0.3, 0.3, 0.4], load: "
            + load
            + "}}";
    assertThat(runClasses(spec(String.format(template, "")), 500))
        .usingRecursiveComparison()
        .isEqualTo(runClasses(spec(String.format(template, "")), 1))
        .isEqualTo(runClasses(spec(String.format(template, ", concentrator: 999")), 500));
  }

  @Property(seed = "34", tries = 200)
  void blocksEqualSingleSlotsWithInputFifos(
      @ForAll @IntRange(min = 1, max = 40) int ports,
      @ForAll @IntRange(min = 1, max = 60) int buffer,
      @ForAll @DoubleRange(min = 0.1, max = 0.8) double load,
      @ForAll boolean poisson) {
    SlottedSpec spec =
        spec(
            "{switch: {type: 'input-buffered', ports: "
                + ports
                + ", buffer: "
                + buffer
                + "}, traffic: {type: '"
                + (poisson ? "poisson" : "bernoulli")
                + "', load: "
                + load
                + "}}");
    assertThat(run(spec, spec, 500)).usingRecursiveComparison().isEqualTo(run(spec, spec, 1));
  }

  /** Long blocks draw their cells in one loop, and count them in joint tables. */
  @Property(seed = "35", tries = 200)
  void blocksEqualSingleSlotsOfBernoulliTraffic(
      @ForAll @IntRange(min = 2, max = 70) int ports,
      @ForAll @DoubleRange(min = 0.1, max = 1) double load,
      @ForAll @IntRange(min = 30, max = 512) int slotsAtOnce,
      @ForAll boolean classes,
      @ForAll boolean hot,
      @ForAll boolean crossbar) {
    SlottedSpec spec =
        spec(
            "{switch: {type: '"
                + (crossbar ? "voq" : "output-buffered")
                + "', buffer: 200, ports: "
                + ports
                + "}, traffic: {type: 'bernoulli', load: "
                + load
                + (classes ? ", classes: [0.3, 0.7]" : "")
                + (hot ? ", pattern: {type: 'hot-spot', share: 0.3}" : "")
                + "}}");
    assertThat(runClasses(spec, slotsAtOnce))
        .usingRecursiveComparison()
        .isEqualTo(runClasses(spec, 1));
  }

  /** A stopped output that no cell uses changes nothing, but forces the general path. */
  @Property(seed = "36", tries = 300)
  void fastPathsEqualTheGeneralOneWithPackets(
      @ForAll @IntRange(max = 2) int kind,
      @ForAll @IntRange(min = 1, max = 60) int buffer,
      @ForAll @IntRange(max = 3) int rule,
      @ForAll @DoubleRange(min = 0.05, max = 1) double load,
      @ForAll Timing timing) {
    String early = "{type: 'early-packet', threshold: " + (1 + buffer / 2) + "}";
    SlottedSpec spec =
        spec(
            "{switch: {type: "
                + List.of(
                        "'output-buffered'",
                        "'shared-buffer'",
                        "'shared-buffer', policy: 'dynamic-threshold'")
                    .get(kind)
                + ", ports: 6, buffer: "
                + buffer
                + ", discard: "
                + List.of("'cell'", "'partial-packet'", "'whole-packet'", early).get(rule)
                + ", timing: '"
                + timing.key()
                + "'}, traffic: {type: 'bernoulli', inputs: [0, 1, 2, 3], pattern: 'diagonal', load: "
                + load
                + ", packet: {type: 'geometric', mean: 4}}}");
    SwitchingElement general = new SwitchingElement(CATALOG, spec, new Rng.Streams(3, 0, 0));
    general.fabric.setStopped(5, true);
    assertThat(runClasses(spec, 500)).usingRecursiveComparison().isEqualTo(run(general, spec, 500));
  }

  private static Sample runClasses(SlottedSpec spec, int slotsAtOnce) {
    return run(new SwitchingElement(CATALOG, spec, new Rng.Streams(3, 0, 0)), spec, slotsAtOnce);
  }

  private static Sample run(SwitchingElement element, SlottedSpec spec, int slotsAtOnce) {
    Meter meter = new Meter(spec, null);
    for (long slot = 0; slot < 1500; ) {
      slot += element.advance(slot, Math.min(slotsAtOnce, 1500 - slot), meter);
    }
    return MeterReadings.of(meter, spec.fabric());
  }

  /** Ports that no cell uses change nothing, but take iSLIP beyond one word. */
  @Property(seed = "32", tries = 60)
  void islipInOneWordEqualsIslipInSeveral(
      @ForAll @IntRange(min = 1, max = 64) int inputs,
      @ForAll @IntRange(min = 1, max = 64) int outputs,
      @ForAll @IntRange(min = 1, max = 4) int iterations,
      @ForAll boolean quiet) {
    String template =
        "{switch: {type: 'voq', inputs: %d, outputs: %d, buffer: 30, scheduler: {type: 'islip', iterations: "
            + iterations
            + "}}, traffic: {type: 'bernoulli', load: "
            + (quiet ? 1.0 / inputs : 0.9)
            + "}}";
    SlottedSpec small = spec(String.format(Locale.ROOT, template, inputs, outputs));
    assertThat(run(small, small, 500))
        .usingRecursiveComparison()
        .isEqualTo(run(small, spec(String.format(Locale.ROOT, template, 70, 130)), 500));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'output-buffered'",
        "'shared-buffer', policy: 'hspo'",
        "'input-buffered'",
        "'voq'",
        "'voq', scheduler: 'max-weight'"
      })
  void theSlotLoopAllocatesNothing(String type) {
    SlottedSpec spec =
        spec(
            "{switch: {type: "
                + type
                + ", ports: 8, buffer: 12}, traffic: {type: 'on-off', meanOn: 4, load: 0.7}}");
    SwitchingElement element = new SwitchingElement(CATALOG, spec, new Rng.Streams(3, 0, 0));
    Meter meter = new Meter(spec, null);
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
    long slot = 0;
    while (slot < 50_000) {
      slot += element.advance(slot, 500, meter);
    }
    long before = threads.getCurrentThreadAllocatedBytes();
    while (slot < 250_000) {
      slot += element.advance(slot, 500, meter);
    }
    // An array may still double, once; an object a slot would be megabytes.
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(100_000);
  }
}
