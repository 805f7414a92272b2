package org.cellsim.internal.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.text.Fractions;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.model.traffic.laws.TimeLaws;
import org.cellsim.internal.model.traffic.periodic.Periods;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.MetricPath;
import org.cellsim.internal.spec.QueueSpec;
import org.cellsim.internal.spec.RouteSpec;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * Fills in the defaults of {@code run}, which depend on the system, and checks it against that
 * system.
 */
final class RunReader {
  private static final double LONGEST_DEFAULT = 1e8;
  private static final int DEFAULT_SAMPLES = 200;

  private static final int MAX_REPORTED_FLOWS = 256 * 256;

  private final ObjectNode run;
  private final SystemSpec system;
  private final Place place;
  private final boolean rare;

  /** The slots up to the end of a trace that runs until its cells have left; else 0. */
  private long traceSlots;

  private RunReader(ObjectNode run, SystemSpec system, Place place) {
    this.run = run;
    this.system = system;
    this.place = place;
    rare = run.get("method").asText().equals("rare-event");
  }

  /** Completes {@code run} in place. */
  static RunSpec read(ObjectNode run, SystemSpec system, Place place) {
    long traceEnd =
        system instanceof SlottedSpec spec
            ? spec.traffic().stream().mapToLong(group -> group.traits().end()).max().orElse(0)
            : 0;
    RunReader reader = new RunReader(run, system, place);
    reader.readLengthening(traceEnd > 0);
    reader.readLength(traceEnd);
    reader.readStopping(traceEnd > 0);
    reader.readMethod();
    reader.readExtras();
    return new RunSpec(
        reader.length(),
        reader.traceSlots > 0,
        numberOrAuto(run.get("warmup")),
        run.get("replications").intValue(),
        run.get("seed").longValue(),
        run.get("confidence").doubleValue(),
        run.path("precision").doubleValue(),
        MetricPath.parse(run.path("target").asText()).orElse(null),
        run.path("maxSeconds").asDouble(Double.POSITIVE_INFINITY),
        reader.rare,
        run.path("floor").doubleValue(),
        run.path("sample").longValue(),
        run.get("flows").booleanValue(),
        run.path("occupancyByClass").booleanValue(),
        run.path("lengthen").booleanValue(),
        reader.percentiles());
  }

  private double length() {
    return traceSlots > 0
        ? (double) traceSlots
        : numberOrAuto(run.path(system instanceof SlottedSpec ? "slots" : "duration"));
  }

  private static double numberOrAuto(JsonNode value) {
    return value.isNumber() ? value.doubleValue() : RunSpec.AUTO;
  }

  private void fill(String key, Object value) {
    run.putIfAbsent(key, Json.of(value));
  }

  private void refuse(String key, String reason) {
    if (run.has(key)) {
      place.key(key).report(reason);
    }
  }

  private List<Double> percentiles() {
    JsonNode given = run.path("percentiles");
    return (given.isNumber() ? Stream.of(given) : Json.items(given))
        .map(JsonNode::doubleValue)
        .sorted()
        .toList();
  }

  /** With events the window is the question, so such a run can only have more replications. */
  private void readLengthening(boolean trace) {
    if (rare || trace || (run.has("sample") && !system.scripted())) {
      if (run.path("lengthen").booleanValue()) {
        refuse(
            "lengthen",
            "does not apply to the rare-event method, a trace, or a time series without events");
      }
    } else if (!run.path(
            system.scripted() ? "replications" : system.countsSlots() ? "slots" : "duration")
        .isNumber()) {
      fill("lengthen", true);
    }
  }

  private void readLength(long traceEnd) {
    if (!(system instanceof SlottedSpec spec)) {
      refuse("slots", "does not apply in continuous time; use duration");
      fill("duration", Math.min(Range.HUGE, defaultDuration()));
      fill("warmup", "auto");
      return;
    }
    refuse("duration", "does not apply to a switch; use slots");
    boolean scripted = traceEnd > 0 || !spec.events().isEmpty();
    fill("warmup", scripted ? 0 : "auto");
    JsonNode warmup = run.get("warmup");
    if (scripted && warmup.isTextual()) {
      place.key("warmup").reject(warmup, "with a trace or events it must be a number, such as 0");
    }
    if (warmup.isFloatingPointNumber()) {
      place.key("warmup").reject(warmup, "it must be a whole number of slots");
    }
    if (run.path("slots").isNumber()) {
      return;
    }
    traceSlots = traceEnd > 0 ? Math.max(1, traceEnd - warmup.longValue()) : 0;
    // With an automatic warm-up, the pilot run finds the whole periods.
    double period = scripted || warmup.isTextual() ? 1 : Periods.of(spec).common();
    run.set(
        "slots",
        Json.of(
            rare || traceEnd > 0
                ? "auto"
                : (Object)
                    (period > LONGEST_DEFAULT
                        ? RunSpec.DEFAULT_SLOTS
                        : (long) Fractions.roundUp(RunSpec.DEFAULT_SLOTS, period))));
  }

