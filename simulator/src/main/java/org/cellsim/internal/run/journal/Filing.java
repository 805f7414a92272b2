package org.cellsim.internal.run.journal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.cellsim.internal.scenario.Point;

/**
 * How the journal knows a point.
 *
 * @param names its fingerprint, and the one that it had under the defaults of format 1
 * @param base the fingerprint, with the point's revision and its user's code
 * @param plan the base, with how many replications are asked for, which a plan may depend on
 * @param reason what to tell the user if the journal has this point only from an older revision
 * @param length that of its first attempt, before any lengthening
 */
record Filing(List<UUID> names, UUID base, UUID plan, String reason, double length) {

  static Filing of(Point point, Fingerprints fingerprints, String code) {
    ObjectNode essence = fingerprints.describe(point);
    UUID name = Fingerprints.key(essence);
    Optional<Revisions.Revision> revision = Revisions.latest(point);
    String more =
        revision.map(change -> "revision " + change.number()).orElse("")
            + usesOfFiles(point)
            + code;
    UUID base = more.isEmpty() ? name : Fingerprints.key(name, more);
    return new Filing(
        List.of(name, Fingerprints.key(Revisions.withFirstDefaults(essence, point))),
        base,
        Fingerprints.key(
            base, point.run().replications() + (point.run().precision() > 0 ? " or more" : "")),
        !code.isEmpty()
            ? "your own components, or the way that they are run, may have changed"
            : revision
                .map(Revisions.Revision::reason)
                .orElse(
                    "this version chooses another warm-up, run length or set-up of the rare-event method"),
        point.run().length());
  }

  /**
   * A fingerprint lists each distinct file once. If a file is used twice, this records which source
   * uses which file.
   */
  private static String usesOfFiles(Point point) {
    List<JsonNode> uses = point.resolved().findValues("file");
    long files = uses.stream().distinct().count();
    return files > 1 && files < uses.size()
        ? " files " + uses.stream().map(uses::indexOf).toList()
        : "";
  }
}
