package org.cellsim.internal.model.traffic.bursts;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.function.Function;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Family;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Shapes;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.format.text.Quantity;
import org.cellsim.internal.model.traffic.laws.RateMatrix;
import org.cellsim.internal.model.traffic.laws.Sizes;
import org.cellsim.internal.model.traffic.laws.SourceKeys;
import org.cellsim.internal.model.traffic.laws.SourceReading;
import org.cellsim.internal.model.traffic.parts.Generator;
import org.cellsim.internal.model.traffic.parts.GeneratorSetup;
import org.cellsim.internal.model.traffic.parts.PacketsOfCells;
import org.cellsim.internal.spec.SizeLaw;
import org.cellsim.internal.spec.SourceTraits;

/** The keys and traits of ON-OFF sources. */
public final class OnOffSources {
  public static final Family<Function<GeneratorSetup, Generator>> LENGTHS =
      Family.<Function<GeneratorSetup, Generator>>named("law of burst lengths")
          .with("geometric", "without memory", OnOffSources::geometric)
          .with(
              "pareto",
              "heavy-tailed",
              Fields.of(
                  Key.withDefault(
                      "shape",
                      Range.above(1, 100).called("a Pareto shape"),
                      1.5,
                      "the tail index; up to 2 the variance is infinite")),
              group ->
                  new RenewalOnOff(group, new ParetoLengths(group.spec().bursts(), group.random())))
          .with(
              "table",
              "a cumulative distribution of a burst's size, with geometric silences",
              Sizes.TABLE,
              group -> new RenewalOnOff(group, TableLengths.of(group)));

  private static final Range LOAD = Range.number(1 / SourceKeys.LONGEST, 1).of(Dimension.LOAD);

  public static final Fields KEYS =
      Fields.of(
              Key.optional(
                  "meanOn",
                  Range.number(1, SourceKeys.LONGEST).of(Dimension.TIME),
                  "the mean slots of a burst, unless a table gives their sizes"),
              Key.optional(
                  "meanOff",
                  Range.number(0, SourceKeys.LONGEST).of(Dimension.TIME),
                  "the mean slots of a silence"),
              Key.optional(
                  "load",
                  LOAD.called("an ON-OFF load"),
                  "cells per slot per input, in place of meanOff"),
              Key.withDefault(
                  "period",
                  Range.number(1, SourceKeys.LONGEST).called("a period").of(Dimension.TIME),
                  1,
                  "slots from one cell of a burst to the next"),
              Key.optional(
                  "peak",
                  LOAD.called("a peak rate"),
                  "cells per slot in a burst, in place of period"),
              Key.withDefault(
                  "destination",
                  Shapes.word("per-burst", "per-cell"),
                  "per-burst",
                  "how often the output is drawn"),
              Key.withDefault("lengths", LENGTHS, "geometric", "the law of bursts and silences"),
              Sizes.PACKET)
          .plus(SourceKeys.DESTINATIONS)
          .where((source, place) -> SourceKeys.checkLoadOr("meanOff", source, place))
          .where(OnOffSources::check);

  private OnOffSources() {}

  public static SourceTraits traits(Choice keys, SourceReading reading) {
    double period = period(keys.settings());
    SizeLaw table = keys.has("meanOn") ? null : Sizes.of(keys, "lengths", reading);
    double on = table == null ? keys.number("meanOn") : table.mean() * period;
    double off =
        keys.has("meanOff")
            ? keys.number("meanOff")
            : Math.max(0, on * (1 / (keys.number("load") * period) - 1));
    double scale = table == null ? 1 : table.likeBursts() / table.mean();
    return SourceTraits.bursty(
            keys.numberOr("load", on / (on + off) / period),
            new SourceTraits.Bursts(
                scale * on,
                scale * off,
                period,
                keys.text("destination").equals("per-burst"),
                keys.choice("lengths").numberOr("shape", Double.POSITIVE_INFINITY),
                table))
        .in(Sizes.ofPackets(keys, reading));
  }

  public static Generator generator(GeneratorSetup group) {
    Function<GeneratorSetup, Generator> cells =
        LENGTHS.factory(group.spec().settings().choice("lengths"));
    return group.spec().hasPackets() ? PacketsOfCells.gathering(group, cells) : cells.apply(group);
  }

  /** A very slow source is not worth a draw in every slot, unless splitting needs that. */
  private static Generator geometric(GeneratorSetup group) {
    return group.plainRun() && group.spec().verySlow()
        ? new RenewalOnOff(group, new GeometricLengths(group.spec().bursts(), group.random()))
        : new GeometricOnOff(group);
  }

  private static double period(JsonNode source) {
    return source.has("peak")
        ? 1 / source.get("peak").doubleValue()
        : source.get("period").doubleValue();
  }

  private static String describeLoad(double load, Units units) {
    return Numerals.brief(load)
        + (units.linked()
            ? " (" + Quantity.brief(Quantity.Kind.RATE, load * units.rate(), 6) + ")"
            : "");
  }

  private static void check(ObjectNode source, Place place) {
    boolean table = source.get("lengths").has("interpolate");
    if (source.has("meanOn") == table) {
      place
          .key("meanOn")
          .report(
              table
                  ? "contradicts the table of "
                      + place.key("lengths").path()
                      + ", which has a mean of its own"
                  : "is missing: the mean slots of a burst");
    }
    if (source.has("peak") && source.get("period").doubleValue() != 1) {
      place
          .key("peak")
          .report("contradicts " + place.key("period").path() + ": give one of the two");
    }
    double period = period(source);
    if (!RateMatrix.isIn(source) && source.path("load").doubleValue() * period > 1 + 1e-12) {
      place
          .key("load")
          .report(
              "is "
                  + describeLoad(source.get("load").doubleValue(), place.units())
                  + ", but a source "
                  + (source.has("peak") ? "with this peak" : "of period " + Numerals.brief(period))
                  + " sends at most "
                  + describeLoad(1 / period, place.units())
                  + (place.units().linked() ? "" : " cells per slot"));
    }
  }
}
