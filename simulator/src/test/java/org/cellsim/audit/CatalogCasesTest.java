package org.cellsim.audit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class CatalogCasesTest {
  /**
   * A new key that fails here needs a kind of value in {@link RandomValues}, or a scenario to start
   * from.
   */
  @Test
  void theAuditCanDrawEveryTypeAndKey() {
    Dice dice = new Dice(1);
    Set<String> drawn = new TreeSet<>();
    for (Feature feature : Feature.ALL) {
      // The starts take turns, so that one which can never have the feature does not use up all its
      // tries.
      for (int round = 0; round < 60 && !drawn.contains(feature.name()); round++) {
        if (CatalogCases.STARTS.stream()
            .map(CatalogCases::start)
            .anyMatch(
                start ->
                    CatalogCases.suits(start, feature)
                        && CatalogCases.with(start, feature, dice, 5).isPresent())) {
          drawn.add(feature.name());
        }
      }
    }
    assertThat(
            Feature.ALL.stream()
                .map(Feature::name)
                .distinct()
                .filter(name -> !drawn.contains(name)))
        .isEmpty();
    assertThat(drawn)
        .contains("switch:voq.speedup", "pause:.headroom", "network:fat-tree", "packet:table.rows");
  }
}
