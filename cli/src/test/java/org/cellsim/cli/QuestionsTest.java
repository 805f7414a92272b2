package org.cellsim.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every question gets an answer, or word of how far it has come. */
class QuestionsTest {
  private static final String ADMISSION =
      "{switch: {type: 'output-buffered', inputs: 30, outputs: 1, buffer: 20}, traffic: {type: 'on-off', period: 20, meanOn: 400, meanOff: 1600}}";

  @TempDir Path folder;

  private Path file(String json) throws IOException {
    return Files.writeString(folder.resolve("question.json"), json);
  }

  private Object[] search(String format) throws IOException {
    return new Object[] {
      "dimension",
      file(Call.SMALL),
      "--vary",
      "switch.buffer",
      "--loss",
      "8.5e-4",
      "--method",
      "simulation",
      "--format",
      format
    };
  }

  @Test
  void aFormulaAnswersAloneAndIsNamed() throws IOException {
    JsonNode answer =
        Call.of(
                "dimension",
                file(ADMISSION),
                "--vary",
                "switch.inputs",
                "--loss",
                "1e-9",
                "--method",
                "formula",
                "--set",
                "run.maxSeconds=4",
                "--format",
                "json")
            .expecting(0)
            .json();
    assertThat(answer.get("value").intValue()).isEqualTo(36);
    assertThat(answer.get("method").asText()).isEqualTo("approximation: fluid");
    assertThat(
            Call.of(
                    "dimension",
                    "leaf-spine",
                    "--vary",
                    "traffic.load",
                    "--metric",
                    "delay.p99",
                    "--at-most",
                    "9",
                    "--method",
                    "formula")
                .expecting(2)
                .err())
        .contains("needs a model");
  }

  @Test
  void aSimulatedSearchPrintsEachBracket() throws IOException {
    Call call = Call.of(search("table")).expecting(0);
    assertThat(call.err())
        .contains(
            "the search started from 13, the answer of the model batch-fifo",
            "the answer lies between 12 and 13");
    assertThat(call.out()).contains("switch.buffer = 13", "Method: simulation");
  }

  @Test
  void anExactAnswerIsConfirmed() throws IOException {
    assertThat(
            Call.of(
                    "dimension",
                    file(Call.SMALL),
                    "--vary",
                    "switch.buffer",
                    "--metric",
                    "throughput",
                    "--at-least",
                    "0.799")
                .expecting(0)
                .out())
        .contains("Method: exact: batch-fifo", "which agrees with the model");
    assertThat(
            Call.of(
                    "dimension",
                    file(Call.SMALL),
                    "--vary",
                    "switch.buffer",
                    "--metric",
                    "throughput",
                    "--at-most",
                    "0.7")
                .expecting(2)
                .err())
        .contains("use --at-least");
  }

  @Test
  void aSimulationThatCouldNotTestTheModelIsNotSaidToAgree() throws IOException {
    Path queue =
        file(
            "{queue: {interarrival: {type: 'exponential', mean: 1}, service: {type: 'deterministic', mean: 0.8}, capacity: 5}}");
    assertThat(
            Call.of("dimension", queue, "--vary", "queue.capacity", "--loss", "1e-9")
                .expecting(0)
                .out()
                .replaceAll("\\s+", " "))
        .contains("too few to check that")
        .doesNotContain("agrees");
  }

  /** Runs a command, and presses Ctrl-C once it has said some words. */
  private static Call stoppedAt(String cue, Object... words) {
    String[] args = Arrays.stream(words).map(String::valueOf).toArray(String[]::new);
    List<Terminal> terminal = new ArrayList<>();
    StringWriter out = new StringWriter();
    StringWriter err =
        new StringWriter() {
          @Override
          public void flush() {
            if (toString().contains(cue)) {
              terminal.get(0).stop();
            }
          }
        };
    terminal.add(new Terminal(out, err, List.of(args), false));
    return new Call(Main.execute(terminal.get(0), args), out.toString(), err.toString());
  }

  @Test
  void aStoppedSearchGivesWhatItHas() throws IOException {
    JsonNode answer = stoppedAt("meets the target", search("json")).expecting(3).json();
    assertThat(answer.get("partial").booleanValue()).isTrue();
    assertThat(answer.get("value").intValue()).isEqualTo(13);
    assertThat(answer.get("message").asText()).contains("stopped", "the answer is at most 13");
  }

  @Test
  void aStoppedSweepMarksThePointsThatWereNotBegun() throws IOException {
    Object[] sweep =
        Stream.concat(
                Stream.of(search("json")), Stream.of("--set", "sweep.traffic.load=[0.1, 0.05]"))
            .toArray();
    assertThat(stoppedAt("meets the target", sweep).expecting(3).json().findValuesAsText("partial"))
        .containsExactly("true", "true");
  }

  @Test
  void stoppedFiguresKeepThoseThatAreDone() {
    Call call =
        stoppedAt("[1/3]", "figures", "pitts-7.9", "mm1", "mg1", "--quick", "--out", folder)
            .expecting(3);
    assertThat(call.err()).contains("the last figure is partial, and 1 more were not begun");
    assertThat(folder.toFile().list())
        .contains("index.html", "pitts-7.9.svg", "mm1.partial.csv")
        .doesNotContain("mm1.csv");
  }

