package org.cellsim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.cellsim.error.InputException;
import org.cellsim.internal.Internals;
import org.cellsim.internal.run.journal.Journal;
import org.cellsim.result.Results;
import org.cellsim.spi.BufferPolicy;
import org.cellsim.spi.Extensions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResumeTest {
  private static final Scenario SCENARIO =
      Scenario.parse(
          "{switch: {type: 'output-buffered', ports: 2, buffer: 3}, traffic: {type: 'bernoulli'}, run: {slots: 200, replications: 3}, sweep: {'traffic.load': [0.5, 0.9]}}");

  @TempDir Path folder;

  private Path journal() {
    return folder.resolve(Journal.FILE_NAME);
  }

  /**
   * Resumes, checks the result against a fresh run, and returns how many replications were reused.
   */
  private long resume(Scenario scenario) {
    try (Journal journal =
        Journal.open(folder, Internals.study(scenario), List.of(), Journal.Mode.RESUME)) {
      assertThat(Runs.points(Internals.run(new Simulation().threads(1), scenario, journal)))
          .isEqualTo(Runs.points(new Simulation().run(scenario)));
      return journal.reused();
    }
  }

  @Test
  void moreReplicationsAndSweepValuesReuseWhatIsThere() {
    assertThat(resume(SCENARIO.with("run.replications", 1))).isZero();
    assertThat(resume(SCENARIO)).isEqualTo(2);
    assertThat(resume(SCENARIO.with("run.replications", 5))).isEqualTo(6);
    assertThat(resume(SCENARIO.with("sweep.traffic.load", List.of(0.1, 0.9, 0.5)))).isEqualTo(6);
    assertThat(resume(SCENARIO.with("run.precision", 0.2))).isGreaterThanOrEqualTo(10);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{type: 'flows', size: 9, load: 0.3, rtt: 5, transport: 'newreno'}",
        "{type: 'bernoulli', load: 0.3, fanout: 2, police: {rate: 0.4, burst: 2, action: 'shape'}}"
      })
  void flowsAndMulticastResumeToo(String traffic) {
    Scenario scenario =
        Scenario.parse(
            "{switch: {type: 'output-buffered', ports: 2, buffer: 3}, traffic: "
                + traffic
                + ", run: {slots: 400, sample: 100, replications: 2}}");
    resume(scenario);
    assertThat(resume(scenario.with("run.replications", 3))).isEqualTo(2);
  }

  @Test
  void rareEventsResumeToo() {
    Scenario rare = SCENARIO.with("run.method", "rare-event");
    resume(rare);
    assertThat(resume(rare)).isEqualTo(6);
  }

  /**
   * It tries every byte near the record's two ends, where the length and the checksum are, and
   * every seventh between.
   */
  @Test
  @Tag("slow")
  void aLastRecordCutAtAnyByteIsDropped() throws IOException {
    Scenario one = SCENARIO.point(0);
    resume(one.with("run.replications", 2));
    long start = Files.size(journal());
    resume(one);
    byte[] whole = Files.readAllBytes(journal());
    for (int length = (int) start;
        length < whole.length;
        length += Math.min(length - start, whole.length - length) < 64 ? 1 : 7) {
      Files.write(journal(), Arrays.copyOf(whole, length));
      assertThat(resume(one)).isEqualTo(2);
    }
    Files.write(
        journal(), Arrays.copyOf(Arrays.copyOf(whole, whole.length - 9), whole.length + 99));
    assertThat(resume(one)).isEqualTo(2);
    assertThat(journal()).hasBinaryContent(whole);
  }

  private void assertRefused(Scenario scenario, String reason) throws IOException {
    byte[] before = Files.readAllBytes(journal());
    assertThatThrownBy(() -> new Simulation().resume(scenario, folder))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
    assertThat(journal()).hasBinaryContent(before);
  }

  @Test
  void anotherScenarioOrSeedIsRefused() throws IOException {
    resume(SCENARIO);
    assertRefused(SCENARIO.with("run.seed", 2), "run.seed was 1, and is now 2");
    assertRefused(SCENARIO.with("switch.buffer", 4), "switch.buffer was 3, and is now 4");
  }

  @Test
  void aChangedTraceIsRefused() throws IOException {
    Path trace = Files.writeString(folder.resolve("t.csv"), "slot,input,output\n4,0,0\n");
    String json = "{switch: {type: 'unbuffered', ports: 2}, traffic: " + Runs.traceOf(trace) + "}";
    resume(Scenario.parse(json));
    Files.writeString(trace, "slot,input,output\n4,0,1\n");
    assertRefused(Scenario.parse(json), "the trace file has changed");
  }

  @Test
  void damageAndOtherFilesAreRefused() throws IOException {
    resume(SCENARIO);
    byte[] bytes = Files.readAllBytes(journal());
    bytes[bytes.length / 2] ^= 1;
    Files.write(journal(), bytes);
    assertRefused(SCENARIO, "is damaged at byte");
    Files.writeString(journal(), "My own notes, under an unlucky name.");
    assertRefused(SCENARIO, "is not a journal");
  }

  @Test
  void aTornFrameThatZerosFollowIsDropped() throws IOException {
    Scenario one = SCENARIO.point(0);
    resume(one.with("run.replications", 2));
    int last = (int) Files.size(journal());
    resume(one);
    byte[] whole = Files.readAllBytes(journal());
    for (int start : new int[] {0, last}) {
      for (int kept = 0; kept <= 14; kept++) {
        Files.write(journal(), Arrays.copyOf(Arrays.copyOf(whole, start + kept), start + 4096));
        assertThat(resume(one)).isEqualTo(start == 0 ? 0 : 2);
      }
    }
  }

  @Test
  void anInterruptDuringAResumeGivesPartialResults() {
    resume(SCENARIO);
    Results results =
        new Simulation()
            .threads(1)
            .onProgress(share -> Thread.currentThread().interrupt())
            .resume(SCENARIO, folder);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(results.partial()).isTrue();
    Thread.currentThread().interrupt();
    results = new Simulation().resume(SCENARIO, folder);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(results.partial()).isTrue();
    assertThat(resume(SCENARIO)).isEqualTo(6);
  }

  private static Scenario withLimit(int limit) {
    return withPolicy(
        () ->
            (output, buffer) ->
                buffer.length(output) < limit ? BufferPolicy.ADMIT : BufferPolicy.DROP);
  }

  private static Scenario withPolicy(Supplier<BufferPolicy> policy) {
    return Scenario.parse(
        "{switch: {type: 'shared-buffer', ports: 2, buffer: 999, policy: 'mine'}, traffic: {type: 'bernoulli', load: 0.6}, run: {slots: 900, replications: 3}}",
        Extensions.none().withPolicy("mine", policy));
  }

  @Test
  void replicationsAreReusedOnlyWhileTheUsersCodeIsTheSame() {
    assertThat(resume(withLimit(500))).isZero();
    assertThat(resume(withLimit(500))).isEqualTo(3);
    // No short run can tell these two limits apart.
    assertThat(resume(withLimit(501))).isZero();
    assertThat(resume(withPolicy(() -> (output, buffer) -> BufferPolicy.ADMIT))).isZero();
    assertThat(
            new Simulation()
                .resume(withPolicy(() -> (output, buffer) -> BufferPolicy.DROP), folder)
                .notes())
        .singleElement()
        .asString()
        .contains("1 point", "your own components");
  }

  @Test
  void aSourceThatTakesTheTableOfAnotherIsRunAgain() throws IOException {
    String small = Runs.quoted(Files.writeString(folder.resolve("a.txt"), "1 0.5\n2 1\n"));
    String large = Runs.quoted(Files.writeString(folder.resolve("b.txt"), "4 0.5\n8 1\n"));
    for (String third : List.of(small, large)) {
      assertThat(
              resume(
                  Scenario.parse(
                      "{switch: {type: 'output-buffered', ports: 3}, traffic: %s, run: {slots: 2000}}"
                          .formatted(
                              Stream.of(small, large, third)
                                  .map(
                                      "{type: 'bernoulli', sources: 1, load: 0.3, packet: {type: 'table', file: %s}}"
                                          ::formatted)
                                  .toList()))))
          .isZero();
    }
  }
}
