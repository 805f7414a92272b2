package org.cellsim.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.cellsim.Runs;
import org.cellsim.result.PointResult;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Packets of one cell are counted as cells, with the same results as if each were followed. */
class SingleCellPacketsTest {
  static Stream<String> switches() {
    return Stream.of(
        "'output-buffered'",
        "'output-buffered', pause: {above: 2, delay: 3}",
        "'shared-buffer', policy: 'longest-queue-drop'",
        "'input-buffered'",
        "'voq'",
        "'load-balanced'");
  }

  @ParameterizedTest
  @MethodSource("switches")
  void theirMetricsAreThoseOfTheLedger(String fabric) {
    String json =
        "{switch: {type: %s, ports: 4, buffer: 3, discard: '%s'}, traffic: {type: '%s', load: 0.7, packet: 1%s}, run: {slots: 2000, warmup: 50, replications: 2}}";
    for (String source : List.of("bernoulli", "poisson")) {
      for (String classes : List.of("", ", classes: [0.2, 0.3, 0.5]")) {
        // This rule has no later cell to drop, but makes the switch follow every packet.
        assertThat(means(Runs.one(json, fabric, "cell", source, classes)))
            .as("%s%s", source, classes)
            .isEqualTo(means(Runs.one(json, fabric, "partial-packet", source, classes)))
            .allMatch(mean -> mean >= 0);
      }
    }
  }

  private static List<Double> means(PointResult result) {
    return Stream.of("packetLoss", "packetDelay", "goodput")
        .flatMap(
            name ->
                Stream.concat(
                    Stream.of(result.metric(name)),
                    Stream.of(result.inputs(), result.outputs(), result.classes())
                        .flatMap(List::stream)
                        .map(part -> part.metric(name))))
        .map(estimate -> estimate.mean())
        .toList();
  }
}