  @Test
  void longWorkSaysWhatItDoesWithoutATerminal() {
    StringWriter err = new StringWriter();
    try (Progress progress =
        new Progress(
            new Terminal(new StringWriter(), err, List.of(), false), "study", "simulating")) {
      progress.show(1);
      progress.show(5);
      progress.accept(0.25);
      progress.show(6);
      progress.show(20);
    }
    assertThat(err.toString().lines())
        .containsExactly(
            "study: 5 s so far (simulating)", "study: 25% done, about 60 s left (simulating)");
  }

  @Test
  void pairingNarrowsAnIntervalOnlyIfThePairsDiffer() throws IOException {
    JsonNode results =
        Call.of(
                "run",
                file(
                    "{switch: {type: 'voq', ports: 8}, traffic: {type: 'bernoulli', load: 0.3}, run: {slots: 10000, replications: 5}, sweep: {'switch.scheduler': ['islip', {type: 'islip', iterations: 8}, {type: 'islip', iterations: 1}]}}"),
                "--format",
                "json")
            .expecting(0)
            .json();
    double first = reach(results.at("/points/0/metrics/delay"));
    double last = reach(results.at("/points/2/metrics/delay"));
    // Eight iterations never acted otherwise in this run, which does not show that they cannot.
    assertThat(results.at("/comparisons/0/differences/delay/mean").doubleValue()).isZero();
    assertThat(reach(results.at("/comparisons/0/differences/delay"))).isGreaterThan(first);
    assertThat(reach(results.at("/comparisons/1/differences/delay")))
        .isPositive()
        .isLessThan(0.6 * Math.hypot(first, last));
  }

  private static double reach(JsonNode estimate) {
    return estimate.get("high").doubleValue() - estimate.get("mean").doubleValue();
  }

  @Test
  void aWrongLinkOrNetworkHidesNoOtherMistake() throws IOException {
    assertThat(
            Call.of(
                    "run",
                    file(
                        "{link: {rate: 'fast'}, switch: {type: 'shared-buffer', ports: 8, bufer: '16 MB'}, traffic: {type: 'bernoulli', load: 7}}"))
                .expecting(2)
                .err()
                .lines())
        .satisfiesExactly(
            line -> assertThat(line).contains("link.rate"),
            line -> assertThat(line).contains("switch.bufer"),
            line -> assertThat(line).contains("traffic.load is 7"));
    assertThat(
            Call.of(
                    "run",
                    file(
                        "{link: {rate: 'fast'}, switch: {type: 'shared-buffer', ports: 8, buffer: '16 MB'}, traffic: {type: 'on-off', peak: '2 Gb/s', meanOn: '1 s', load: 0.1}}"))
                .expecting(2)
                .err()
                .lines())
        .hasSize(1);
    assertThat(
            Call.of(
                    "run",
                    file(
                        "{network: {type: 'fat-tree', k: 3}, switch: 'output-buffered', traffic: {type: 'bernoulli', load: 7}}"))
                .expecting(2)
                .err()
                .lines())
        .hasSize(2);
  }

  @Test
  void fivePanelsShareOneAxisTitleAndEachHasTicks() throws IOException {
    Call.of(
            "figures",
            file(
                "{switch: 'output-buffered', traffic: 'bernoulli', run: {slots: 5000}, sweep: {'switch.ports': [2, 3, 4, 5, 6], 'traffic.load': [0.2, 0.4, 0.7]}, plot: {y: 'throughput', max: 10, panels: 'switch.ports', models: 'none'}}"),
            "--out",
            folder)
        .expecting(0);
    List<String> texts =
        Pattern.compile(">([^<>]+)</text")
            .matcher(Files.readString(folder.resolve("question.svg")))
            .results()
            .map(found -> found.group(1))
            .toList();
    assertThat(texts).containsOnlyOnce("Load (cells per slot per input)", "ports 2", "ports 6");
    assertThat(texts).filteredOn(text -> text.matches("0\\.[246]")).hasSize(15);
  }

  @Test
  void anExpectedPercentileIsChecked() throws IOException {
    String json =
        "{switch: {type: 'output-buffered', inputs: 2, outputs: 1}, traffic: {type: 'bernoulli', load: 0.45}, run: {slots: 1e5}, expect: {metric: 'delay.p99', value: %d}}";
    assertThat(Call.of("validate", file(json.formatted(11))).expecting(0).out())
        .containsPattern("expect +exact +delay.p99 +11 .*agrees");
    Call.of("validate", file(json.formatted(15))).expecting(1);
  }

  @Test
  void sourcesAreCountedOrListedButNotBoth() throws IOException {
    String json =
        "{switch: {type: 'output-buffered', inputs: 4, outputs: 1}, traffic: [{type: 'bernoulli', load: 0.1, sources: 3}, {type: 'bernoulli', load: 0.2, %s}], run: {slots: 1000}}";
    assertThat(Call.of("run", file(json.formatted("sources: 2"))).expecting(2).err())
        .contains("traffic[1].sources is 2, but that makes 5 sources, and there are 4 inputs");
    assertThat(Call.of("run", file(json.formatted("sources: 1, inputs: [0]"))).expecting(2).err())
        .contains("give one of the two");
    assertThat(
            Call.of("run", file(json.formatted("sources: 0")), "--format", "json")
                .expecting(0)
                .json()
                .at("/points/0/inputs/3/throughput/high")
                .asDouble(-1))
        .isZero();
  }
}
