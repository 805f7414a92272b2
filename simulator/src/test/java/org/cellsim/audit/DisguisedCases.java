package org.cellsim.audit;

import static java.util.stream.Collectors.toMap;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/** Systems in which one queue is a multiplexer in disguise, and no other ever holds a cell back. */
final class DisguisedCases {
  /**
   * Where in a network the cells of some hosts meet.
   *
   * @param input the host of each source
   * @param crossed the elements on the way
   */
  private record Meeting(
      String network, int hosts, IntUnaryOperator input, int output, int crossed, int stage) {}

  private DisguisedCases() {}

  static Case sizeTables(Dice dice) {
    Multiplexer known = Multiplexer.withTables(dice);
    String keys =
        "'switch':"
            + known.design().json()
            + ",'traffic':["
            + known.traffic(each -> "'inputs':[" + each + "]")
            + "]";
    return Case.of(keys, known.run(dice), true, () -> ExactFifos.of(known.model()));
  }

  /** All sources share one input of a crossbar, which sends a cell in every slot. */
  static Case sharedInput(Dice dice) {
    Multiplexer any = Multiplexer.any(dice);
    Multiplexer known =
        any.with(Timing.SAME_SLOT, dice.chance(0.5) ? Design.INFINITE : any.design().buffer());
    String keys =
        "'switch':{"
            + known.switchKeys(dice.pick("voq", "input-buffered"))
            + ",'ports':2},'traffic':["
            + known.traffic(each -> "'inputs':[0]," + towards(1))
            + "]";
    return Case.of(
        keys,
        known.run(dice),
        known.isStable(),
        () ->
            renamed(
                known,
                Map.of("loss", "loss", "delay", "delay", "outputs[1].throughput", "throughput")));
  }

  /** Class 0 goes first and pushes the other out, so it does not notice that one's overload. */
  static Case topClass(Dice dice) {
    Multiplexer any = Multiplexer.any(dice);
    // Only a cell that waits can be pushed out, so without a buffer the classes would be equals.
    Multiplexer known = any.with(Timing.SAME_SLOT, Math.max(1, any.design().buffer()));
    int count = known.sources().size();
    String keys =
        "'switch':{"
            + known.switchKeys("shared-buffer")
            + ",'inputs':"
            + (count + 1)
            + ",'outputs':1,'service':'strict-priority','policy':'priority-push-out'},'traffic':["
            + known.traffic(each -> "'class':0,'inputs':[" + each + "]")
            + ",{'type':'poisson','class':1,'load':"
            + dice.uniform(0.1, 1.3)
            + ",'inputs':["
            + count
            + "]}]";
    return Case.of(
        keys,
        known.run(dice),
        known.design().buffer() != Design.INFINITE,
        () ->
            renamed(
                known,
                Map.of(
                    "classes[0].loss",
                    "loss",
                    "classes[0].delay",
                    "delay",
                    "classes[0].throughput",
                    "throughput")));
  }

  static Case innerLink(Dice dice) {
    return inNetwork(Multiplexer.any(dice), dice);
  }

  static Case innerTables(Dice dice) {
    return inNetwork(Multiplexer.withTables(dice), dice);
  }

  private static Case inNetwork(Multiplexer any, Dice dice) {
    // The other elements need room for a cell that passes, and for the next one.
    Timing timing = any.design().timing();
    Multiplexer known = any.with(timing, Math.max(any.design().buffer(), 2 * timing.leastDelay()));
    Meeting meeting = meeting(known, dice);
    int latency = dice.pick(1, 1, 2, 20);
    boolean unlimited = known.design().buffer() == Design.INFINITE;
    String keys =
        "'network':{"
            + meeting.network()
            + ",'latency':"
            + latency
            + (unlimited && dice.chance(0.3) ? ",'flow':'credit'" : "")
            + "},'switch':{"
            + known.switchKeys(unlimited && dice.chance(0.3) ? "shared-buffer" : "output-buffered")
            + "},'traffic':["
            + known.traffic(
                each ->
                    "'inputs':["
                        + meeting.input().applyAsInt(each)
                        + "],"
                        + towards(meeting.output()))
            + "]";
    int passing = (meeting.crossed() - 1) * (latency + timing.leastDelay());
    return Case.of(keys, known.run(dice), known.isStable(), () -> atHosts(known, meeting, passing));
  }

  private static Meeting meeting(Multiplexer known, Dice dice) {
    int count = Math.max(2, known.sources().size());
    // A batch would wait at its first element already.
    boolean later =
        known.model().sources().stream().noneMatch(Source.Poisson.class::isInstance)
            && dice.chance(0.5);
    int choice = dice.between(0, count == 2 ? 2 : 1);
    if (choice == 2) {
      return new Meeting(
          "'type':'fat-tree','k':4,'routing':'per-flow'",
          16,
          each -> later ? 2 * each : each,
          15,
          5,
          later ? 1 : 0);
    }
    if (choice == 1) {
      return new Meeting(
          "'type':'banyan','stages':2,'radix':" + count,
          count * count,
          each -> later ? each : each * count,
          0,
          2,
          later ? 1 : 0);
    }
    String spines =
        "'type':'leaf-spine'," + dice.pick("'spines':1", "'spines':2,'routing':'per-flow'");
    return later
        ? new Meeting(
            spines + ",'hosts':1,'leaves':" + (count + 1), count + 1, each -> each, count, 3, 1)
        : new Meeting(
            spines + ",'leaves':2,'hosts':" + count, 2 * count, each -> each, count, 3, 0);
  }

  private static Truth atHosts(Multiplexer known, Meeting meeting, int passing) {
    Map<String, Double> figures = new HashMap<>();
    ExactFifos.of(known.model())
        .figures()
        .forEach(
            (name, value) -> {
              String metric = name.substring(name.indexOf('.') + 1);
              double mean = value.mean() + (metric.equals("delay") ? passing : 0);
              if (name.startsWith("delay.p")) {
                figures.put(name, value.mean() + passing);
              } else if (name.equals("throughput")) {
                figures.put(name, mean / meeting.hosts());
              } else if (name.equals("delay") || name.equals("loss")) {
                figures.put(name, mean);
                figures.put("stages[" + meeting.stage() + "]." + name, value.mean());
              } else if (name.startsWith("inputs") && !metric.equals("occupancy")) {
                int source = Integer.parseInt(name.replaceAll("\\D", ""));
                figures.put("inputs[" + meeting.input().applyAsInt(source) + "]." + metric, mean);
              }
            });
    return Truth.exact(figures);
  }

  /** Returns some figures of the multiplexer, which are the values of the map, under its keys. */
  private static Truth renamed(Multiplexer known, Map<String, String> names) {
    Map<String, Truth.Value> own = ExactFifos.of(known.model()).figures();
    Map<String, String> all = new HashMap<>(names);
    names.forEach(
        (key, name) ->
            Truth.PERCENTILES.forEach(level -> all.put(key + ".p" + level, name + ".p" + level)));
    return Truth.exact(
        all.entrySet().stream()
            .filter(name -> own.containsKey(name.getValue()))
            .collect(toMap(Map.Entry::getKey, name -> own.get(name.getValue()).mean())));
  }

  private static String towards(int output) {
    return "'pattern':{'type':'hot-spot','share':1,'output':" + output + "}";
  }
}