  private double defaultDuration() {
    if (system instanceof RouteSpec route) {
      return Math.max(200, Math.rint(1e5 * route.packet() / route.message()))
          * TimeLaws.mean(route.interarrival());
    }
    return 1e5 * TimeLaws.mean(((QueueSpec) system).interarrival());
  }

  private void readStopping(boolean trace) {
    if (rare && !run.has("replications")) {
      fill("precision", 0.1);
    }
    fill("replications", trace ? 1 : rare ? 24 : RunSpec.DEFAULT_REPLICATIONS);
    if (!run.has("precision")) {

      if (!rare) {
        refuse(
            "target",
            "says what a precision applies to, but run.precision is missing; add one, such as 0.05");
      }
    } else {
      fill("maxSeconds", RunSpec.DEFAULT_SECONDS);
    }
    if (run.has("precision") || rare) {
      fill("target", defaultTarget());
      String typed = MetricPath.spelt(run.get("target").asText());
      run.put("target", typed);
      String complaint =
          typed.equals("tail")
              ? (rare ? null : "only the rare-event method aims at the tail")
              : MetricPath.complaint(typed, system);
      if (complaint != null) {
        place.key("target").reject(run.get("target"), complaint);
      }
    }
  }

  private String defaultTarget() {
    if (rare && !percentiles().isEmpty()) {
      return MetricPath.whole(Metric.DELAY).at(Collections.max(percentiles())).toString();
    }
    if (system instanceof SlottedSpec spec) {
      if (spec.any(TrafficSpec::onDemand)) {
        return "throughput";
      }
      if (rare && spec.line() != null) {
        return "tail";
      }
      if (spec.fabric().infinite() && spec.fabric().concentrator() == SwitchSpec.INFINITE) {
        return !rare
            ? "delay"
            : spec.fabric().kinds().stream().anyMatch(SwitchSpec::limitsHeadroom) ? "loss" : "tail";
      }
      return "loss";
    }
    return system instanceof QueueSpec queue && queue.capacity() != SwitchSpec.INFINITE
        ? "loss"
        : "delay";
  }

  private void readMethod() {
    if (!rare) {
      refuse("floor", "applies only to the rare-event method");
      return;
    }
    String target = run.get("target").asText();
    Optional<Double> late =
        MetricPath.parse(target).filter(MetricPath::isPercentile).map(MetricPath::late);
    fill(
        "floor",
        late.map(share -> Numerals.rounded(share / 20, 1))
            .orElse(target.equals("tail") ? 1e-12 : 1e-30));
    String reason =
        run.has("sample") || run.get("flows").booleanValue()
            ? "that method gives no time series (run.sample) and no results by flow (run.flows)"
            : RareLimits.whyNotRare(system, target.equals("tail") || late.isPresent());
    if (reason != null) {
      place.key("method").reject(run.get("method"), reason + "; use \"plain\"");
    }
  }

  private void readExtras() {
    if (rare
        || !(system instanceof SlottedSpec classed)
        || classed.fabric().classes() == 0
        || classed.fabric().hasPaths()
        || !classed.fabric().isLone()) {
      refuse(
          "occupancyByClass",
          "applies only to plain runs of a single switch with classes and one path");
    }
    if (!(system instanceof SlottedSpec spec)) {
      refuse("sample", "does not apply in continuous time");
      if (run.get("flows").booleanValue()) {
        refuse("flows", "does not apply in continuous time");
      }
      return;
    }
    long slots = (long) length();
    int perSample = spec.fabric().outputs() + 4;
    if (!spec.events().isEmpty() && !rare) {
      fill(
          "sample",
          Math.max(
              1,
              (slots + DEFAULT_SAMPLES - 1)
                  / Math.min(DEFAULT_SAMPLES, RunSpec.MAX_SERIES_VALUES / perSample)));
    }
    if (run.has("sample")
        && slots / run.get("sample").longValue() > RunSpec.MAX_SERIES_VALUES / perSample) {
      place
          .key("sample")
          .reject(
              run.get("sample"),
              "the limit for this switch is "
                  + RunSpec.MAX_SERIES_VALUES / perSample
                  + " samples in a run; raise run.sample, the slots between two samples");
    }
    if (run.get("flows").booleanValue()
        && (long) spec.fabric().inputs() * spec.fabric().outputs() > MAX_REPORTED_FLOWS) {
      refuse("flows", "is limited to " + MAX_REPORTED_FLOWS + " pairs of ports (256 ports)");
    }
  }
}
