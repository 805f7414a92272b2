package org.cellsim.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellsim.contract.Combinations.CATALOG;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.statistics.Statistics;
import org.cellsim.internal.measure.meter.Meter;
import org.cellsim.internal.measure.meter.MeterReadings;
import org.cellsim.internal.method.slotted.Driver;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.model.switches.parts.Switch;
import org.cellsim.internal.model.traffic.Traffic;
import org.cellsim.internal.model.traffic.parts.GeneratorSetup;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.Timing;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.internal.spec.Turns;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A fast path counts exactly what the general one counts. */
class FastPathsTest {

  /** What a run counted, and how many of its slots took a fast path. */
  private record Run(Map<String, List<Double>> counts, long fastSlots) {}

  private static SlottedSpec spec(String json) {
    return Combinations.spec(json);
  }

  /** Runs the traffic of one scenario through the switch of another. */
  private static Run run(SlottedSpec traffic, SlottedSpec fabric, int slotsAtOnce) {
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
    return new Run(Samples.numbers(MeterReadings.of(meter, traffic.fabric())), state.fastSlots());
  }

  /** Also fails the property unless the first run takes a fast path in most of its tries. */
  private static void assertSame(Run fast, Run... general) {
    for (Run each : general) {
      assertThat(each.fastSlots()).isZero();
      assertThat(fast.counts()).isEqualTo(each.counts());
    }
    Statistics.collect(fast.fastSlots() > 0);
    Statistics.coverage(tries -> tries.check(true).percentage(percent -> percent > 50));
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
    assertSame(
        run(plain, plain, 500),
        run(plain, plain, 1),
        run(plain, spec(String.format(template, ", concentrator: 999")), 500));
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
    assertSame(
        runClasses(spec(String.format(template, "")), 500),
        runClasses(spec(String.format(template, "")), 1),
        runClasses(spec(String.format(template, ", concentrator: 999")), 500));
  }

  @Property(seed = "37", tries = 100)
  void blocksEqualSingleSlotsWhereQueuesOutlastThem(
      @ForAll @IntRange(min = 20, max = 1500) int buffer,
      @ForAll @IntRange(min = 20, max = 512) int slotsAtOnce,
      @ForAll @DoubleRange(min = 0.3, max = 0.9) double load,
      @ForAll @IntRange(max = 2) int kind,
      @ForAll boolean sameSlot) {
    SlottedSpec spec =
        spec(
            "{switch: {type: 'output-buffered', inputs: 6, outputs: 3, buffer: %s, timing: '%s'%s}, traffic: {type: 'bernoulli', load: %s, pattern: {type: 'hot-spot', share: 0.3}%s}}"
                .formatted(
                    buffer,
                    sameSlot ? "same-slot" : "departures-first",
                    List.of("", ", service: 'strict-priority'", ", discard: 'partial-packet'")
                        .get(kind),
                    load,
                    List.of("", ", classes: [0.3, 0.7]", ", packet: 5").get(kind)));
    assertSame(runClasses(spec, slotsAtOnce), runClasses(spec, 1));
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
    assertSame(run(spec, spec, 500), run(spec, spec, 1));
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
    assertThat(runClasses(spec, slotsAtOnce).counts()).isEqualTo(runClasses(spec, 1).counts());
    Statistics.collect(drawsInOneLoop(spec, slotsAtOnce));
    Statistics.coverage(tries -> tries.check(true).percentage(percent -> percent > 50));
  }

  private static boolean drawsInOneLoop(SlottedSpec spec, int slots) {
    TrafficSpec group = spec.traffic().get(0);
    GeneratorSetup setup =
        new GeneratorSetup(
            group,
            IntStream.range(0, spec.fabric().inputs()).toArray(),
            spec.fabric(),
            new Rng.Streams(3, 0, 0).of(Rng.Purpose.TRAFFIC),
            0,
            0,
            Tags.of(spec),
            new long[0],
            CATALOG.files(),
            true,
            true,
            Turns.FULL);
    return CATALOG
            .sources()
            .factory(group.settings())
            .generator()
            .apply(setup)
            .emitSlots(0, slots, 2048, new Arrivals())
        > 0;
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
    Driver general = new Driver(CATALOG, spec, new Rng.Streams(3, 0, 0));
    general.fabric.setOpen(5, 0);
    assertSame(runClasses(spec, 500), run(general, spec, 500));
  }

  private static Run runClasses(SlottedSpec spec, int slotsAtOnce) {
    return run(new Driver(CATALOG, spec, new Rng.Streams(3, 0, 0)), spec, slotsAtOnce);
  }

  private static Run run(Driver driver, SlottedSpec spec, int slotsAtOnce) {
    Meter meter = new Meter(spec, null);
    for (long slot = 0; slot < 1500; ) {
      slot += driver.advance(slot, Math.min(slotsAtOnce, 1500 - slot), meter);
    }
    return new Run(
        Samples.numbers(MeterReadings.of(meter, spec.fabric())), driver.fabric.fastSlots());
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
    SlottedSpec large = spec(String.format(Locale.ROOT, template, 70, 130));
    assertThat(schedulerOf(small)).isNotEqualTo(schedulerOf(large));
    assertThat(run(small, small, 500).counts()).isEqualTo(run(small, large, 500).counts());
  }

  private static Class<?> schedulerOf(SlottedSpec spec) {
    ComponentSetup setup =
        new ComponentSetup(
            spec.fabric().settings().choice("scheduler"),
            spec.fabric(),
            new Rng.Streams(3, 0, 0).of(Rng.Purpose.ARBITRATION),
            Tags.NONE);
    return CATALOG.schedulers().factory(setup.choice()).scheduler().apply(setup).getClass();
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
    Driver driver = new Driver(CATALOG, spec, new Rng.Streams(3, 0, 0));
    Meter meter = new Meter(spec, null);
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
    long slot = 0;
    while (slot < 50_000) {
      slot += driver.advance(slot, 500, meter);
    }
    long before = threads.getCurrentThreadAllocatedBytes();
    while (slot < 250_000) {
      slot += driver.advance(slot, 500, meter);
    }
    // An array may still double, once; an object a slot would be megabytes.
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(100_000);
  }
}
