package org.cellsim.internal.format.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.format.text.Quantity;
import org.jspecify.annotations.Nullable;

/** The simple shapes, and ways to combine them. */
public final class Shapes {
  public static final Shape TEXT = ofKind("string", "a text in quotes", JsonNode::isTextual);

  /** An object whose keys are paths of the scenario, checked where they are applied. */
  public static final Shape PATHS =
      ofKind("object", "an object of paths and values", JsonNode::isObject);

  public static final Shape FLAG =
      new Simple(
          "true or false",
          Json.NODES.objectNode().put("type", "boolean"),
          (value, place) -> {
            String text = value.asText().toLowerCase(Locale.ROOT);
            if (text.equals("true") || text.equals("false")) {
              return BooleanNode.valueOf(text.equals("true"));
            }
            place.reject(value, "it must be true or false");
            return null;
          });

  public static final Shape INPUT = port("input", Place::inputs);
  public static final Shape OUTPUT = port("output", Place::outputs);

  private Shapes() {}

  private interface Check {
    @Nullable JsonNode apply(JsonNode value, Place place);
  }

  private record Simple(String describe, ObjectNode template, Check rule) implements Shape {
    @Override
    public @Nullable JsonNode check(JsonNode value, Place place) {
      return rule.apply(value, place);
    }

    @Override
    public ObjectNode schema() {
      return template.deepCopy();
    }
  }

  private static Shape ofKind(String kind, String description, Predicate<JsonNode> fits) {
    return new Simple(
        description,
        Json.NODES.objectNode().put("type", kind),
        (value, place) -> {
          if (fits.test(value)) {
            return value;
          }
          place.reject(value, "it must be " + description);
          return null;
        });
  }

  private static Shape port(String side, java.util.function.ToIntFunction<Place> count) {
    Range any = Range.whole(0, Range.HUGE);
    return new Simple(
        "an " + side + ", counted from 0",
        any.schema(),
        (value, place) -> {
          int ports = count.applyAsInt(place);
          return (ports == 0
                  ? any
                  : Range.whole(0, ports - 1).called("an " + side + " of this switch"))
              .check(value, place);
        });
  }

  /** One of some words, in any letter case and with underscores for hyphens. */
  public static Shape word(String... words) {
    List<String> valid = List.of(words);
    String description =
        valid.stream().map(word -> '"' + word + '"').collect(Collectors.joining(" or "));
    return new Simple(
        description,
        Json.NODES.objectNode().set("enum", Json.of(valid)),
        (value, place) -> {
          Optional<String> match =
              value.isTextual() ? Names.match(value.textValue(), valid) : Optional.empty();
          if (match.isEmpty()) {
            place.reject(value, "that is not allowed; " + Names.hint(value.asText(), valid));
          }
          return match.map(TextNode::valueOf).orElse(null);
        });
  }

  /**
   * A shape with one more rule, which throws an IllegalArgumentException with a clause on what is
   * wrong.
   */
  public static Shape checked(Shape shape, String description, BiConsumer<JsonNode, Place> rule) {
    return new Simple(
        description,
        shape.schema(),
        (value, place) -> {
          JsonNode checked = shape.check(value, place);
          try {
            if (checked != null) {
              rule.accept(checked, place);
            }
            return checked;
          } catch (IllegalArgumentException e) {
            place.reject(value, String.valueOf(e.getMessage()));
            return null;
          }
        });
  }

  /**
   * Rows of numbers. Only the first mistake is reported, since the other rows mostly have it too.
   */
  public static Shape table(Shape entry) {
    Shape rows = list(list(entry));
    return new Simple(
        rows.describe(),
        rows.schema(),
        (value, place) -> {
          AtomicBoolean told = new AtomicBoolean();
          return rows.check(
              value,
              place.reportingTo(
                  (path, sentence) -> {
                    if (!told.getAndSet(true)) {
                      place.problems().accept(path, sentence);
                    }
                  }));
        });
  }

  /** An object with any keys. */
  public static Shape map(Shape entry, String description) {
    return new Simple(
        description,
        Json.NODES.objectNode().put("type", "object").set("additionalProperties", entry.schema()),
        (value, place) -> {
          if (!value.isObject()) {
            place.reject(value, "it must be " + description);
            return null;
          }
          ObjectNode result = Json.NODES.objectNode();
          Json.forEach(value, (key, item) -> result.set(key, entry.check(item, place.key(key))));
          return Json.items(result).anyMatch(JsonNode::isNull) ? null : result;
        });
  }

  /** A list of at least one item. */
  public static Shape list(Shape item) {
    ObjectNode schema =
        Json.NODES.objectNode().put("type", "array").put("minItems", 1).set("items", item.schema());
    return new Simple(
        "a list, each " + item.describe(),
        schema,
        (value, place) -> {
          if (!value.isArray() || value.isEmpty()) {
            place.reject(value, "it must be a list in square brackets with at least one entry");
            return null;
          }
          ArrayNode result = Json.NODES.arrayNode(value.size());
          boolean valid = true;
          for (int index = 0; index < value.size(); index++) {
            JsonNode checked = item.check(value.get(index), place.item(index));
            valid &= checked != null;
            result.add(checked);
          }
          return valid ? result : null;
        });
  }

  /** A list that may also have no item. */
  public static Shape maybeEmpty(Shape list) {
    return new Simple(
        list.describe(),
        list.schema().without("minItems"),
        (value, place) -> value.isArray() && value.isEmpty() ? value : list.check(value, place));
  }

  /** One item, or a list of them. */
  public static Shape oneOrList(Shape item) {
    return either(JsonNode::isArray, list(item), item, item.describe() + ", or a list of them");
  }

  /** A number, or a word such as "infinite". */
  public static Shape wordOr(String word, Shape other) {
    String description = other.describe() + ", or \"" + word + "\"";
    Shape only =
        new Simple(
            description,
            word(word).schema(),
            (value, place) -> {
              if (Names.match(value.textValue(), List.of(word)).isPresent()) {
                return TextNode.valueOf(word);
              }
              place.reject(value, "it must be " + description);
              return null;
            });
    return either(
        value ->
            value.isTextual()
                && Numerals.parse(value.textValue().replace(',', '.')) == null
                && !Quantity.looksLike(value.textValue()),
        only,
        other,
        description);
  }

  /** Two shapes, of which a test of the value chooses. */
  public static Shape either(
      Predicate<JsonNode> isFirst, Shape first, Shape second, String description) {
    ObjectNode schema = Json.NODES.objectNode();
    schema.putArray("anyOf").add(first.schema()).add(second.schema());
    return new Simple(
        description,
        schema,
        (value, place) -> (isFirst.test(value) ? first : second).check(value, place));
  }
}
