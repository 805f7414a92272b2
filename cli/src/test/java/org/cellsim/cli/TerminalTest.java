package org.cellsim.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cellsim.cli.view.Digits;
import org.cellsim.cli.view.Labels;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables fit a terminal, and reports speak in words. */
class TerminalTest {
  @TempDir Path folder;

  private Path scenario(String traffic, String more) throws IOException {
    return Files.writeString(
        folder.resolve("s.json"),
        "{switch: {type: 'output-buffered', ports: 2, buffer: 12}, traffic: {"
            + traffic
            + "}, run: {slots: 4000}"
            + more
            + "}");
  }

  private Path sweep() throws IOException {
    return scenario("type: 'bernoulli', packet: 3", ", sweep: {'traffic.load': [0.02, 0.5, 0.9]}");
  }

  @Test
  void aSweepWithPacketsFitsAndTheFlagShowsTheRest() throws IOException {
    String narrow = Call.of("validate", sweep()).expecting(0).out();
    assertThat(narrow.lines()).allMatch(line -> line.length() <= 100);
    assertThat(narrow).contains("packetLoss", "left out of one table or more: occupancy", "--wide");
    assertThat(Call.of("run", sweep(), "--wide").expecting(0).out())
        .containsPattern("loss +delay.*throughput.*occupancy.*packetLoss.*packetDelay.*goodput")
        .doesNotContain("--wide");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "227.030387 | 0.0000011 | 227.03 ± 0.01",
        "0.994826 | 0.000023 | 0.99483 ± 0.00003",
        "1.69612 | 0.0107 | 1.696 ± 0.011",
        "1234567 | 2 | 1234600 ± 100"
      })
  void anEstimateHasAtMostFiveDigits(double mean, double half, String text) {
    assertThat(Digits.of(mean, mean - half, mean + half)).isEqualTo(text);
  }

  @Test
  void aShortRunIsShownSlotBySlot() throws IOException {
    Path trains = scenario("type: 'cbr', period: 4, phase: 0, outputs: [1]", "");
    assertThat(Call.of("run", trains, "--slot-by-slot", 3).expecting(0).out())
        .containsPattern(
            "0 +(0>1 1>1|1>1 0>1) +[01]>1\\(0\\) +- +0 1\n +1 +- +[01]>1\\(1\\) +- +0 0\n +2 +- +- +- +0 0\n");
    assertThat(Call.of("run", sweep(), "--slot-by-slot", 3).expecting(2).err())
        .contains("needs one point");
  }

  @Test
  void aReportShowsEveryPointOfAShortSweepAndTheBoundWhereNothingWasLost() throws IOException {
    Call.of("run", sweep(), "--out", folder.resolve("out")).expecting(0);
    String report = Files.readString(folder.resolve("out/report.html"));
    assertThat(report.substring(0, report.indexOf("<h2>")))
        .contains("<th>Load</th>", "<th>Packet loss</th>", ">0.02<", ">0.5<", ">0.9<")
        .doesNotContain("packetLoss", "traffic.load");
    assertThat(report).contains("none seen: upper bound");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "switch.policy.alpha | Policy alpha",
        "traffic[1].load | Load of traffic 1",
        "classes[0].packetDelay.p99.9 | Packet delay of class 0, p99.9",
        "outputs[2].loss | Loss of output 2",
        "switch.type | Switch type",
        "lastCopyDelay (slots) | Last copy delay (slots)"
      })
  void fieldsHaveLabelsInWords(String field, String label) {
    assertThat(Labels.of(field)).isEqualTo(label);
  }
}
