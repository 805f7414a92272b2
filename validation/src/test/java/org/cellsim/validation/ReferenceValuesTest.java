package org.cellsim.validation;

import static org.cellsim.validation.Fixtures.assertClose;
import static org.cellsim.validation.Fixtures.law;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.cellsim.Scenario;
import org.cellsim.validation.internal.math.Laws;
import org.cellsim.validation.result.Kind;
import org.cellsim.validation.result.ModelResult;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Values that were computed apart from this project. */
class ReferenceValuesTest {
  static List<JsonNode> cases() throws IOException {
    try (InputStream in = ReferenceValuesTest.class.getResourceAsStream("/reference-values.json")) {
      return new ObjectMapper().readTree(in).valueStream().toList();
    }
  }

  @ParameterizedTest(name = "case {index}")
  @MethodSource("cases")
  void matchToSixDigits(JsonNode reference) {
    String name = reference.get("model").asText();
    ModelResult model =
        Fixtures.analysis(Scenario.parse(reference.get("scenario").toString())).models().stream()
            .filter(
                result ->
                    name.equals("exact") ? result.kind() == Kind.EXACT : result.name().equals(name))
            .findFirst()
            .orElseThrow();
    reference
        .get("metrics")
        .forEachEntry(
            (metric, value) -> assertClose(model.metrics().get(metric), value.asDouble(), 1e-6));
    reference
        .path("occupancyAbove")
        .forEachEntry(
            (cells, value) ->
                assertClose(
                    Laws.atLeast(law(model, "occupancy"))[Integer.parseInt(cells) + 1],
                    value.asDouble(),
                    1e-6));
  }
}
