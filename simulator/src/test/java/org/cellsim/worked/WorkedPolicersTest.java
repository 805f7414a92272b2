package org.cellsim.worked;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.cellsim.Runs;
import org.cellsim.Scenario;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Policers and shapers, worked by hand and against the two forms of the GCRA in ITU-T I.371. */
class WorkedPolicersTest {
  @TempDir Path folder;

  private String scenario(List<Long> arrivals, String police) throws IOException {
    String trace =
        Runs.trace(
            folder, arrivals.stream().map(slot -> slot + ",0,0").collect(Collectors.joining(" ")));
    return "{switch: {type: 'output-buffered', ports: 1}, traffic: "
        + trace.replace("}", ", police: " + police + "}")
        + "}";
  }

  /** Returns the slots in which cells reach the switch. */
  private List<Long> passed(List<Long> arrivals, String police) throws IOException {
    return Runs.cells(Scenario.parse(scenario(arrivals, police))).stream()
        .map(row -> Long.parseLong(row[0]))
        .toList();
  }

  private static List<Long> slots(long... slots) {
    return LongStream.of(slots).boxed().toList();
  }

  private static LongPredicate virtualScheduling(double increment, double limit) {
    double[] theoretical = {0};
    return arrival -> {
      if (theoretical[0] > arrival + limit) {
        return false;
      }
      theoretical[0] = Math.max(theoretical[0], (double) arrival) + increment;
      return true;
    };
  }

  private static LongPredicate continuousStateLeakyBucket(double increment, double limit) {
    double[] content = {0};
    long[] lastConformed = {0};
    return arrival -> {
      double drained = Math.max(0, content[0] - (double) (arrival - lastConformed[0]));
      if (drained > limit) {
        return false;
      }
      content[0] = drained + increment;
      lastConformed[0] = arrival;
      return true;
    };
  }

  private static List<Long> conforming(List<Long> arrivals, LongPredicate algorithm) {
    return arrivals.stream().filter(algorithm::test).toList();
  }

