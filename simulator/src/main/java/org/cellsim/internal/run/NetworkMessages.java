package org.cellsim.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.spec.Deadlock;
import org.cellsim.internal.spec.Graph;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SystemSpec;

/** Says what a reader should know about a network. */
final class NetworkMessages {
  private static final int MOST_NAMED = 12;

  private NetworkMessages() {}

  /** Returns what was read from its file, and whether it can deadlock. */
  static List<String> of(SwitchSpec fabric, Plan plan) {
    List<String> messages = new ArrayList<>();
    if (fabric.mayDeadlock() && plan.overload().isEmpty()) {
      messages.add(
          "No deadlock was found, but these routes and this flow control may allow one. The results are those of a network that has not deadlocked.");
    }
    if (fabric.arrangement() instanceof Graph graph) {
      messages.addAll(graph.origin().notes());
    }
    return messages;
  }

  /** Returns why a system is unstable, or an empty string. */
  static String overload(SystemSpec system, Plan plan) {
    return Deadlock.among(Stream.of(plan.overload()))
        .map(deadlock -> describe(system, deadlock))
        .orElse(plan.overload());
  }

  private static String describe(SystemSpec system, Deadlock deadlock) {
    List<String> names =
        deadlock.cycle().stream()
            .map(element -> Names.shorten(system.place(element).name()))
            .toList();
    return "The network deadlocked in slot "
        + deadlock.slot()
        + ". Each of these switches waits for the next, and the last for the first: "
        + String.join(", ", names.subList(0, Math.min(MOST_NAMED, names.size())))
        + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more." : ".");
  }
}
