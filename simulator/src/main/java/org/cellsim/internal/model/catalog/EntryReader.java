package org.cellsim.internal.model.catalog;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.cellsim.error.InputException;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.model.trace.TraceFile;
import org.cellsim.internal.model.traffic.Sources;
import org.cellsim.internal.model.traffic.laws.ClassMix;
import org.cellsim.internal.model.traffic.laws.FanoutKeys;
import org.cellsim.internal.model.traffic.laws.OwnLines;
import org.cellsim.internal.model.traffic.laws.PoliceKeys;
import org.cellsim.internal.model.traffic.laws.RateMatrix;
import org.cellsim.internal.model.traffic.laws.Sizes;
import org.cellsim.internal.model.traffic.laws.SourceReading;
import org.cellsim.internal.spec.ClassShares;
import org.cellsim.internal.spec.HostRules;
import org.cellsim.internal.spec.SizeLaw;
import org.cellsim.internal.spec.SourceLine;
import org.cellsim.internal.spec.SourceTraits;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.internal.spec.Turns;
import org.cellsim.spi.Source;
import org.jspecify.annotations.Nullable;

/** Turns one checked entry of the traffic into groups of sources. */
record EntryReader(
    Catalog catalog, ObjectNode entry, JsonNode written, SwitchSpec fabric, Place place) {
  private Sources.Type type() {
    return catalog.sources().factory(new Choice(entry));
  }

  List<TrafficSpec> groups(List<Integer> inputs) {
    if (RateMatrix.isIn(entry)) {
      SourceReading whole = reading(inputs);
      return RateMatrix.byInput(entry, type().loaded(), catalog.sources(), whole)
          .entrySet()
          .stream()
          .map(
              row -> {
                SourceReading one = reading(List.of(row.getKey()));
                one.notes().addAll(whole.notes());
                Turns turns = fabric.rates().input(row.getKey());
                return group(inTurns(row.getValue(), row.getKey(), turns), turns, one);
              })
          .toList();
    }
    // A file has the cells of all its inputs, and its generator knows their lines.
    Map<Turns, List<Integer>> lines =
        entry.path("file").isTextual() || entry.path("list").isArray()
            ? Map.of(Turns.FULL, inputs)
            : fabric.rates().byRate(inputs);
    return lines.entrySet().stream()
        .map(
            line -> {
              ObjectNode keys = inTurns(entry, line.getValue().get(0), line.getKey());
              return group(
                  lines.size() == 1 ? keys : part(keys, line.getKey(), line.getValue(), inputs),
                  line.getKey(),
                  reading(line.getValue()));
            })
        .toList();
  }

  /** Returns some keys with every time and rate as a number, for the line of an input. */
  private ObjectNode inTurns(ObjectNode keys, int input, Turns turns) {
    if (!fabric.rates().any()) {
      return keys;
    }
    // A row of a matrix stands for one input.
    Place own =
        RateMatrix.isIn(entry)
            ? new Place(place.path(), 1, place.outputs(), 0, place.units(), place.problems())
            : place;
    if (new OwnLines(catalog.sources()).onLine(keys, input, turns, own)
        instanceof ObjectNode checked) {
      return checked;
    }
    throw new InputException(List.of());
  }

  /** Returns the keys for those of the entry's inputs that have one rate. */
  private ObjectNode part(ObjectNode keys, Turns turns, List<Integer> some, List<Integer> all) {
    if (keys.path("phase").isArray()) {
      JsonNode phases = keys.get("phase");
      keys.putArray("phase")
          .addAll(some.stream().map(input -> phases.get(all.indexOf(input))).toList());
    }
    // Rounded to whole turns of each line by itself, the senders of an incast would drift apart.
    if (keys.has("size") && OwnLines.hasUnit(entry.path("period"))) {
      double slots =
          place.units().convert(entry.get("period").asText(), Dimension.TIME, true).doubleValue();
      double round = fabric.rates().period();
      if (round <= slots / 100) {
        keys.put("period", turns.before((long) (Math.rint(slots / round) * round)));
      }
    }
    return keys;
  }

  /** Sizes that are given in cells are taken to fill those. */
  private double fill(Choice keys, SourceTraits traits, SourceReading reading) {
    Units units = fabric.units();
    if (!units.linked() || units.framed() || traits.flows() != null) {
      return 1;
    }
    if (traits.supply() == SourceTraits.Supply.RECORDED) {
      return TraceFile.of(keys, reading.inputs(), fabric, catalog.files()).bytesPerCell()
          / units.cellBytes();
    }
    SizeLaw cells = traits.packets();
    return (cells == null || cells.isGeometric()
            ? units.payloadBytes()
            : meanBytes(keys, cells, reading) / cells.mean())
        / units.cellBytes();
  }

  private double meanBytes(Choice keys, SizeLaw cells, SourceReading reading) {
    Units units = fabric.units();
    JsonNode size = written.path("packet");
    if (keys.settings().path("packet").isNumber()) {
      return units.bytesOf(
          size.isTextual() && Json.asNumber(size) == null
              ? units.convert(size.asText(), Dimension.PAYLOAD, false).doubleValue()
              : cells.mean());
    }
    // A law of bytes has a limit too, and at such sizes padding does not matter.
    return units.bytesOf(cells.longest()) > SizeLaw.LONGEST
        ? cells.mean() * units.payloadBytes()
        : Sizes.inBytes(keys, reading.withNotes(new ArrayList<>())).bytes().mean();
  }

  private SourceReading reading(List<Integer> inputs) {
    return new SourceReading(
        inputs, fabric, catalog.files(), place, new ArrayList<>(), new ArrayList<>());
  }

  private TrafficSpec group(ObjectNode given, Turns turns, SourceReading reading) {
    Choice keys = new Choice(given);
    SourceTraits traits = type().traits().apply(keys, reading);
    boolean framed =
        fabric.units().framed()
            && traits.supply() != SourceTraits.Supply.RECORDED
            && traits.flows() == null;
    // A plug-in may have a key "packet" of its own. The notes on the sizes have been taken.
    Choice ofSizes = catalog.isPlugin(keys.type()) ? Choice.of(Map.of()) : keys;
    SourceLine line =
        new SourceLine(
            turns,
            traits,
            framed ? Sizes.inBytes(ofSizes, reading.withNotes(new ArrayList<>())) : null,
            fill(ofSizes, traits, reading));
    Supplier<? extends Source> user = catalog.extensions().sources().get(keys.type());
    boolean ownKeys =
        user != null
            && Stream.of("class", "classes").anyMatch(user.get().parameters()::containsKey);
    List<Path> tables =
        Stream.concat(
                Json.items(entry), Stream.<JsonNode>of(entry).filter(own -> traits.flows() != null))
            .filter(part -> part.path("file").isTextual())
            .map(part -> Path.of(part.get("file").asText()))
            .toList();
    return new TrafficSpec(
        reading.inputs(),
        keys,
        line.inSlots(),
        reading.classes().stream()
            .findFirst()
            .orElse(ownKeys ? ClassShares.NONE : ClassMix.sharesOf(keys)),
        tables,
        List.copyOf(reading.notes()),
        line,
        rules(keys, turns, user));
  }

  /** A plug-in's own parameters come first, if they have the names of these keys. */
  private HostRules rules(Choice keys, Turns turns, @Nullable Supplier<? extends Source> user) {
    if (!keys.has("police") && !keys.has("fanout")) {
      return HostRules.NONE;
    }
    ObjectNode shared = keys.settings().deepCopy();
    if (user != null) {
      shared.remove(user.get().parameters().keySet());
    }
    return new HostRules(
        PoliceKeys.read(new Choice(shared), turns, fabric.units().framed()),
        FanoutKeys.read(new Choice(shared), fabric.outputs()));
  }
}
