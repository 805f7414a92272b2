package org.cellsim.internal.model.policies;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Family;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Shape;
import org.cellsim.internal.format.schema.Shapes;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.spec.SwitchTraits.Admission;
import org.cellsim.internal.spec.SwitchTraits.Admission.Rule;
import org.cellsim.internal.spec.SwitchTraits.Admission.Sight;
import org.cellsim.spi.BufferPolicy;
import org.cellsim.spi.Extensions;

/** The policies of a shared buffer. */
public final class Policies {
  /** A type of policy. Its traits follow from its keys and the size of the buffer. */
  public record Type(
      BiFunction<Choice, Integer, Admission> traits,
      Function<ComponentSetup, BufferPolicy> policy) {}

  private static final Range CELLS = Range.whole(0, Integer.MAX_VALUE).of(Dimension.CELLS);

  private static final Shape ALPHA = Shapes.oneOrList(Range.above(0, 1e6));
  private static final Shape CELLS_BY_CLASS = Shapes.oneOrList(CELLS);

  private static final Family<Type> BUILT_IN =
      Family.<Type>openToPlugins("policy")
          .with(
              "complete-sharing",
              "any cell is kept while there is space",
              new Type(
                  (keys, buffer) -> Admission.whenFull(buffer), setup -> new CompleteSharing()))
          .with(
              "hspo",
              "hot-spot push-out: in a full buffer, a cell for another output pushes out the newest cell for the hot one",
              Fields.of(
                  Key.optional(
                      "hotOutput",
                      Shapes.OUTPUT,
                      "the hot output; that of the hot-spot pattern if there is one, else 0")),
              new Type(
                  (keys, buffer) ->
                      new Admission(Rule.WHEN_FULL, buffer, (int) keys.numberOr("hotOutput", 0)),
                  setup -> new HotSpotPushOut(setup.choice().whole("hotOutput"))))
          .with(
              "longest-queue-drop",
              "when full, the longest queue loses its newest cell",
              new Type(
                  (keys, buffer) -> Admission.whenFull(buffer), setup -> new LongestQueueDrop()))
          .with(
              "dynamic-threshold",
              "a queue takes cells while it is shorter than alpha times the free space",
              Fields.of(
                  Key.withDefault(
                      "alpha",
                      ALPHA,
                      1,
                      "the threshold, as a multiple of the pool's free space; it may be a list by class"),
                  Key.optional(
                      "reserved",
                      CELLS_BY_CLASS,
                      "the cells that each queue has apart from the pool; it may be a list by class")),
              new Type(
                  (keys, buffer) -> dynamic(keys, buffer, Sight.CLASSES), DynamicThreshold::new))
          .with(
              "static-threshold",
              "each queue has space reserved, and a longest length",
              Fields.of(
                  Key.withDefault("min", CELLS, 0, "cells reserved for each output"),
                  Key.optional("max", CELLS, "the longest queue; by default the buffer")),
              new Type(
                  (keys, buffer) ->
                      new Admission(
                          Rule.AT_THRESHOLD, Math.min(buffer, keys.numberOr("max", buffer)), -1),
                  setup ->
                      new StaticThreshold(
                          setup.choice().whole("min"), setup.choice().whole("max"))))
          .with(
              "partial-sharing",
              "a class is admitted while the buffer holds fewer cells than its limit",
              Fields.of(Key.required("limits", Shapes.list(CELLS), "one for each class")),
              new Type(
                  (keys, buffer) ->
                      new Admission(
                          Rule.AT_THRESHOLD,
                          Math.min(buffer, most(keys, "limits")),
                          -1,
                          Sight.CLASSES),
                  PartialSharing::new))
          .with(
              "priority-push-out",
              "when full, a cell pushes out the newest cell of the lowest class below its own",
              new Type(
                  (keys, buffer) -> new Admission(Rule.WHEN_FULL, buffer, -1, Sight.CLASSES),
                  setup -> new PriorityPushOut()))
          .with(
              "abm",
              "active buffer management: a dynamic threshold, divided by the number of congested queues in the class, and multiplied by the share of its output that the queue gets",
              Fields.of(
                  Key.withDefault("alpha", ALPHA, 0.5, "as for dynamic-threshold"),
                  Key.withDefault(
                      "congested",
                      Range.whole(1, Integer.MAX_VALUE).of(Dimension.CELLS),
                      8,
                      "the length from which a queue counts fully as congested"),
                  Key.withDefault(
                      "interval",
                      Range.whole(1, 1e9).of(Dimension.TIME),
                      100,
                      "the slots between two measurements, about a round trip")),
              new Type(
                  (keys, buffer) ->
                      dynamic(keys, buffer, Sight.RECENT_PAST).remembering(keys.number("interval")),
                  Abm::new))
          .with(
              "harmonic",
              "of n queues, the k longest hold at most (1 + 1/2 + ... + 1/k) / (1 + ln n) of the buffer",
              new Type(
                  (keys, buffer) -> new Admission(Rule.AT_THRESHOLD, buffer, -1, Sight.CLASSES),
                  Harmonic::new))
          .with(
              "occamy",
              "a dynamic threshold, and head drops from the queues that are over it",
              Fields.of(
                  Key.withDefault("alpha", ALPHA, 8, "as for dynamic-threshold"),
                  Key.withDefault(
                      "spare",
                      Range.whole(0, 1e6),
                      1,
                      "the drops that a slot has time for, beside one for each idle output")),
              new Type((keys, buffer) -> dynamic(keys, buffer, Sight.RECENT_PAST), Occamy::new))
          .with(
              "red",
              "drops at random as a queue's average length rises",
              Fields.of(
                      Key.withDefault(
                          "min",
                          CELLS_BY_CLASS,
                          5,
                          "the average from which cells are dropped; it may be a list by class"),
                      Key.withDefault(
                          "max",
                          CELLS_BY_CLASS,
                          15,
                          "the average length from which all cells are dropped; it may be a list by class"),
                      Key.withDefault(
                          "probability",
                          Shapes.oneOrList(Range.above(0, 1).of(Dimension.SHARE)),
                          0.1,
                          "the chance of a drop just below max; it may be a list by class"),
                      Key.withDefault(
                          "weight", Range.above(0, 1), 0.002, "that of each cell in the average"),
                      Key.optional(
                          "mark",
                          Shapes.FLAG,
                          "whether it marks packets with ECN, and drops only when the buffer is full"))
                  .where(Policies::checkRed),
              new Type(
                  (keys, buffer) ->
                      new Admission(
                          Rule.AT_THRESHOLD,
                          buffer,
                          -1,
                          Sight.DISTANT_PAST,
                          1 / keys.number("weight")),
                  Red::new));

