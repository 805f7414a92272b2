package org.cellsim.cli.view;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Turns the names of fields into words, for reports and charts. The terminal keeps the names, since
 * users type them.
 */
public final class Labels {
  private static final Pattern FIELD =
      Pattern.compile("[a-z]\\w*(\\[\\d+])?(\\.[a-z]\\w*(\\[\\d+])?)*(\\.\\d+)?");

  private static final Map<String, String> OWN_WORDS =
      Map.ofEntries(
          Map.entry("ecn", "ECN"),
          Map.entry("rtt", "round trip"),
          Map.entry("mbs", "MBS"),
          Map.entry("police", "bucket"),
          Map.entry("count", "flows per input"),
          Map.entry("meanOn", "mean burst"),
          Map.entry("meanOff", "mean silence"),
          Map.entry("min", "minimum"),
          Map.entry("max", "maximum"),
          Map.entry("completion", "completion time"));

  private Labels() {}

  /**
   * Returns a heading that may start with a path or a metric, such as "packetDelay (slots)", as
   * words with a capital.
   */
  public static String of(String heading) {
    Matcher field = FIELD.matcher(heading);
    if (!field.lookingAt() || heading.matches("p\\d.*")) {
      return heading;
    }
    String words = words(field.group()) + heading.substring(field.end());
    return Character.toUpperCase(words.charAt(0)) + words.substring(1);
  }

  /**
   * Returns a path as words: "loss of class 0" for classes[0].loss, and "policy alpha" for
   * switch.policy.alpha.
   */
  public static String words(String path) {
    Matcher percentile = Pattern.compile("(.+)\\.(p[\\d.]+)").matcher(path);
    if (percentile.matches()) {
      return words(percentile.group(1)) + ", " + percentile.group(2);
    }
    if (path.endsWith("interarrival.rate")) {
      return "arrival rate";
    }
    List<String> steps = List.of(path.split("\\.", -1));
    String section = steps.get(0);
    // The section says nothing new, unless it is one of several or the key alone would be vague.
    boolean vague = steps.size() == 1 || (steps.size() == 2 && steps.get(1).matches("type|rate"));
    String key =
        steps.stream()
            .skip(vague && !section.contains("[") ? 0 : Math.min(1, steps.size() - 1))
            .map(Labels::step)
            .collect(Collectors.joining(" "));
    return steps.size() > 1 && section.contains("[")
        ? key + " of " + step(section.replaceFirst("(class)es\\[|s\\[", "$1["))
        : key;
  }

  private static String step(String name) {
    return OWN_WORDS.getOrDefault(
        name,
        name.replaceAll("([A-Z])", " $1").replaceAll("\\[(\\d+)]", " $1").toLowerCase(Locale.ROOT));
  }
}
