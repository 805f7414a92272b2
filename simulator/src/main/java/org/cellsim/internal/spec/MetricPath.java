package org.cellsim.internal.spec;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellsim.internal.format.text.Names;
import org.jspecify.annotations.Nullable;

/**
 * A metric of the whole system or of one port, which scenarios write as {@code outputs[2].loss}, or
 * a percentile of one, such as {@code classes[0].delay.p99.9}.
 *
 * @param percentile above 0 and below 100; 0 for the mean
 */
public record MetricPath(Scope scope, int port, Metric metric, double percentile) {
  private static final Pattern OF_PERCENTILE =
      Pattern.compile("(.+)\\.p(\\d{1,2}(?:\\.\\d{1,12})?)");
  private static final Pattern OF_PORT =
      Pattern.compile("(inputs|outputs|classes|stages|elements|links)\\[(\\d{1,7})]\\.(\\w+)");

  public MetricPath(Scope scope, int port, Metric metric) {
    this(scope, port, metric, 0);
  }

  public static MetricPath whole(Metric metric) {
    return new MetricPath(Scope.WHOLE, 0, metric);
  }

  /** Returns a path in any letter case as results spell it. */
  public static String spelt(String typed) {
    String lower = typed.toLowerCase(Locale.ROOT);
    Matcher parts = OF_PERCENTILE.matcher(lower);
    if (parts.matches()) {
      return spelt(parts.group(1)) + ".p" + parts.group(2);
    }
    String port = lower.substring(0, lower.lastIndexOf('.') + 1);
    return port
        + Names.match(
                lower.substring(port.length()),
                Stream.of(Metric.values()).map(Metric::key).toList())
            .orElse(lower.substring(port.length()));
  }

  public static Optional<MetricPath> parse(String path) {
    Matcher ending = OF_PERCENTILE.matcher(path);
    if (ending.matches()) {
      double percentile = Double.parseDouble(ending.group(2));
      return parse(ending.group(1))
          .filter(mean -> percentile > 0 && !mean.isPercentile())
          .map(mean -> mean.at(percentile));
    }
    Matcher parts = OF_PORT.matcher(path);
    if (!parts.matches()) {
      return Metric.named(path).map(MetricPath::whole);
    }
    Scope scope =
        Stream.of(Scope.values())
            .filter(each -> each.key().equals(parts.group(1)))
            .findFirst()
            .orElseThrow();
    return Metric.named(parts.group(3))
        .map(metric -> new MetricPath(scope, Integer.parseInt(parts.group(2)), metric));
  }

  /** Returns a percentile of this metric, or with 0 its mean. */
  public MetricPath at(double other) {
    return new MetricPath(scope, port, metric, other);
  }

  public boolean isPercentile() {
    return percentile > 0;
  }

  /** Returns the percentile as results write it, such as "99.9". */
  public String level() {
    return BigDecimal.valueOf(percentile).stripTrailingZeros().toPlainString();
  }

  /** Returns the share of the cells or packets that may be later than the percentile. */
  public double late() {
    return BigDecimal.ONE.subtract(BigDecimal.valueOf(percentile).movePointLeft(2)).doubleValue();
  }

  /** Says why a path names no metric of this system, or returns null if it does. */
  public static @Nullable String complaint(String text, SystemSpec system) {
    MetricPath path =
        parse(text)
            .filter(known -> Metric.of(system, known.scope).contains(known.metric))
            .orElse(null);
    if (path == null) {
      if (parse(text).filter(known -> known.metric.compareTo(Metric.MARKED) >= 0).isPresent()) {
        return "that is a metric of flows; marked needs flows or switch.ecn, and completion and slowdown need flows that end";
      }
      if (parse(text)
          .filter(known -> known.metric == Metric.POLICED || known.metric == Metric.LAST_COPY_DELAY)
          .isPresent()) {
        return "policed needs traffic.police, and lastCopyDelay needs traffic.fanout";
      }
      if (parse(text).filter(known -> known.metric.ofPackets()).isPresent()) {
        return "that is a metric of packets, and there are none; give traffic.packet";
      }
      if (parse(text).filter(known -> known.metric == Metric.UTILIZATION).isPresent()
          && system.countsSlots()) {
        return "when all ports have the same rate, that metric is given only for each port; use throughput, or outputs[0].utilization";
      }
      if (text.matches("(.*\\.)?p[\\d.]+")) {
        return "a percentile is written as delay.p99.9, and lies above 0 and below 100";
      }
      return "there is no such metric; "
          + Names.hint(
              OF_PORT.matcher(text).replaceAll("$3"),
              Metric.of(system).stream().map(Metric::key).toList());
    }
    if (path.isPercentile()
        && !(Metric.WITH_PERCENTILES.contains(path.metric)
            && (path.scope == Scope.WHOLE || path.scope == Scope.CLASS))) {
      return "there are percentiles of delay, packetDelay, completion and slowdown, for the whole system and for each class";
    }
    if (path.scope == Scope.WHOLE) {
      return null;
    }
    if (!(system instanceof SlottedSpec slotted)) {
      return "a queue or a route has no metrics by port";
    }
    if (path.scope == Scope.OUTPUT
        && (path.metric == Metric.POLICED || path.metric == Metric.LAST_COPY_DELAY)) {
      return "that metric is measured for the whole system, for each input and for each class";
    }
    if (path.scope == Scope.LINK) {
      NetworkSpec network = slotted.fabric().network();
      return network == null
          ? "only a network has links"
          : path.port < network.topology().linkCount()
              ? null
              : "the links lie between 0 and " + (network.topology().linkCount() - 1);
    }
    if (path.scope == Scope.STAGE || path.scope == Scope.ELEMENT) {
      NetworkSpec network = slotted.fabric().network();
      if (network == null || !Metric.COMMON.contains(path.metric)) {
        return "only a network has "
            + path.scope.key()
            + ", with loss, delay, throughput and occupancy";
      }
      int count =
          path.scope == Scope.STAGE
              ? network.arrangement().stages()
              : network.arrangement().elements();
      return path.port < count
          ? null
          : "the " + path.scope.key() + " lie between 0 and " + (count - 1);
    }
    if (path.scope == Scope.CLASS) {
      return path.port < slotted.fabric().classes()
          ? null
          : slotted.fabric().classes() == 0
              ? "there are no classes; give traffic.class or traffic.classes"
              : "the classes lie between 0 and " + (slotted.fabric().classes() - 1);
    }
    int ports =
        path.scope == Scope.INPUT ? slotted.fabric().measuredInputs() : slotted.fabric().outputs();
    return path.port < ports
        ? null
        : "the " + path.scope.key() + " lie between 0 and " + (ports - 1);
  }

  @Override
  public String toString() {
    return (scope == Scope.WHOLE ? "" : scope.key() + "[" + port + "].")
        + metric.key()
        + (isPercentile() ? ".p" + level() : "");
  }
}
