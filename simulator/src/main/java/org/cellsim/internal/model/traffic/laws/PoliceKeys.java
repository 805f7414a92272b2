package org.cellsim.internal.model.traffic.laws;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.Stream;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Family;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Shapes;
import org.cellsim.internal.spec.Bucket;
import org.cellsim.internal.spec.ClassShares;
import org.cellsim.internal.spec.Turns;

/** The keys of {@code traffic.police}. */
public final class PoliceKeys {
  public static final Family<Bucket.Action> ACTIONS =
      Family.<Bucket.Action>named("policing action")
          .with("drop", "it never reaches the switch", Bucket.Action.DROP)
          .with(
              "tag",
              "it is sent in another class",
              Fields.of(
                  Key.withDefault(
                      "class",
                      Range.whole(0, ClassShares.MOST - 1).called("a class"),
                      1,
                      "that of the tagged cells")),
              Bucket.Action.TAG)
          .with("shape", "it waits at its host for the tokens", Bucket.Action.SHAPE);

  private static final Fields BUCKET =
      Fields.of(
              Key.optional(
                  "rate",
                  Range.number(1 / SourceKeys.LONGEST, 1).called("a rate").of(Dimension.LOAD),
                  "the tokens gained in each slot: the PCR or SCR"),
              Key.optional(
                  "period",
                  Range.number(1, SourceKeys.LONGEST).of(Dimension.TIME),
                  "in place of rate: the GCRA's increment T"),
              Key.optional(
                  "burst",
                  Range.number(1, SourceKeys.LONGEST).called("a bucket's size").of(Dimension.CELLS),
                  "the most tokens held; each cell takes one"),
              Key.optional(
                  "tolerance",
                  Range.number(0, SourceKeys.LONGEST).of(Dimension.TIME),
                  "in place of burst: the GCRA's limit, such as the CDVT"),
              Key.optional(
                  "mbs",
                  Range.whole(1, SourceKeys.LONGEST).of(Dimension.CELLS),
                  "in place of burst: the most cells in a row at the peak rate, which is that of the fastest other bucket, or else of the line"),
              Key.withDefault(
                  "action",
                  ACTIONS,
                  "drop",
                  "what becomes of a cell or packet that does not conform"))
          .oneOf("rate", "period")
          .where(
              (bucket, place) -> {
                if (Stream.of("burst", "tolerance", "mbs").filter(bucket::has).count() != 1) {
                  place.report("needs exactly one of \"burst\", \"tolerance\" and \"mbs\"");
                }
              });

  public static final Fields KEYS =
      Fields.of(
          Key.optional(
              "police",
              Shapes.oneOrList(BUCKET),
              "token buckets (GCRA) in front of each input, which must all be met"));

  private PoliceKeys() {}

  /**
   * Returns the buckets of a source's checked keys. Those count the turns of its line, as its load
   * does. A line that is timed in bytes sends in any slot.
   */
  public static List<Bucket> read(Choice keys, Turns turns, boolean framed) {
    JsonNode police = keys.settings().path("police");
    List<Choice> given =
        (police.isObject() ? Stream.of(police) : Json.items(police)).map(Choice::new).toList();
    double fastest = given.stream().mapToDouble(PoliceKeys::rate).max().orElse(1);
    return given.stream()
        .map(
            bucket ->
                new Bucket(
                    rate(bucket) * turns.share(),
                    burst(bucket, fastest > rate(bucket) ? fastest : 1),
                    ACTIONS.factory(bucket.choice("action")),
                    (int) bucket.choice("action").numberOr("class", 0),
                    framed ? Turns.FULL : turns))
        .toList();
  }

  private static double rate(Choice bucket) {
    return bucket.has("rate") ? bucket.number("rate") : 1 / bucket.number("period");
  }

  private static double burst(Choice bucket, double peak) {
    if (bucket.has("mbs")) {
      return 1 + (bucket.number("mbs") - 1) * (1 - rate(bucket) / peak);
    }
    return bucket.has("burst")
        ? bucket.number("burst")
        : 1 + bucket.number("tolerance") * rate(bucket);
  }
}
