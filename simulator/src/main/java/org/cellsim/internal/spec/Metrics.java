package org.cellsim.internal.spec;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellsim.internal.text.Names;
import org.jspecify.annotations.Nullable;

/** The names by which scenarios refer to results. */
public final class Metrics {
  public static final List<String> BASIC = List.of("loss", "delay", "throughput", "occupancy");

  /** What a plot can show besides metrics. */
  public static final List<String> CURVES =
      List.of(
          "delay.distribution",
          "occupancy.distribution",
          "occupancy.tail",
          "occupancy.series",
          "held.series",
          "loss.series",
          "delay.series",
          "throughput.series",
          "dimension");

  private static final Pattern OF_PORT = Pattern.compile("(inputs|outputs)\\[(\\d{1,5})]\\.(\\w+)");

  private Metrics() {}

  /**
   * A metric of the whole system, or of one port.
   *
   * @param side "inputs", "outputs", or empty for the whole
   */
  public record Ref(String side, int port, String metric) {
    public static Ref parse(String path) {
      Matcher parts = OF_PORT.matcher(path);
      return parts.matches()
          ? new Ref(parts.group(1), Integer.parseInt(parts.group(2)), parts.group(3))
          : new Ref("", 0, path);
    }
  }

  /** Returns the metrics that a kind of system has. */
  public static List<String> of(SystemSpec system) {
    return system instanceof QueueSpec
        ? List.of("loss", "delay", "throughput", "occupancy", "wait")
        : BASIC;
  }

  /** Says why a path names no metric of this system, or returns null if it does. */
  public static @Nullable String complaint(String path, SystemSpec system) {
    Ref ref = Ref.parse(path);
    if (!of(system).contains(ref.metric())) {
      return "there is no such metric; " + Names.hint(ref.metric(), of(system));
    }
    if (ref.side().isEmpty()) {
      return null;
    }
    if (!(system instanceof SlottedSpec slotted) || slotted.line() != null) {
      return "only a single switch has metrics by port";
    }
    int ports =
        ref.side().equals("inputs") ? slotted.fabric().inputs() : slotted.fabric().outputs();
    return ref.port() < ports ? null : "the " + ref.side() + " lie between 0 and " + (ports - 1);
  }
}
