package org.cellsim.internal.model.traffic.periodic;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Shapes;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.model.traffic.laws.Sizes;
import org.cellsim.internal.model.traffic.laws.SourceKeys;
import org.cellsim.internal.model.traffic.laws.SourceReading;
import org.cellsim.internal.spec.SizeLaw;
import org.cellsim.internal.spec.SourceTraits;

/** The keys and traits of the sources that send a train of cells in each period. */
public final class PeriodicSources {
  private static final Range TRAIN = Range.whole(1, 1e6).of(Dimension.PAYLOAD);

  public static final Fields CBR =
      Fields.of(
              Key.optional(
                  "period",
                  Range.number(1, SourceKeys.LONGEST).called("a period").of(Dimension.TIME),
                  "slots from one train to the next; under a law of sizes, their mean"),
              Key.optional(
                  "load",
                  Range.number(1 / SourceKeys.LONGEST, 1).called("a CBR load").of(Dimension.LOAD),
                  "cells per slot per input, in place of period"),
              Key.withDefault(
                  "phase",
                  Shapes.wordOr(
                      "random",
                      Shapes.oneOrList(Range.number(0, SourceKeys.LONGEST).of(Dimension.TIME))),
                  "random",
                  "the slot of the first train, for all inputs or for each; random averages over all phases"),
              Key.withDefault(
                  "train",
                  TRAIN,
                  1,
                  "cells back to back in each period; with packets, that many packets"),
              Sizes.PACKET)
          .plus(SourceKeys.DESTINATIONS)
          .where((source, place) -> SourceKeys.checkLoadOr("period", source, place))
          .where(PeriodicSources::checkCbr);

  public static final Fields INCAST =
      Fields.of(
              Key.withDefault("output", Shapes.OUTPUT, 0, "the output that all send to"),
              Key.required(
                  "size",
                  Range.whole(1, 1e8).of(Dimension.PAYLOAD),
                  "the cells that each input sends"),
              Key.required(
                  "period",
                  Range.whole(1, SourceKeys.LONGEST).called("a period").of(Dimension.TIME),
                  "slots from one incast to the next"),
              Sizes.PACKET)
          .where(
              (source, place) -> {
                if (source.get("size").longValue() > source.get("period").longValue()) {
                  place
                      .key("size")
                      .reject(
                          source.get("size"),
                          "so many cells do not fit in the period of "
                              + source.get("period").asText()
                              + " slots");
                }
              });

  private PeriodicSources() {}

  public static SourceTraits cbrTraits(Choice keys, SourceReading reading) {
    SizeLaw sizes = Sizes.ofPackets(keys, reading);
    boolean paced = keys.settings().path("packet").isObject();
    double train =
        reading.fabric().units().framed()
            ? Math.ceil(keys.number("train")) * Sizes.inBytes(keys, reading).meanTurns()
            : train(keys.settings()) * (paced ? requireNonNull(sizes).mean() : 1);
    double period = keys.has("period") ? keys.number("period") : train / keys.number("load");
    if (train > period) {
      throw SourceReading.refusal(
          reading.place().key("period"),
          "is "
              + Numerals.brief(period)
              + " slots, but a train has "
              + Numerals.brief(train)
              + (reading.fabric().units().framed() ? " slots of line time" : " cells")
              + " on average");
    }
    double latestPhase = Arrays.stream(keys.numbers("phase")).max().orElse(Double.NaN);
    return SourceTraits.periodic(
            keys.numberOr("load", train / period),
            new SourceTraits.Trains(
                paced ? period / train : period,
                paced ? 1 : (int) Math.ceil(train),
                latestPhase,
                paced))
        .in(sizes);
  }

  public static SourceTraits incastTraits(Choice keys, SourceReading reading) {
    Units units = reading.fabric().units();
    double turns =
        units.framed()
            ? lineTime(
                units.bytesOf(keys.number("size")), Sizes.inBytes(keys, reading).bytes(), units)
            : keys.number("size");
    if (turns > keys.number("period")) {
      throw SourceReading.refusal(
          reading.place().key("size"),
          "takes "
              + Numerals.brief(turns)
              + " slots with its framing, which do not fit in the period of "
              + Numerals.brief(keys.number("period")));
    }
    return SourceTraits.periodic(
            turns / keys.number("period"),
            new SourceTraits.Trains(keys.number("period"), (int) Math.ceil(turns), 0, false))
        .in(Sizes.ofPackets(keys, reading));
  }

  /**
   * Returns the turns that so many bytes take, once they are cut into packets. Under a law of sizes
   * it is about their mean.
   */
  private static double lineTime(double bytes, SizeLaw sizes, Units units) {
    double packets =
        sizes.isFixed()
            ? Math.ceil(bytes / sizes.mean())
            : Math.max(1, (bytes + sizes.meanByCells() / 2) / sizes.mean());
    return (bytes + packets * units.framing()) / units.cellBytes();
  }

  private static double train(JsonNode source) {
    return source.get("train").doubleValue() * source.path("packet").asDouble(1);
  }

  private static void checkCbr(ObjectNode source, Place place) {
    String key = source.has("packet") ? "packet" : "train";
    if (train(source) > source.path("period").asDouble(1e8)) {
      place
          .key(key)
          .reject(
              source.get(key),
              "a train cannot be longer than "
                  + (source.has("period")
                      ? "the period of " + source.get("period").asText()
                      : "1e8 cells"));
    }
    int inputs = source.has("inputs") ? source.get("inputs").size() : place.inputs();
    if (source.get("phase").isArray() && inputs > 0 && source.get("phase").size() != inputs) {
      place
          .key("phase")
          .report(
              "has "
                  + source.get("phase").size()
                  + " entries, but there are "
                  + inputs
                  + " inputs");
    }
  }
}
