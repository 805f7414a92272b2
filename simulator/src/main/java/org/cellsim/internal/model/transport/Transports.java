package org.cellsim.internal.model.transport;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Family;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.spec.FlowSpec;
import org.cellsim.spi.CongestionControl;
import org.cellsim.spi.Extensions;

/** The transports of flows. */
public final class Transports {
  /**
   * Makes the congestion controls of a group's flows, each for a host whose line has some share of
   * the link.
   */
  public record Type(
      Function<Choice, FlowSpec.Transport> traits,
      Function<ComponentSetup, DoubleFunction<CongestionControl>> controls) {}

  private static final Range TIME = Range.number(1, 1e12).of(Dimension.TIME);
  private static final Range RATE = Range.above(0, 1).of(Dimension.LOAD);
  private static final Range GAIN = Range.above(0, 1);
  private static final Key TIMEOUT =
      Key.optional("minTimeout", TIME, "the shortest timeout; 10 round trips");
  private static final Fields TCP =
      Fields.of(Key.withDefault("initialWindow", Range.whole(1, 1e6), 10, "in packets"), TIMEOUT);

  private static final Fields DCQCN =
      Fields.of(
              Key.withDefault("gain", GAIN, 1.0 / 256, "the weight of each notification in alpha"),
              Key.optional("notification", TIME, "the least time between two notifications; 50 us"),
              Key.optional(
                  "timer", TIME, "the period in which the rate rises and alpha falls; 55 us"),
              Key.optional(
                  "counter",
                  Range.number(1, 1e12).of(Dimension.CELLS),
                  "what is sent between two further rises; 10 MB"),
              Key.optional("increase", RATE, "the additive step; 40 Mb/s"),
              Key.optional(
                  "hyperIncrease", RATE, "the step once both have passed five periods; 200 Mb/s"),
              Key.optional("minRate", RATE, "no cut goes below it; 100 Mb/s"),
              TIMEOUT)
          .where(Transports::completeDcqcn);

  private static final Family<Type> BUILT_IN =
      Family.<Type>openToPlugins("transport")
          .with(
              "line-rate",
              "no control; what is lost is sent again",
              new Type(
                  keys -> told(keys, Double.POSITIVE_INFINITY),
                  setup -> line -> new FixedWindow(Double.POSITIVE_INFINITY)))
          .with(
              "window",
              "a fixed window; what is lost is sent again",
              Fields.of(
                  Key.required("packets", Range.whole(1, 1e9), "the most that are unacknowledged")),
              new Type(
                  keys -> told(keys, keys.number("packets")),
                  setup -> line -> new FixedWindow(setup.parameter("packets"))))
          .with(
              "newreno",
              "TCP NewReno with selective acknowledgements",
              TCP,
              new Type(
                  keys -> probing(keys, false, false),
                  setup -> line -> new NewReno(setup.parameter("initialWindow"))))
          .with(
              "cubic",
              "TCP CUBIC",
              TCP.where((keys, place) -> hasLink("cubic", place)),
              new Type(
                  keys -> probing(keys, false, false),
                  setup -> line -> new Cubic(setup.parameter("initialWindow"))))
          .with(
              "dctcp",
              "Data Center TCP, which needs switch.ecn",
              TCP.plus(
                  Fields.of(
                      Key.withDefault(
                          "gain",
                          GAIN,
                          1.0 / 16,
                          "the weight of each round trip in the share that is marked"))),
              new Type(
                  keys -> probing(keys, true, false),
                  setup ->
                      line -> new Dctcp(setup.parameter("initialWindow"), setup.parameter("gain"))))
          .with(
              "dcqcn",
              "the rate control of RoCE, with go-back-N, which needs switch.ecn",
              DCQCN,
              new Type(
                  keys ->
                      new FlowSpec.Transport(
                          keys,
                          FlowSpec.Recovery.GO_BACK_N,
                          Double.POSITIVE_INFINITY,
                          false,
                          keys.number("timer") / keys.number("gain"),
                          true,
                          false),
                  setup -> {
                    Dcqcn.Settings settings = Dcqcn.Settings.of(setup.choice());
                    return line -> new Dcqcn(settings, line);
                  }));

  private Transports() {}

  /** Returns the built-in types and the user's. */
  public static Family<Type> family(Extensions extensions) {
    return ComponentSetup.withPlugins(
        BUILT_IN,
        extensions.transports(),
        Fields.of(TIMEOUT),
        user -> new Type(keys -> probing(keys, false, true), setup -> line -> setup.start(user)));
  }

  private static FlowSpec.Transport told(Choice keys, double window) {
    return new FlowSpec.Transport(keys, FlowSpec.Recovery.TOLD, window, false, 0, false, false);
  }

  private static FlowSpec.Transport probing(Choice keys, boolean needsMarks, boolean plugin) {
    return new FlowSpec.Transport(
        keys, FlowSpec.Recovery.SELECTIVE, Double.POSITIVE_INFINITY, true, 0, needsMarks, plugin);
  }

  private static boolean hasLink(String type, Place place) {
    if (!place.units().linked()) {
      place.report("is " + type + ", which counts in seconds, so the scenario " + Units.NEEDS_LINK);
    }
    return place.units().linked();
  }

  /**
   * Fills in the defaults of the paper, and for the last two keys those of its authors' simulator.
   */
  private static void completeDcqcn(ObjectNode keys, Place place) {
    Units units = place.units();
    if (hasLink("dcqcn", place)) {
      keys.putIfAbsent("notification", Json.of(Math.max(1, 50e-6 / units.slotSeconds())));
      keys.putIfAbsent("timer", Json.of(Math.max(1, 55e-6 / units.slotSeconds())));
      keys.putIfAbsent("counter", Json.of(Math.max(1, 1e7 / units.cellBytes())));
      keys.putIfAbsent("increase", Json.of(Math.min(1, 40e6 / units.rate())));
      keys.putIfAbsent("hyperIncrease", Json.of(Math.min(1, 200e6 / units.rate())));
      keys.putIfAbsent("minRate", Json.of(Math.min(1, 100e6 / units.rate())));
    }
  }
}
