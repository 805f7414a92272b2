package org.cellsim.internal.format.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellsim.error.InputException;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.text.Names;
import org.jspecify.annotations.Nullable;

/**
 * The types that can stand in one place, such as all schedulers, each with its keys and its
 * factory. A value is {@code {"type": "x", ...}}, or {@code "x"} for short.
 *
 * @param name what one member is called in messages
 * @param common the keys that every type has
 * @param open whether plug-ins can add types
 * @param <F> the factory of a member
 */
public record Family<F>(String name, Fields common, List<Type<F>> types, boolean open)
    implements Shape {
  /** One registration. */
  public record Type<F>(String name, String help, Fields fields, F factory) {}

  public static <F> Family<F> named(String name) {
    return new Family<>(name, Fields.of(), List.of(), false);
  }

  public static <F> Family<F> openToPlugins(String name) {
    return new Family<>(name, Fields.of(), List.of(), true);
  }

  private Family<F> of(Stream<Type<F>> others) {
    return new Family<>(name, common, others.toList(), open);
  }

  public Family<F> sharing(Fields keys) {
    return new Family<>(name, common.plus(keys), types, open);
  }

  public Family<F> with(String type, String help, F factory) {
    return with(type, help, Fields.of(), factory);
  }

  /** Returns this family with one more type. */
  public Family<F> with(String type, String help, Fields fields, F factory) {
    if (Names.match(type, names()).isPresent()) {
      throw new InputException(
          "there already is a " + name + " named \"" + type + "\"; give yours another name");
    }
    return of(Stream.concat(types.stream(), Stream.of(new Type<>(type, help, fields, factory))));
  }

  /**
   * Adds keys to the types so far. Unlike common keys, they leave a later type free to declare
   * their names.
   */
  public Family<F> eachWith(Fields keys) {
    return of(
        types.stream()
            .map(
                type ->
                    new Type<>(
                        type.name(), type.help(), type.fields().plus(keys), type.factory())));
  }

  public Family<F> without(String type) {
    return of(types.stream().filter(other -> Names.match(type, List.of(other.name())).isEmpty()));
  }

  public List<String> names() {
    return types.stream().map(Type::name).toList();
  }

  /** Returns the factory for a checked value. */
  public F factory(Choice choice) {
    return types.get(names().indexOf(choice.type())).factory();
  }

  @Override
  public @Nullable JsonNode check(JsonNode value, Place place) {
    JsonNode object = value.isTextual() ? Json.NODES.objectNode().set("type", value) : value;
    if (!object.path("type").isTextual()) {
      place.report("needs a \"type\", one of: " + describe());
      return null;
    }
    String typed = object.get("type").textValue();
    Optional<String> match = Names.match(typed, names());
    if (match.isEmpty()) {
      (value.isTextual() ? place : place.key("type"))
          .reject(object.get("type"), "there is no such " + name + "; " + hint(typed));
      checkCommonKeys(object, place);
      return null;
    }
    Type<F> type = types.get(names().indexOf(match.get()));
    return fields(type).check(object, place, key -> foreign(key, type, place));
  }

  private String hint(String typed) {
    return Names.hint(typed, names())
        + (open && Names.suggestion(typed, names()).isEmpty()
            ? ". If it is one of your own, add --plugin and its jar"
            : "");
  }

  private void checkCommonKeys(JsonNode object, Place place) {
    common.keys().stream()
        .filter(key -> object.has(key.name()))
        .forEach(key -> key.shape().check(object.get(key.name()), place.key(key.name())));
  }

  private @Nullable String foreign(String key, Type<F> type, Place place) {
    List<String> owners = owners(key);
    if (!owners.isEmpty()) {
      return "does not apply to " + type.name() + ", only to " + String.join(", ", owners);
    }
    // The key may belong one level down in this type. Another type is less likely than a typing
    // error.
    boolean misspelt = Names.suggestion(key, fields(type).names()).isPresent();
    return Stream.concat(Stream.of(type), misspelt ? Stream.empty() : types.stream())
        .flatMap(
            holder ->
                fields(holder).keys().stream()
                    .filter(
                        part ->
                            part.shape() instanceof Family<?> family
                                && !family.owners(key).isEmpty())
                    .map(
                        part ->
                            "belongs in "
                                + place.key(part.name()).path()
                                + (holder.equals(type) ? "" : " of " + holder.name())
                                + ", as in \""
                                + part.name()
                                + "\": {\"type\": \""
                                + ((Family<?>) part.shape()).owners(key).get(0)
                                + "\", \""
                                + key
                                + "\": ...}; its path is "
                                + place.key(part.name()).key(key).path()))
        .findFirst()
        .orElse(null);
  }

  private List<String> owners(String key) {
    return types.stream()
        .filter(type -> type.fields().names().contains(key))
        .map(Type::name)
        .toList();
  }

  private Fields fields(Type<F> type) {
    return Fields.of(Key.required("type", Shapes.word(type.name()), type.help()))
        .plus(common)
        .plus(type.fields());
  }

  @Override
  public ObjectNode schema() {
    ObjectNode schema = Json.NODES.objectNode();
    ArrayNode options =
        schema.putArray("anyOf").add(Shapes.word(names().toArray(String[]::new)).schema());
    types.forEach(type -> options.add(fields(type).schema()));
    return schema;
  }

  @Override
  public String describe() {
    return String.join(", ", names());
  }
}
