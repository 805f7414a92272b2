package org.cellsim.internal.model.flows.files;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.format.text.WordRow;

/**
 * The connection matrices of htsim, as its own reader takes them. Times are picoseconds, and a flow
 * can wait for a trigger that others fire.
 */
final class HtsimFlows {
  private static final Set<String> FLAGS = Set.of("addon", "oneshot", "multishot", "barrier");
  private static final List<String> OF_FLOWS =
      List.of(
          "start",
          "size",
          "id",
          "trigger",
          "send_done_trigger",
          "recv_done_trigger",
          "prio",
          "addon");

  private final FlowFile file;

  // By trigger: the flows that fire it, and those that it starts.
  private final Map<String, List<Integer>> firing = new HashMap<>();
  private final Map<String, List<Integer>> started = new LinkedHashMap<>();

  private final Set<String> notes = new TreeSet<>();

  HtsimFlows(FlowFile file) {
    this.file = file;
  }

  void read(List<WordRow> rows) {
    rows.stream().filter(row -> row.words().get(0).contains("->")).forEach(this::addFlow);
    for (WordRow row : rows) {
      String first = row.words().get(0).toLowerCase(Locale.ROOT);
      if (first.equals("trigger")) {
        addTrigger(row);
      } else if (first.equals("failure")) {
        notes.add("Warning: its failures are skipped; give them as network.down.");
      } else if (!first.matches("nodes|connections|triggers|failures|.*->.*")) {
        throw file.problem(
            row.line(),
            Names.quoted(row.words().get(0))
                + " stands where a flow, such as 0->1, or a trigger must");
      }
    }
    started.forEach(
        (id, flows) -> {
          throw file.problem(
              file.lines.get(flows.get(0)), "there is no trigger " + Names.quoted(id));
        });
    file.notes.addAll(notes);
  }

  private Map<String, String> keys(WordRow row, List<String> known) {
    Map<String, String> keys = new HashMap<>();
    for (Iterator<String> words = row.words().listIterator(1); words.hasNext(); ) {
      String key = words.next().toLowerCase(Locale.ROOT);
      if (!known.contains(key) || !(FLAGS.contains(key) || words.hasNext())) {
        throw file.problem(
            row.line(),
            Names.quoted(key)
                + (known.contains(key)
                    ? " has no value"
                    : " is none of " + String.join(", ", known)));
      }
      keys.put(key, FLAGS.contains(key) ? "" : words.next());
    }
    return keys;
  }

  private void addFlow(WordRow row) {
    Map<String, String> keys = keys(row, OF_FLOWS);
    if (!keys.containsKey("size") || keys.containsKey("start") == keys.containsKey("trigger")) {
      throw file.problem(row.line(), "a flow needs a size, and either a start or a trigger");
    }
    int at = file.flows.size();
    String[] ends = row.words().get(0).split("->", 2);
    file.add(
        row.line(),
        keys.getOrDefault("id", String.valueOf(at)),
        file.amount(keys.getOrDefault("start", "0"), "ps", Dimension.TIME, row.line()),
        ends[0],
        ends[1],
        file.amount(requireNonNull(keys.get("size")), "B", Dimension.PAYLOAD, row.line()),
        -1);
    keys.forEach(
        (key, id) -> {
          if (key.endsWith("trigger")) {
            (key.equals("trigger") ? started : firing)
                .computeIfAbsent(id, unseen -> new ArrayList<>())
                .add(at);
          }
        });
    if (keys.containsKey("recv_done_trigger")) {
      notes.add("A receiver's trigger fires when the sender hears that the flow is complete.");
    }
    if (keys.containsKey("prio")) {
      notes.add("Its priorities were skipped.");
    }
  }

  private void addTrigger(WordRow row) {
    Map<String, String> keys = keys(row, List.of("id", "count", "oneshot", "multishot", "barrier"));
    List<Integer> causes = firing.getOrDefault(keys.get("id"), List.of());
    List<Integer> targets = Objects.requireNonNullElse(started.remove(keys.get("id")), List.of());
    boolean inTurn = keys.containsKey("multishot");
    boolean fits =
        inTurn
            ? causes.size() >= targets.size()
            : String.valueOf(causes.size())
                .equals(keys.containsKey("barrier") ? keys.get("count") : "1");
    if (!fits && !targets.isEmpty()) {
      throw file.problem(
          row.line(),
          "the number of flows that fire this trigger is "
              + causes.size()
              + ", but it must be 1 for a oneshot, the count for a barrier, and one for each flow that a multishot starts");
    }
    for (int at = 0; at < targets.size(); at++) {
      file.change(targets.get(at), -1, inTurn ? List.of(causes.get(at)) : causes);
    }
    if (inTurn && causes.size() > 1) {
      notes.add(
          "The first flow that a multishot trigger starts waits for the first flow that fires it, the second for the second, and so on.");
    }
  }
}
