package org.cellsim.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What a released version wrote opens in this one. The files under stored/ are never regenerated.
 */
class StoredFilesTest {
  @TempDir Path folder;

  private JsonNode stored;

  private Call resume(String name) throws IOException {
    for (String file : List.of("results.json", "run.journal")) {
      Files.copy(Path.of("src/test/resources/stored/format-1", name, file), folder.resolve(file));
    }
    stored = new ObjectMapper().readTree(folder.resolve("results.json").toFile());
    return Call.of(
            "run", folder.resolve("results.json"), "--out", folder, "--resume", "--format", "json")
        .expecting(0);
  }

  @Test
  void aFormatOneRareRunIsDoneAgainByThisMethod() throws IOException {
    Call call = resume("rare");
    assertThat(call.err()).contains("had to be done again", "another rare-event method");
    assertThat(call.json().at("/points/0/metrics/loss/mean").doubleValue())
        .isBetween(
            stored.at("/points/0/metrics/loss/low").doubleValue(),
            stored.at("/points/0/metrics/loss/high").doubleValue());
  }

  @Test
  void aFormatOneFolderResumesToItsOwnResults() throws IOException {
    Call call = resume("plain");
    assertThat(call.err()).contains("3 replications came from the journal");
    // Run afresh too: if a change alters what a seed gives, it must raise the version of the
    // streams.
    for (JsonNode now :
        List.of(
            call.json(),
            Call.of("run", folder.resolve("results.json"), "--format", "json").json())) {
      stored
          .at("/points/0")
          .forEachEntry(
              (field, value) ->
                  assertThat(withoutUtilization(now.at("/points/0/" + field)))
                      .as(field)
                      .isEqualTo(withoutUtilization(value)));
    }
  }

  @ParameterizedTest
  @CsvSource({"every-type, 16, 2", "touched, 2, 1", "trace, 0, 1"})
  void aFormatOneJournalIsReusedWhereThisVersionSimulatesTheSame(
      String name, int reused, int redone) throws IOException {
    Path stored = Path.of("src/test/resources/stored/format-1", name);
    byte[] journal = Files.readAllBytes(stored.resolve("run.journal"));
    Files.write(folder.resolve("run.journal"), journal);
    Path scenario = stored.resolve("scenario.json");
    Call call =
        Call.of("run", scenario, "--out", folder, "--resume", "--format", "json").expecting(0);
    assertThat(call.err()).contains("Resumed: " + reused + " replications");
    assertThat(
            call.err()
                .lines()
                .filter(line -> line.contains("1 point of the journal had to be done again")))
        .hasSize(redone);
    assertThat(call.json().get("points"))
        .isEqualTo(Call.of("run", scenario, "--format", "json").json().get("points"));
    assertThat(Files.readAllBytes(folder.resolve("run.journal"))).startsWith(journal);
    assertThat(Call.of("run", scenario, "--out", folder, "--resume").expecting(0).err())
        .doesNotContain("done again");
  }

  @ParameterizedTest
  @CsvSource({"units, 4, 0", "classes, 4, 0", "networks, 0, 3", "pause, 0, 2"})
  void aFolderWithTheLaterKeysOfFormatOneResumes(String name, int reused, int redone)
      throws IOException {
    Call call = resume("later-keys/" + name);
    assertThat(call.err()).contains("Resumed: " + reused + " replications");
    assertThat(call.err().contains("had to be done again")).isEqualTo(redone > 0);
    assertThat(call.json().get("scenario").toString()).isEqualTo(stored.get("scenario").toString());
    JsonNode afresh =
        Call.of(
                "run",
                Path.of("src/test/resources/stored/format-1/later-keys", name, "scenario.json"),
                "--format",
                "json")
            .json();
    // These journals have not counted the delays of packets.
    JsonNode resumed = call.json();
    Stream.of(resumed, afresh)
        .forEach(
            results ->
                results.findValues("percentiles").stream()
                    .filter(JsonNode::isObject)
                    .forEach(each -> ((ObjectNode) each).remove("packetDelay")));
    assertThat(resumed.get("points")).isEqualTo(afresh.get("points"));
    afresh.findValues("classes").stream()
        .flatMap(JsonNode::valueStream)
        .filter(JsonNode::isObject)
        .forEach(each -> ((ObjectNode) each).remove("percentiles"));
    // The points that are done again stand last.
    for (int at = 0; at < stored.get("points").size(); at++) {
      JsonNode now = afresh.get("points").get(at);
      boolean same = at < stored.get("points").size() - redone;
      stored
          .get("points")
          .get(at)
          .forEachEntry(
              (field, value) -> {
                assertThat(now.has(field)).as(field).isTrue();
                if (same && !field.equals("message")) {
                  assertThat(withoutIntervals(now.get(field)))
                      .as(field)
                      .isEqualTo(withoutIntervals(value));
                }
              });
    }
  }

  @Test
  void aJournalOfPacketsIsRunAgainOnlyIfPercentilesAreAskedFor() throws IOException {
    resume("later-keys/units");
    Call call =
        Call.of(
                "run",
                folder.resolve("results.json"),
                "--out",
                folder,
                "--resume",
                "--set",
                "run.percentiles=99",
                "--format",
                "json")
            .expecting(0);
    assertThat(call.err()).contains("2 points of the journal had to be done again", "percentiles");
    assertThat(call.json().at("/points/0/percentiles/packetDelay/99/mean").doubleValue())
        .isPositive();
  }

  /**
   * The replications are the same, but a later version may allow for more that they can have
   * missed.
   */
  private static String withoutIntervals(JsonNode value) {
    return withoutUtilization(value).replaceAll(",\"(low|high)\":(\\[[^]]*]|[^,}]+)", "");
  }

  /** The stored results are older than that metric. */
  private static String withoutUtilization(JsonNode value) {
    return value.toString().replaceAll(",\"utilization\":[{][^}]*}", "");
  }
}
