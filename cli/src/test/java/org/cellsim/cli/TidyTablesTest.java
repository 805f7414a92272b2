package org.cellsim.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TidyTablesTest {
  @TempDir Path folder;

  private Call run(String command, String... more) {
    return Call.of(
            Stream.concat(
                    Stream.of(
                        command,
                        "hot-spot",
                        "--set",
                        "run.slots=400",
                        "--set",
                        "sweep.traffic.load=[0.5, 0.6]",
                        "--out",
                        folder,
                        "--force",
                        "--format",
                        "json"),
                    Stream.of(more))
                .toArray())
        .expecting(0);
  }

  private List<String> lines(String name) throws IOException {
    return Files.readAllLines(folder.resolve(name));
  }

  @Test
  void eachRowIsOneObservationOfTheResults() throws IOException {
    JsonNode second =
        run("validate", "--set", "run.flows=true", "--set", "run.sample=100")
            .json()
            .at("/points/1");
    assertThat(lines("ports.csv"))
        .hasSize(1 + 2 * 8 * 5)
        .startsWith("point,traffic.load,status,side,port,metric,mean,low,high")
        .anyMatch(
            row ->
                row.matches(
                    "1,0.6,\\w+,output,3,delay,"
                        + second.at("/outputs/3/delay/mean").doubleValue()
                        + ",.*"));
    assertThat(lines("flows.csv")).hasSize(1 + 2 * 16 * 4);
    assertThat(lines("series.csv")).filteredOn(row -> row.contains(",held,")).hasSize(2 * 4 * 4);
    assertThat(lines("distributions.csv"))
        .filteredOn(row -> row.matches("1,.*,delay,.*"))
        .hasSize(second.at("/distributions/delay").size());
    assertThat(lines("checks.csv"))
        .filteredOn(row -> row.startsWith("1,"))
        .hasSize(second.get("checks").size());
  }

  @Test
  void oldTablesGoAndAUsersFileStays() throws IOException {
    run("validate");
    Files.writeString(folder.resolve("flows.csv"), "source,destination,rate\n");
    assertThat(run("run", "--set", "run.flows=true").err())
        .contains("flows.csv is not a table of results");
    assertThat(lines("flows.csv")).containsExactly("source,destination,rate");
    assertThat(folder.resolve("checks.csv")).doesNotExist();
  }

  @Test
  void flowsReachTheTerminal() {
    assertThat(
            Call.of("run", "hot-spot", "--set", "run={slots: 400, flows: true}").expecting(0).out())
        .contains("3 to 0");
  }

  @Test
  void pairedDifferencesHaveATable() throws IOException {
    JsonNode pair =
        run(
                "run",
                "--set",
                "sweep.switch.policy=[\"complete-sharing\", \"longest-queue-drop\"]",
                "--set",
                "run.slots=1e4")
            .json()
            .at("/comparisons/0");
    assertThat(lines("differences.csv"))
        .anyMatch(
            row ->
                row.matches(
                    pair.get("point")
                        + ",.*,"
                        + pair.get("baseline")
                        + ",delay,"
                        + pair.at("/differences/delay/mean").doubleValue()
                        + ",.*"));
  }
}
