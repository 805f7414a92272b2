package org.cellsim.worked;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.cellsim.Runs;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.result.PointResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Ports of several rates, stored packets and framing, worked by hand. */
class WorkedRatesTest {
  /** A slot is 1 microsecond, and a byte takes 10 nanoseconds. */
  private static final String FRAMED = "link: {rate: '800 Mb/s', cell: 100, framing: 25}, ";

  @TempDir Path folder;

  private String packets(String rows) throws IOException {
    return Runs.traceOf(
        Files.writeString(
            folder.resolve("packets.csv"), "slot,input,output,length\n" + rows.replace(' ', '\n')));
  }

  private static List<String> departures(String json, Object... values) throws IOException {
    return Runs.cells(Scenario.parse(String.format(Locale.ROOT, json, values))).stream()
        .map(row -> row[3])
        .toList();
  }

  /** A share of 0.4 has its turns in slots 2, 4, 7 and 9. */
  @Test
  void aSlowOutputSendsOnlyInItsTurns() throws IOException {
    assertThat(
            departures(
                "{switch: {type: 'output-buffered', ports: 1, outputRates: 0.4}, traffic: %s}",
                Runs.trace(folder, "0,0,0 1,0,0 2,0,0 3,0,0")))
        .containsExactly("2", "4", "7", "9");
  }

  @Test
  void aSlowInputBringsThePacketsOfATraceInItsTurns() throws IOException {
    assertThat(
            departures(
                "{switch: {type: 'output-buffered', ports: 1, inputRates: 0.4}, traffic: %s}",
                packets("0,0,0,3 1,0,0,1")))
        .containsExactly("2", "4", "7", "9");
  }

  /**
   * The short packet is complete in slot 2 and the long one in slot 3, when the output is still
   * busy.
   */
  @Test
  void storedPacketsLeaveOneAtATimeInTheOrderOfTheirCompletion() throws IOException {
    PointResult result =
        Runs.one(
            "{switch: {type: 'output-buffered', ports: 2, forwarding: 'store-and-forward'}, traffic: %s}",
            packets("0,0,0,4 1,1,0,2"));
    assertThat(result.inputs().stream().map(input -> input.metric("packetDelay").mean()))
        .containsExactly(7.0, 3.0 - 1);
  }

  /** A cell of class 0 comes in slot 5, while the stored packet leaves in slots 3 to 6. */
  @Test
  void aHigherClassWaitsForAPacketThatHasBegun() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("classes.csv"),
            "slot,input,output,length,class\n0,0,0,4,1\n5,1,0,1,0\n");
    PointResult result =
        Runs.one(
            "{switch: {type: 'shared-buffer', ports: 2, forwarding: 'store-and-forward', service: 'strict-priority'}, traffic: %s}",
            Runs.traceOf(file));
    assertThat(result.classes().get(0).metric("delay").mean()).isEqualTo(7 - 5);
  }

  /**
   * A packet of 101 B takes two cells and 1.26 slots, and one of 25 B takes one cell and half a
   * slot.
   */
  @ParameterizedTest
  @CsvSource({"101, 2, 1.26", "25, 1, 0.5", "200, 2, 2.25"})
  void smallPacketsFillABufferFasterThanALine(int bytes, int cells, double slots) {
    PointResult result =
        Runs.one(
            "{"
                + FRAMED
                + "switch: {type: 'output-buffered', ports: 1}, traffic: {type: 'cbr', load: 1, phase: 0, packet: '%d B'},"
                + " events: [{at: 0, stop: 0}], run: {slots: 6300, replications: 2}}",
            bytes);
    assertThat(result.counts().backlogEnd()).isEqualTo(2 * Math.round(6300 / slots) * cells);
  }

  /**
   * The pool has 12 - 2 cells, so alpha 1 is reached at 5. Slots 5 and 6 still send, into the
   * headroom.
   */
  @ParameterizedTest
  @CsvSource({"2, 0", "1, 1"})
  void aDynamicThresholdPausesAtItsShareOfThePool(int headroom, int lost) throws IOException {
    PointResult result = held("alpha: 1, delay: 2, headroom: " + headroom, 10 + headroom);
    assertThat(result.counts().dropped()).isEqualTo(lost);
    assertThat(result.pauses()).isEqualTo(1);
  }

  /**
   * Five cells are held from slot 4. The input goes on with 4 of them left, or under an offset of 5
   * with 2.
   */
  @ParameterizedTest
  @CsvSource({"0, 21", "5, 23"})
  void anOffsetKeepsAnInputPausedForLonger(int offset, String goesOn) throws IOException {
    assertThat(
            Runs.cells(Scenario.parse(heldScenario("alpha: 1, offset: " + offset, 10))).get(5)[0])
        .isEqualTo(goesOn);
  }

  /** Each of two inputs sends two more cells after its pause. */
  @ParameterizedTest
  @CsvSource({"4, 0", "3, 1"})
  void aSharedHeadroomServesAllInputs(int headroom, int lost) {
    PointResult result =
        Runs.one(
            "{switch: {type: 'shared-buffer', inputs: 2, outputs: 1, buffer: %d, pause: {alpha: 1, delay: 2, sharedHeadroom: %d}},"
                + " traffic: {type: 'cbr', period: 1, phase: 0}, events: [{at: 0, stop: 0}], run: {slots: 50, replications: 1}}",
            12 + headroom, headroom);
    assertThat(result.counts().dropped()).isEqualTo(lost);
  }

  private PointResult held(String pause, int buffer) throws IOException {
    return new Simulation().run(Scenario.parse(heldScenario(pause, buffer))).points().get(0);
  }

  /** Eight cells come for an output that is stopped until slot 20. */
  private String heldScenario(String pause, int buffer) throws IOException {
    return "{switch: {type: 'shared-buffer', ports: 1, buffer: "
        + buffer
        + ", pause: {"
        + pause
        + "}}, traffic: "
        + Runs.trace(folder, "0,0,0 1,0,0 2,0,0 3,0,0 4,0,0 5,0,0 6,0,0 7,0,0")
        + ", events: [{at: 0, stop: 0}, {at: 20, resume: 0}]}";
  }
}
