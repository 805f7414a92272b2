package org.cellsim.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellsim.cli.view.Digits;
import org.cellsim.error.SimulationException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandsTest {
  @TempDir Path folder;
  private Path small;

  @BeforeEach
  void writeScenario() throws IOException {
    small = Files.writeString(folder.resolve("small.json"), Call.SMALL);
  }

  @Test
  void runGivesTheFieldsOfTheContract() throws IOException {
    JsonNode results =
        Call.of("run", small, "--format", "json", "--seed", 5, "--set", "switch.buffer=4")
            .expecting(0)
            .json();
    assertThat(results.get("format").intValue()).isEqualTo(1);
    assertThat(results.at("/scenario/run/seed").intValue()).isEqualTo(5);
    assertThat(results.at("/scenario/traffic/pattern/type").asText()).isEqualTo("uniform");
    JsonNode point = results.at("/points/0");
    assertThat(point.get("status").asText()).isEqualTo("ok");
    assertThat(point.at("/distributions/occupancy")).hasSize(5);
    assertThat(point.get("inputs")).hasSize(8);
    for (String metric :
        List.of(
            "/metrics/loss",
            "/metrics/delay",
            "/metrics/throughput",
            "/metrics/occupancy",
            "/outputs/0/loss")) {
      assertThat(point.at(metric + "/mean").doubleValue())
          .isStrictlyBetween(
              point.at(metric + "/low").doubleValue(), point.at(metric + "/high").doubleValue());
    }
  }

  @Test
  void theTableBoundsAnUnseenLossAndNamesAnOverload() {
    assertThat(Call.of("run", small, "--set", "switch.buffer=99").expecting(0).out())
        .containsPattern("loss +< \\d")
        .contains("rare-event");
    assertThat(
            Call.of("run", small, "--set", "switch.buffer=infinite", "--set", "traffic.load=0.2")
                .expecting(0)
                .out())
        .contains("unstable", "output 0")
        .containsPattern("delay +- ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "run missing.json | no such file",
        "run hot-spt | did you mean \"hot-spot\"",
        "run hot-spot --set traffic.load=80 | traffic.load is 80",
        "run hot-spot --set load | path=value",
        "run hot-spot --threads 0 | --threads is 0",
        "run hot-spot --resume | needs --out",
        "run hot-spot --formt json | --format",
        "rnu | run",
        "dimension hot-spot --vary switch.buffer | one target",
        "run three-switches --log-cells x.csv | one point",
        "figures hot-spot --out x | no \"plot\"",
        "run hot-spot --plugin none.jar | no such file",
        "run hot-spot --cluster local | spark module"
      })
  void badInputExitsWithTwoAndNoStackTrace(String command, String message) {
    Call call = Call.of((Object[]) command.split(" ", -1)).expecting(2);
    assertThat(call.out()).isEmpty();
    assertThat(call.err()).contains(message).doesNotContain("\tat ");
  }

  @Test
  void aResultFileRepeatsItsRun() throws IOException {
    JsonNode first =
        Call.of(
                "run",
                small,
                "--set",
                "sweep.switch.buffer=[3, 5]",
                "--format",
                "json",
                "--out",
                folder.resolve("out"))
            .expecting(0)
            .json();
    assertThat(
            Call.of(
                    "run",
                    folder.resolve("out/results.json"),
                    "--format",
                    "json",
                    "--out",
                    folder.resolve("out"))
                .expecting(0)
                .json()
                .get("points"))
        .isEqualTo(first.get("points"));
    List<String> rows = Files.readAllLines(folder.resolve("out/results.csv"));
    assertThat(rows)
        .hasSize(3)
        .allMatch(row -> row.split(",", -1).length == rows.get(0).split(",", -1).length);
    assertThat(rows.get(0)).startsWith("switch.buffer,status,loss,loss_low,loss_high,delay");
  }

  @Test
  void anotherScenarioNeverSilentlyReplacesAResult() throws IOException {
    Path out = folder.resolve("out");
    Call.of("run", small, "--out", out).expecting(0);
    String before = Files.readString(out.resolve("results.json"));
    assertThat(Call.of("run", small, "--seed", 2, "--out", out).expecting(2).err())
        .contains("another scenario");
    assertThat(Call.of("run", small, "--seed", 2, "--out", out, "--resume").expecting(2).err())
        .contains("run.seed was 1");
    Call.of("analyze", small, "--out", out).expecting(2);
    assertThat(out.resolve("results.json")).hasContent(before);
    assertThat(
            Call.of("run", small, "--set", "run.replications=12", "--out", out, "--resume")
                .expecting(0)
                .err())
        .contains("10 replications came from the journal");
    assertThat(out.resolve("previous.results.json")).hasContent(before);
    Call.of("run", small, "--seed", 2, "--out", out, "--force").expecting(0);
  }

  @Test
  void anUnwritableFolderIsNoticedBeforeTheRun() {
    assertThat(
            Call.of("run", small, "--set", "run.slots=1e14", "--out", small.resolve("out"))
                .expecting(2)
                .err())
        .contains("cannot be written");
  }

  @Test
  void aFailedWriteHarmsNoEarlierFile() throws IOException {
    Map<String, Folder.Content> files = new LinkedHashMap<>();
    files.put("small.json", out -> out.write(1));
    files.put(
        "second",
        out -> {
          throw new IOException("No space left on device");
        });
    assertThatThrownBy(() -> Folder.write(folder, files))
        .isInstanceOf(SimulationException.class)
        .hasMessageContaining("No space left");
    assertThat(small).hasContent(Call.SMALL);
    assertThat(folder.toFile().list()).containsExactly("small.json");
  }

  @Test
  void analyzeShowsEveryModelOrWhyThereIsNone() throws IOException {
    JsonNode model =
        Call.of("analyze", small, "--format", "json").expecting(0).json().at("/points/0/models/0");
    assertThat(model.get("kind").asText()).isEqualTo("exact");
    assertThat(model.at("/metrics/loss").doubleValue())
        .isCloseTo(0.002775278608, withinPercentage(1e-4));
    assertThat(Call.of("analyze", "mixed-sources", "--set", "switch.outputs=2").expecting(0).out())
        .contains("No model applies", "batch-fifo");
  }

  @Test
  void aNoteThatDiffersBetweenPointsNamesItsPoint() throws IOException {
    Files.writeString(
        small,
        """
      {"queue": {"interarrival": {"type": "exponential", "rate": 1}, "service": {"type": "exponential", "mean": 1}, "servers": 2},
       "sweep": {"queue.interarrival.rate": [1, 1.5]}}""");
    // With two servers of load r each, Erlang's C is 2 r^2 / (1 + r).
    assertThat(Call.of("analyze", small).expecting(0).out())
        .containsPattern("rate 1 +mmc +Erlang C: a customer waits with probability 0.3333")
        .containsPattern("rate 1.5 +mmc +Erlang C: a customer waits with probability 0.6429");
  }

  @Test
  void pointsThatLackAModelForDifferentReasonsEachGetTheirs() throws IOException {
    Files.writeString(
        small,
        """
     {"switch": {"type": "input-buffered", "ports": 8}, "traffic": "saturated",
      "cases": [{"label": "ahead", "set": {"switch.window": 4}}, {"label": "fast", "set": {"switch.speedup": 1.5}}]}""");
    assertThat(Call.of("analyze", small).expecting(0).out())
        .containsSubsequence(
            "No model applies to ahead:", "window", "No model applies to fast:", "speedup")
        .doesNotContain("policer-chain");
  }

  @Test
  void withoutWaitingRoomTheWaitIsExactlyZero() throws IOException {
    JsonNode wait =
        Call.of(
                "run",
                "queue",
                "--set",
                "queue.capacity=1",
                "--set",
                "run.duration=2000",
                "--format",
                "json")
            .expecting(0)
            .json()
            .at("/points/0/metrics/wait");
    assertThat(wait.get("high").asText()).isEqualTo("0.0");
  }

  @Test
  void aWideTableOfChecksNamesEachPointOnceAboveItsRows() throws IOException {
    Files.writeString(
        small,
        """
      {"switch": {"type": "output-buffered", "ports": 16}, "traffic": {"type": "bernoulli", "load": 0.5},
       "run": {"slots": 2000}, "sweep": {"switch.type": ["output-buffered", "input-buffered"]}}""");
    String out = Call.of("validate", small).expecting(0).out();
    assertThat(out).containsOnlyOnce("[input-buffered]\n").doesNotContainPattern("±\\s{2}");
    assertThat(out.lines()).allMatch(line -> line.length() <= 100);
  }

  @Test
  void validateFailsOnAnExpectationFivePercentOff() throws IOException {
    Files.writeString(small, Call.SMALL.replace("20000", "1e6"));
    Call.of("validate", small, "--set", "expect=[{metric: 'delay', value: 2.626983}]").expecting(0);
    JsonNode checks =
        Call.of(
                "validate",
                small,
                "--set",
                "expect=[{metric: 'delay', value: 2.7583}]",
                "--format",
                "json")
            .expecting(1)
            .json()
            .at("/points/0/checks");
    assertThat(checks)
        .filteredOn(check -> check.get("verdict").asText().equals("disagrees"))
        .map(check -> check.get("model").asText())
        .containsExactly("expect");
  }

  @Test
  void validateTakesAFolder() throws IOException {
    Files.writeString(folder.resolve("other.json"), Call.SMALL.replace("10,", "4,"));
    assertThat(
            Call.of("validate", folder, "--format", "json", "--out", folder.resolve("out"))
                .expecting(0)
                .json())
        .hasSize(2);
    assertThat(folder.resolve("out/report.html")).content().contains("other/report.html");
    assertThat(folder.resolve("out/other/results.json")).exists();
  }

  @Test
  void dimensionAnswersOrSaysWhyNot() throws IOException {
    JsonNode answer =
        Call.of(
                "dimension",
                small,
                "--vary",
                "switch.buffer",
                "--loss",
                "1.6e-7",
                "--format",
                "json")
            .expecting(0)
            .json();
    assertThat(answer.get("value").toString()).isEqualTo("30");
    assertThat(answer.at("/fails/value").intValue()).isEqualTo(29);
    assertThat(
            Call.of(
                    "dimension",
                    small,
                    "--vary",
                    "switch.buffer",
                    "--loss",
                    "1e-3",
                    "--set",
                    "traffic.load=0.2")
                .expecting(1)
                .out())
        .contains("cannot be met");
    assertThat(
            Call.of("dimension", small, "--vary", "traffic.load", "--delay", 5, "--percentile", 99)
                .expecting(0)
                .out())
        .contains("traffic.load = 0.0", "p99");
  }

  /** Eight ports wait 7/8 p / (2 (1 - p)) slots, which is 2 at a load of 32/39 = 0.8205128. */
  @Test
  void theRoundedSidesOfAnExactAnswerStayOnTheirSides() throws IOException {
    Files.writeString(
        small,
        """
     {"switch": {"type": "output-buffered", "ports": 8}, "traffic": {"type": "bernoulli", "load": 0.5}}""");
    assertThat(
            Call.of(
                    "dimension",
                    small,
                    "--vary",
                    "traffic.load",
                    "--delay",
                    2,
                    "--method",
                    "formula")
                .expecting(0)
                .out())
        .contains("traffic.load = 0.820512\n")
        .containsPattern("0.820512 +just under 2 +meets")
        .containsPattern("0.820513 +just over 2 +fails");
  }

  @Test
  void initWritesAScenarioThatRunsAndNeverOverwrites() {
    Call.of("init", folder.resolve("mine.json")).expecting(0);
    Call.of("run", folder.resolve("mine.json"), "--set", "run.slots=100").expecting(0);
    Call.of("init", small).expecting(2);
  }

  @Test
  void aUsersTextStaysText() throws IOException {
    Files.writeString(
        small,
        Call.SMALL.replace(
            "'Small'",
            "'<script>x</script>', cases: [{label: '=1+1<b>&'}, {label: 'two'}], sweep: {'switch.buffer': [2, 3]}, plot: {caption: '<i>'}"));
    Call.of("run", small, "--out", folder.resolve("out")).expecting(0);
    Call.of("figures", small, "--out", folder.resolve("out")).expecting(0);
    Stream.of("report.html", "index.html", "small.svg")
        .forEach(
            file ->
                assertThat(folder.resolve("out/" + file))
                    .content(StandardCharsets.UTF_8)
                    .doesNotContain("<script>x", "<b>", "<i>")
                    .contains("=1+1&lt;b&gt;&amp;"));
    Stream.of("results.csv", "small.csv")
        .forEach(
            file ->
                assertThat(folder.resolve("out/" + file))
                    .content()
                    .contains("\n'=1+1")
                    .doesNotContain("\n=1"));
  }

  @Test
  void aFigureHasExactValuesBesideItsPointsAndApproximationsApart() throws IOException {
    Call.of("figures", "pitts-7.8", "--quick", "--out", folder).expecting(0);
    List<String> rows = Files.readAllLines(folder.resolve("pitts-7.8.csv"));
    assertThat(rows.get(0)).isEqualTo("series,x,analytic,simulated,low,high");
    assertThat(rows)
        .anyMatch(row -> row.matches("Poisson,30,8\\.117\\d*E-7(,[\\d.E-]+){3}"))
        .anyMatch(row -> row.matches("Poisson \\(tail-as-loss\\),10,[\\d.]+,,,"));
    assertThat(javax.imageio.ImageIO.read(folder.resolve("pitts-7.8.png").toFile()).getWidth())
        .isGreaterThan(2000);
    assertThat(folder.resolve("index.html")).content().contains("tail-as-loss is up to");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0.043123 | 0.04293 | 0.04332 | 0.04312 ± 0.00020",
        "6.30612 | 6.26 | 6.352 | 6.31 ± 0.05",
        "7.02e-14 | 6.4e-14 | 7.7e-14 | (7.0 ± 0.7)e-14",
        "0 | 0 | 3.62e-7 | < 3.7e-7",
        "2e-6 | 4e-7 | 9e-6 | 2e-6 [4e-7, 9e-6]",
        "5 | 5 | 5 | 5",
        "12345 | 11900 | 12790 | 12300 ± 500"
      })
  void anEstimateShowsOnlyTheDigitsThatItsIntervalSupports(
      double mean, double low, double high, String text) {
    assertThat(Digits.of(mean, low, high)).isEqualTo(text);
  }

  @Test
  void aRunThatEndsInItsWarmUpStillHasATable() {
    assertThat(
            Call.of("run", small, "--set", "run={slots: 1e3, warmup: 1e13, maxSeconds: 0.05}")
                .expecting(0)
                .out())
        .contains("imprecise");
  }
}
