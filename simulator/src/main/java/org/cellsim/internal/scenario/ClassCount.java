package org.cellsim.internal.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.spec.Bucket;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;

/** Finds how many classes a switch has to tell apart, and checks the keys that go by class. */
final class ClassCount {
  private ClassCount() {}

  /** Returns 0 if nothing in the scenario has to do with classes. */
  static int of(SlottedSpec spec, Place root) {
    List<SwitchSpec> kinds = spec.fabric().kinds();
    return IntStream.range(0, kinds.size())
        .map(kind -> of(spec, kinds.get(kind), NetworkRules.placeOf(kind, root)))
        .max()
        .orElseThrow();
  }

  private static int of(SlottedSpec spec, SwitchSpec fabric, Place place) {
    JsonNode keys = fabric.settings().settings();
    int count =
        IntStream.concat(
                spec.allTraffic()
                    .mapToInt(
                        group ->
                            Math.max(
                                group.classes().shares().size(),
                                1 + group.rules().tagClasses().max().orElse(0))),
                Json.items(keys.at("/pause/classes")).mapToInt(each -> each.intValue() + 1))
            .max()
            .orElse(1);
    boolean lists = false;
    for (String part : List.of("service", "policy")) {
      for (Map.Entry<String, JsonNode> key : keys.path(part).properties()) {
        lists |= key.getValue().isArray();
        if (key.getValue().isArray() && key.getValue().size() < count) {
          place
              .key(part)
              .key(key.getKey())
              .report(
                  "has "
                      + key.getValue().size()
                      + (key.getValue().size() == 1 ? " entry" : " entries")
                      + ", but there are "
                      + count
                      + " classes");
        }
      }
    }
    JsonNode reserved = keys.at("/policy/reserved");
    double perOutput =
        reserved.isArray()
            ? Json.items(reserved).limit(count).mapToDouble(JsonNode::doubleValue).sum()
            : count * reserved.doubleValue();
    if (!fabric.hasPlugin() && perOutput * place.switchOutputs() > fabric.buffer()) {
      place
          .key("policy")
          .key("reserved")
          .reject(
              reserved,
              "reserving that much for each of "
                  + count * place.switchOutputs()
                  + " queues takes more than the buffer of "
                  + fabric.buffer());
    }

    boolean named =
        lists
            || !fabric.servesInOrder()
            || keys.path("pause").has("classes")
            || fabric.traits().admission().remembers()
            || spec.allTraffic()
                .anyMatch(
                    group -> group.classes().given() || group.rules().does(Bucket.Action.TAG));
    return named ? count : 0;
  }
}
