package org.cellsim.internal.model.traffic.laws;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.cellsim.internal.format.json.Json;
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
import org.cellsim.internal.model.files.SizeTable;
import org.cellsim.internal.model.files.SizeUnit;
import org.cellsim.internal.spec.PacketSizes;
import org.cellsim.internal.spec.SizeLaw;
import org.jspecify.annotations.Nullable;

/** The laws of packet sizes, and the tables that bursts share with them. */
public final class Sizes {
  private static final Range CELLS =
      Range.whole(1, SizeLaw.LONGEST).called("a packet's cells").of(Dimension.PAYLOAD);

  /** Builds a law of cells, or else of bytes, from its keys, which stand at a place. */
  public interface Factory {
    SizeLaw create(Choice keys, SourceReading reading, Place place, boolean inBytes);
  }

  public static final Fields TABLE =
      Fields.of(
              Key.optional(
                  "file",
                  Shapes.TEXT,
                  "rows of a size and the probability, or percentage, of that or less"),
              Key.optional(
                  "rows",
                  Shapes.table(Range.number(0, Range.HUGE)),
                  "the same as pairs, in place of file"),
              Key.optional(
                  "unit", SizeUnit.SHAPE, "what the sizes count; bytes with a link, else cells"),
              Key.withDefault(
                  "interpolate",
                  Shapes.word("linear", "step"),
                  "linear",
                  "whether sizes lie evenly between the rows, or only at them"))
          .oneOf("file", "rows");

  public static final Family<Factory> ALL =
      Family.<Factory>named("law of packet sizes")
          .with("imix", "40, 576 and 1500 bytes, as 7 : 4 : 1", Sizes::imix)
          .with(
              "geometric",
              "without memory",
              Fields.of(
                  Key.required(
                      "mean", Range.number(1, 1e7).of(Dimension.PAYLOAD), "the mean cells")),
              (keys, reading, place, inBytes) ->
                  SizeLaw.geometric(
                      inBytes
                          ? Math.max(1, keys.number("mean") * place.units().payloadBytes())
                          : keys.number("mean")))
          .with("table", "a cumulative distribution", TABLE, Sizes::table);

  public static final Key PACKET =
      Key.optional(
          "packet",
          Shapes.either(
              value -> value.isNumber() || value.asText().matches("\\s*[-+.\\d].*"),
              CELLS,
              ALL,
              "cells or a size, or: " + ALL.describe()),
          "the size of a packet, whose cells come in consecutive slots for one output");

  private record Read(SizeLaw law, List<String> notes) {}

  private record Sized(PacketSizes sizes, List<String> notes) {}

  private Sizes() {}

  /**
   * Returns the law of the turns that a group's packets take on their line, or null if it has none.
   * Those are their cells, unless lines are timed in bytes.
   */
  public static @Nullable SizeLaw ofPackets(Choice source, SourceReading reading) {
    Units units = reading.fabric().units();
    if (units.framed()) {
      return inBytes(source, reading).turns();
    }
    return source.has("packet") ? of(source, "packet", reading) : null;
  }

  /**
   * Returns the sizes of a group's packets on a link. Without {@code packet}, each is one full
   * cell.
   */
  public static PacketSizes inBytes(Choice source, SourceReading reading) {
    Units units = reading.fabric().units();
    Choice keys = new Choice(source.has("packet") ? source.settings().get("packet") : Json.of(1));
    Sized sized =
        reading
            .files()
            .get(
                Sized.class,
                keys.has("file") ? Path.of(keys.text("file")) : null,
                List.of(keys, units),
                () -> {
                  SourceReading own = reading.withNotes(new ArrayList<>());
                  SizeLaw bytes =
                      keys.settings().isNumber()
                          ? SizeLaw.fixed(units.bytesOf(keys.settings().doubleValue()))
                          : ALL.factory(keys)
                              .create(keys, own, reading.place().key("packet"), true);
                  return new Sized(PacketSizes.of(bytes, units), own.notes());
                });
    reading.notes().addAll(sized.notes());
    return sized.sizes();
  }