  private Policies() {}

  private static double most(Choice keys, String key) {
    return keys.has(key) ? Arrays.stream(keys.numbers(key)).max().orElseThrow() : 0;
  }

  private static Admission dynamic(Choice keys, int buffer, Sight sight) {
    return new Admission(
        Rule.AT_THRESHOLD,
        Math.min(buffer, most(keys, "reserved") + buffer / (1 + 1 / most(keys, "alpha"))),
        -1,
        sight);
  }

  private static void checkRed(ObjectNode policy, Place place) {
    double[] min = new Choice(policy).numbers("min");
    double[] max = new Choice(policy).numbers("max");
    if (IntStream.range(0, Math.max(min.length, max.length))
        .anyMatch(at -> min[Math.min(at, min.length - 1)] >= max[Math.min(at, max.length - 1)])) {
      place
          .key("max")
          .reject(
              policy.get("max"), "it must exceed min, which is " + Json.compact(policy.get("min")));
    }
  }

  /** Returns the built-in policies and the user's. */
  public static Family<Type> family(Extensions extensions) {
    return ComponentSetup.withPlugins(
        BUILT_IN,
        extensions.policies(),
        Fields.of(),
        user ->
            new Type(
                (keys, buffer) -> new Admission(Rule.UNKNOWN, buffer, -1, Sight.CLASSES),
                setup -> setup.start(user)));
  }

  /** Checks a switch's thresholds against its buffer, and fills in the one that defaults to it. */
  public static void checkAgainstBuffer(Family<Type> policies, ObjectNode fabric, Place place) {
    ObjectNode policy = (ObjectNode) fabric.get("policy");
    Choice keys = new Choice(policy);
    JsonNode buffer = fabric.get("buffer");
    if (policies.factory(keys).traits().apply(keys, buffer.intValue()).rule()
        != Rule.AT_THRESHOLD) {
      return;
    }
    if (!buffer.isNumber()) {
      place
          .key("policy")
          .report("is " + keys.type() + ", which needs a finite " + place.key("buffer").path());
    } else if (keys.has("min") && !keys.has("weight")) {
      policy.putIfAbsent("max", buffer);
      long min = policy.get("min").longValue();
      if (min * place.switchOutputs() > buffer.longValue()) {
        place
            .key("policy")
            .key("min")
            .reject(
                policy.get("min"),
                "reserving that much for each of "
                    + place.switchOutputs()
                    + " outputs takes more than the buffer of "
                    + buffer.longValue());
      } else if (min > policy.get("max").longValue()) {
        place
            .key("policy")
            .key("min")
            .reject(
                policy.get("min"),
                "it cannot exceed max, which is " + policy.get("max").longValue());
      }
    }
  }
}
