package org.cellsim.internal.run.journal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cellsim.Runs;
import org.cellsim.Scenario;
import org.cellsim.internal.Internals;
import org.cellsim.internal.scenario.Point;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TraceRevisionsTest {

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "0,a,b,100,46 | speed: 1 | false",
        "0,a,b,100,46 | classBy: 'dscp' | true",
        "0,1,0,100,46 | speed: 1 | true",
        "1:00:00 PM,a,b,100,46 | speed: 1 | true"
      })
  void aRevisionKnowsWhichTracesAreReadOtherwise(
      String row, String keys, boolean otherwise, @TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(folder.resolve("t.csv"), "time,source,destination,length,dscp\n" + row);
    Scenario scenario =
        Scenario.parse(
            "{link: {rate: '1 Gb/s', cell: '125 B'}, switch: {type: 'output-buffered', ports: 2}, traffic: {type: 'trace', file: "
                + Runs.quoted(file)
                + ", "
                + keys
                + "}}");
    Point point = Internals.study(scenario).points().get(0);
    assertThat(Revisions.touching(point).anyMatch(change -> change.number() == 14))
        .isEqualTo(otherwise);
  }
}