  /**
   * Equal keys give the same object, so that a source which an event leaves alone is seen to be
   * unchanged.
   */
  public static SizeLaw of(Choice source, String key, SourceReading reading) {
    Choice keys = source.choice(key);
    Read read =
        reading
            .files()
            .get(
                Read.class,
                keys.has("file") ? Path.of(keys.text("file")) : null,
                List.of(keys, reading.fabric().units()),
                () -> {
                  SourceReading own = reading.withNotes(new ArrayList<>());
                  return new Read(
                      keys.settings().isNumber()
                          ? SizeLaw.fixed(source.number(key))
                          : ALL.factory(keys).create(keys, own, reading.place().key(key), false),
                      own.notes());
                });
    reading.notes().addAll(read.notes());
    return read.law();
  }

  private static SizeLaw imix(Choice keys, SourceReading reading, Place place, boolean inBytes) {
    if (!place.units().linked()) {
      throw SourceReading.refusal(
          place, "is imix, whose sizes are bytes, so the scenario " + Units.NEEDS_LINK);
    }
    SizeUnit bytes = new SizeUnit(1, inBytes ? place.units().inBytes() : place.units());
    return SizeLaw.of(
        Stream.of(new int[] {40, 7}, new int[] {576, 4}, new int[] {1500, 1})
            .map(
                size ->
                    new SizeLaw.Piece(bytes.cells(size[0]), bytes.cells(size[0]), size[1] / 12.0))
            .toList());
  }

  private static SizeLaw table(Choice keys, SourceReading reading, Place place, boolean inBytes) {
    SizeTable table =
        keys.has("file")
            ? SizeTable.read(Path.of(keys.text("file")))
            : ofRows(keys.settings().get("rows"), place.key("rows"));
    boolean byHeader = !keys.has("unit") && !table.statedUnit().isEmpty();
    if (byHeader && !table.statedUnit().equals("cells") && !place.units().linked()) {
      throw SourceReading.refusal(
          place,
          "has sizes in "
              + table.statedUnit()
              + ", so the scenario "
              + Units.NEEDS_LINK
              + "; or give \"unit\": \"cells\" to read them as cells");
    }
    SizeUnit unit =
        byHeader
            ? SizeUnit.parse(table.statedUnit(), place.units())
            : SizeUnit.of(keys, place.units());
    if (byHeader) {
      reading.notes().add(SizeTable.UNIT_NOTE + table.statedUnit() + ".");
    }
    SizeUnit counted = inBytes ? unit.inBytes() : unit;
    if (counted.cells(table.largest()) > SizeLaw.LONGEST) {
      throw SourceReading.refusal(
          place,
          "has sizes up to "
              + unit.describe(table.largest())
              + ", but the limit is 1e9 "
              + (inBytes ? "bytes" : "cells"));
    }
    boolean linear = keys.text("interpolate").equals("linear");
    SizeLaw law = SizeLaw.of(table.pieces(linear, unit::cells));
    boolean differs = Math.abs(table.statedMean() / table.mean(linear) - 1) > 0.01;
    reading
        .notes()
        .add(
            "The mean size of "
                + (keys.has("file") ? Path.of(keys.text("file")).getFileName() : "the table")
                + " is "
                + unit.describe(table.mean(linear))
                + (linear ? " with linear interpolation" : " with steps")
                + (unit.describe(table.mean(linear)).equals(Numerals.brief(law.mean()) + " cells")
                    ? ""
                    : ", or " + Numerals.brief(law.mean()) + " cells once each size is rounded up")
                + (differs
                    ? "; its first line says "
                        + unit.describe(table.statedMean())
                        + (Math.abs(table.statedMean() / table.mean(false) - 1) < 0.01
                            ? ", which fits \"interpolate\": \"step\"."
                            : ".")
                    : "."));
    return inBytes ? SizeLaw.of(table.pieces(linear, counted::cells)) : law;
  }

  private static SizeTable ofRows(JsonNode rows, Place place) {
    for (int row = 0; row < rows.size(); row++) {
      if (rows.get(row).size() != 2) {
        throw SourceReading.refusal(
            place.item(row), "must be a size and a probability, such as [1500, 0.9]");
      }
    }
    return SizeTable.of(
        Json.table(rows),
        (row, cause) -> SourceReading.refusal(place.item(row), "is wrong: " + cause));
  }
}
