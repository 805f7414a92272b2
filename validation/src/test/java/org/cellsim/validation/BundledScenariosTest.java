package org.cellsim.validation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.junit.jupiter.api.Test;

class BundledScenariosTest {
  @Test
  void theyExerciseEveryModel() throws IOException {
    Set<String> used = new TreeSet<>();
    try (Stream<Path> files = Files.list(Path.of("../scenarios/validation"))) {
      files
          .flatMap(file -> Analysis.of(Scenario.load(file)).stream())
          .forEach(point -> point.models().forEach(model -> used.add(model.name())));
    }
    // Little's law needs a run, so it is a check and never part of an analysis.
    Scenario plain =
        Scenario.load(Path.of("../scenarios/validation/fifo-unequal.json")).with("run.slots", 1000);
    Validation.of(plain, new Simulation().run(plain))
        .checks()
        .forEach(check -> used.add(check.model()));
    assertThat(used).containsExactlyInAnyOrderElementsOf(Analysis.catalog().keySet());
  }

  @Test
  void theManualDescribesEveryModel() throws IOException {
    assertThat(Files.readString(Path.of("../docs/models.md")))
        .contains(Analysis.catalog().keySet().stream().map(name -> "`" + name + "`").toList());
  }
}