  /**
   * The theoretical arrival times are 0, 4, 8, 8, 12, 12, 16 and then 24 and 28. A cell may come 3
   * slots before its own.
   */
  @Test
  void aWorkedTrace() throws IOException {
    List<Long> arrivals = slots(0, 1, 2, 5, 8, 9, 20, 21, 22);
    assertThat(passed(arrivals, "{period: 4, tolerance: 3}"))
        .containsExactly(0L, 1L, 5L, 9L, 20L, 21L)
        .isEqualTo(conforming(arrivals, virtualScheduling(4, 3)))
        .isEqualTo(conforming(arrivals, continuousStateLeakyBucket(4, 3)));
    Estimate policed = Runs.one(scenario(arrivals, "{rate: 0.25, burst: 1.75}")).metric("policed");
    assertThat(List.of(policed.low(), policed.high())).containsOnly(3.0 / 9);
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "3, 0", "3, 2", "4.5, 7", "7, 13.25", "10, 30", "2.125, 0.5"})
  void bothFormsOfTheGcraAgreeCellForCell(double increment, double limit) throws IOException {
    List<Long> arrivals =
        new SplittableRandom(7).longs(3000, 0, (long) (2500 * increment)).sorted().boxed().toList();
    assertThat(passed(arrivals, "{period: " + increment + ", tolerance: " + limit + "}"))
        .hasSizeBetween(500, 2900)
        .isEqualTo(conforming(arrivals, virtualScheduling(increment, limit)))
        .isEqualTo(conforming(arrivals, continuousStateLeakyBucket(increment, limit)));
  }

  @Test
  void theMbsIsTheLongestBurstAtThePeakRate() throws IOException {
    assertThat(
            passed(
                slots(0, 2, 4, 6, 8, 10, 12), "[{period: 2, tolerance: 0}, {period: 10, mbs: 5}]"))
        .containsExactly(0L, 2L, 4L, 6L, 8L);
  }

  @Test
  void aCellThatOneBucketDropsTakesNoTokenFromAnother() throws IOException {
    assertThat(passed(slots(0, 1, 2, 4, 6), "[{period: 2, tolerance: 0}, {rate: 0.01, burst: 3}]"))
        .containsExactly(0L, 2L, 4L);
  }

  @Test
  void aShaperHoldsCellsUntilTheirTokensCome() throws IOException {
    List<Long> arrivals = slots(0, 1, 2, 3);
    String police = "{rate: 0.25, burst: 2, action: 'shape'}";
    assertThat(passed(arrivals, police)).containsExactly(0L, 1L, 4L, 8L);
    PointResult result = Runs.one(scenario(arrivals, police));
    assertThat(result.metric("senderDelay").mean()).isEqualTo((2 + 5) / 4.0);
    assertThat(result.metric("policed").mean()).isEqualTo(0.5);
    assertThat(result.metric("delay").mean()).isZero();
  }

  @Test
  void taggedCellsGoOnInTheirNewClass() throws IOException {
    PointResult result =
        Runs.one(
            scenario(slots(0, 1, 2, 3), "{rate: 0.1, burst: 1, action: {type: 'tag', class: 2}}"));
    assertThat(result.metric("policed").mean()).isEqualTo(0.75);
    assertThat(result.metric("classes[2].throughput").mean())
        .isEqualTo(3 * result.metric("classes[0].throughput").mean());
  }

  @Test
  void aSourceAtExactlyItsContractConformsForEver() {
    assertThat(
            Runs.one(
                    "{switch: {type: 'output-buffered', ports: 1}, traffic: {type: 'cbr', period: 3, phase: 0, police: {period: 3, tolerance: 0}}, run: {slots: 3e5, replications: 2}}")
                .metric("policed")
                .mean())
        .isZero();
  }

  @Test
  void aPacketNeedsATokenForEachCell() {
    PointResult result =
        Runs.one(
            "{switch: {type: 'output-buffered', ports: 1}, traffic: {type: 'cbr', period: 8, packet: 4, phase: 0, police: {rate: 0.3, burst: 4}}, run: {slots: 1600, replications: 2}}");
    assertThat(result.metric("policed").mean()).isEqualTo(0.5);
    assertThat(result.metric("packetLoss").mean()).isZero();
  }

  @Test
  void anEventKeepsTheTokensThatABucketHas() {
    assertThat(
            Runs.one(
                    "{switch: {type: 'output-buffered', ports: 1}, traffic: {type: 'bernoulli', load: 1, police: {rate: 0.001, burst: 10}}, events: [{at: 50, set: {'traffic.load': 0.9}}], run: {slots: 100, replications: 1}}")
                .counts()
                .offered())
        .isEqualTo(10);
  }

  /** Each of the 16 buckets has tokens for one packet of two cells. */
  @Test
  void aFramedPacketIsPolicedThoughItsSourceChangesBeforeItsFirstCell() {
    assertThat(
            Runs.one(
                    "{link: {rate: '1 Gb/s', cell: '64 B', framing: '20 B'}, switch: {type: 'output-buffered', ports: 16}, traffic: {type: 'bernoulli', load: 0.9, packet: '128 B', police: {rate: 1e-4, burst: 2}}, events: [{at: 50, set: {'traffic.load': 0.8}}], run: {slots: 100, replications: 1}}")
                .counts()
                .offered())
        .isEqualTo(32);
  }

  @Test
  void aShaperThatIsSlowerThanItsSourceIsUnstable() {
    PointResult result =
        Runs.one(
            "{switch: {type: 'output-buffered', ports: 2, buffer: 4}, traffic: {type: 'bernoulli', load: 0.3, police: {rate: 0.25, burst: 3, action: 'shape'}}, run: {slots: 2e4}}");
    assertThat(result.status()).isEqualTo(Status.UNSTABLE);
    assertThat(result.messages().get(0)).contains("the shaper at input 0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "0.3 | [{rate: 0.28, burst: 10}, {rate: 0.25, burst: 1e5, action: 'shape'}] | 0.25",
        "0.3 | {rate: 0.25, burst: 1e7, action: 'shape'} | 0.25",
        "0.38 | {rate: 0.4, burst: 1, action: 'shape'} | 0.3333"
      })
  void neitherALargeNorASmallBucketHidesThat(double load, String police, double throughput) {
    PointResult result =
        Runs.one(
            "{switch: {type: 'output-buffered', ports: 1}, traffic: {type: 'bernoulli', load: %s, police: %s}, run: {slots: 2e4}}",
            load, police);
    assertThat(result.status()).isEqualTo(Status.UNSTABLE);
    assertThat(result.metric("throughput").mean()).isCloseTo(throughput, within(0.002));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{rate: 0.1, burst: 1000} | 'traffic.multicast': 0.6 | 2999",
        "{rate: 0.1, burst: 1, action: 'shape'} | 'traffic.police.rate': 0.125 | 2250"
      })
  void anEventChangesTheBucketsThatThereAre(String police, String change, int cells) {
    assertThat(
            Runs.one(
                    "{switch: {type: 'output-buffered', ports: 1, buffer: 9}, traffic: {type: 'bernoulli', load: 1, fanout: 1, police: %s}, events: [{at: 10000, set: {%s}}], run: {slots: 20000, replications: 1}}",
                    police, change)
                .counts()
                .offered())
        .isCloseTo(cells, within(1L));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "period: 1, police: {rate: 1, burst: 1}",
        "period: 3, police: {period: 3, tolerance: 0}",
        "period: 100, train: 10, police: {rate: 0.2, mbs: 10}"
      })
  void aBucketCountsTheTurnsOfASlowPort(String keys) {
    assertThat(
            Runs.one(
                    "{switch: {type: 'output-buffered', ports: 1, inputRates: 0.4}, traffic: {type: 'cbr', phase: 0, %s}, run: {slots: 5000, replications: 2}}",
                    keys)
                .metric("policed")
                .mean())
        .isZero();
  }

  @Test
  void randomPhasesAreDrawnOftenAndBreakNoContract() {
    PointResult result =
        Runs.one(
            "{switch: {type: 'output-buffered', inputs: 2, outputs: 1}, traffic: {type: 'cbr', period: 4, police: {rate: 0.25, burst: 1, action: 'shape'}}, run: {slots: 2e4, replications: 40}}");
    assertThat(result.metric("senderDelay").mean()).isZero();
    Runs.assertCovers(result.metric("delay"), 0.125);
  }

  @Test
  void policersKeepAnOverloadFromTheSwitch() {
    PointResult result =
        Runs.one(
            "{switch: {type: 'output-buffered', inputs: 4, outputs: 1}, traffic: {type: 'bernoulli', load: 0.6, police: {rate: 0.25, burst: 3}}, run: {slots: 3e4}}");
    assertThat(result.status()).isEqualTo(Status.OK);
    assertThat(result.delayStatistics().get("max")).isLessThanOrEqualTo(11);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "police: {rate: 0.2} | needs exactly one of",
        "police: {rate: 0.2, period: 5, burst: 2} | give one of the two",
        "police: {rate: 0.2, burst: 0.5} | traffic.police.burst",
        "packet: 4, police: {rate: 0.2, burst: 3} | no packet could conform"
      })
  void mistakesAreNamed(String keys, String message) {
    assertThat(
            Runs.refusal(
                "{switch: {type: 'output-buffered', ports: 2}, traffic: {type: 'bernoulli', load: 0.1, %s}}",
                keys))
        .contains(message);
  }
}
