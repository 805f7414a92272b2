package org.cellsim.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands answer in the units that they were given, and suggest only what was meant. */
class WordingTest {
  private static final String QUEUE =
      "{queue: {interarrival: {type: 'deterministic', rate: %s}, service: {type: 'deterministic', mean: %s}},"
          + " run: {duration: 2, replications: 2}}";

  @TempDir Path folder;

  private Path queue(String rate, String service) throws IOException {
    return Files.writeString(folder.resolve("queue.json"), QUEUE.formatted(rate, service));
  }

  @Test
  void aQueueWithUnitsAnswersInThemAlsoWhenItsRunIsRepeated() throws IOException {
    Path out = folder.resolve("out");
    String table = Call.of("run", queue("'800/s'", "'1 ms'"), "--out", out).expecting(0).out();
    assertThat(table)
        .contains("of 2 s after")
        .containsPattern("throughput +800.* customers per second")
        .containsPattern("delay +1\\b.* ms")
        .doesNotContain("time unit");
    assertThat(out.resolve("report.html"))
        .content(StandardCharsets.UTF_8)
        .doesNotContain("time unit");
    assertThat(Call.of("run", out.resolve("results.json")).expecting(0).out())
        .containsPattern("delay +1\\b.* ms");
  }

  @Test
  void aSweptTimeIsShownWithItsUnit() throws IOException {
    assertThat(
            Call.of(
                    "run",
                    queue("800", "1"),
                    "--set",
                    "sweep.queue.service.mean=['500 us', '1 ms']",
                    "--wide")
                .expecting(0)
                .out())
        .contains("500 \u00b5s", "delay (ms)", "throughput (customers/second)");
  }

  @Test
  void aQueueWithoutUnitsIsNotGivenAny() throws IOException {
    assertThat(Call.of("run", queue("800", "0.001")).expecting(0).out())
        .contains("customers per time unit")
        .containsPattern("delay +0\\.001.* time units");
  }

  @Test
  void onlyAMisspeltOptionGetsASuggestion() {
    assertThat(Call.of("run", "hot-spot", "--thraeds=2").expecting(2).err())
        .contains("did you mean \"--threads\"?");
    assertThat(Call.of("run", "hot-spot", "--series").expecting(2).err())
        .contains("--series")
        .doesNotContain("--seed", "--set");
  }

  /**
   * The last of 40,000 cells that arrive in pairs waits 20,000 slots, which is beyond the delays
   * that are counted singly.
   */
  @Test
  void aLongDistributionIsDrawnAsItsWholeTail() throws IOException {
    Path trains =
        Files.writeString(
            folder.resolve("trains.json"),
            "{switch: {type: 'output-buffered', inputs: 2, outputs: 1}, traffic: {type: 'cbr', period: 50000, train: 20000, phase: 0}, run: {slots: 50000, replications: 2}}");
    Path out = folder.resolve("out");
    Call.of("run", trains, "--out", out).expecting(0);
    String report = Files.readString(out.resolve("report.html"));
    assertThat(report).contains("Delay tail").doesNotContain("Delay distribution");
    assertThat(report.substring(report.indexOf("Delay tail"), report.indexOf("Occupancy tail")))
        .containsPattern(">(20000|20,000)<");
  }
}
