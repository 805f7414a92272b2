package org.cellsim.internal.scenario;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.spec.Expectation;
import org.cellsim.internal.spec.SystemSpec;

/**
 * A checked scenario with all its points.
 *
 * @param resolved the scenario with every default filled in that all points share; it reads back as
 *     the same study
 * @param variants what each point sets
 * @param moved the paths along which points were added for expected values
 * @param unplaced the expected values that no point is for
 */
public record Study(
    Draft draft,
    Catalog catalog,
    List<Point> points,
    ObjectNode resolved,
    List<Sweep.Variant> variants,
    List<String> moved,
    List<Expectation> unplaced) {
  /** Returns the scenario's name, or else its file's. */
  public String name() {
    return resolved.has("name")
        ? resolved.get("name").asText()
        : draft.document().name().replaceAll(".*[/\\\\]", "");
  }

  public List<SystemSpec> systems() {
    return points.stream().map(Point::system).toList();
  }

  /** Returns the draft of one point alone, with only the keys that the user wrote. */
  public Draft draftOf(int point) {
    Place nowhere = Place.nowhere(0, 0, Units.NONE);
    ObjectNode root = variants.get(point).applyTo(draft.root(), nowhere);
    root.remove(List.of("sweep", "cases", "expect", "plot"));
    return new Draft(draft.document(), root, draft.folder(), draft.overridden(), false);
  }
}
