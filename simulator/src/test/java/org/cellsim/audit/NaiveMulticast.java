package org.cellsim.audit;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A switch with departures-first timing behind token buckets, written as plainly as can be. It
 * shares no code with cellsim.
 */
final class NaiveMulticast {
  private static final int SLOTS_PER_BATCH = 20_000;

  /** A mean burst of 0 stands for Bernoulli sources, and an empty action for no bucket. */
  record Keys(
      String type,
      int ports,
      int buffer,
      double load,
      double meanOn,
      int fanout,
      String action,
      double rate,
      int burst) {
    String json() {
      return "'switch':{'type':'%s','ports':%d,'buffer':%d,'timing':'departures-first'},'traffic':{%s,'load':%s,'fanout':%d%s}"
          .formatted(
              type,
              ports,
              buffer,
              meanOn == 0 ? "'type':'bernoulli'" : "'type':'on-off','meanOn':" + meanOn,
              load,
              fanout,
              action.isEmpty()
                  ? ""
                  : ",'police':{'rate':%s,'burst':%d,'action':'%s'}"
                      .formatted(rate, burst, action));
    }
  }

  private static final class Original {
    final List<Integer> outputs;
    final long born;
    long arrived;
    long lastDelay = -1;
    int left;

    Original(List<Integer> outputs, long born) {
      this.outputs = new ArrayList<>(outputs);
      this.born = born;
      left = outputs.size();
    }
  }

  private final class Host {
    final Deque<Original> shaper = new ArrayDeque<>();
    double tokens = keys.burst();
    List<Integer> burst;
  }

  private final Keys keys;
  private final Random random;
  private final List<Host> hosts = new ArrayList<>();

  /** By input for a crossbar, and else by output. */
  private final List<Deque<Original>> queues = new ArrayList<>();

  private Map<String, Tally.Ratio> sums;
  private int stored;
  private long slot;

  NaiveMulticast(Keys keys, long seed) {
    this.keys = keys;
    random = new Random(seed);
    for (int port = 0; port < keys.ports(); port++) {
      hosts.add(new Host());
      queues.add(new ArrayDeque<>());
    }
  }

  Truth truth() {
    List<Map<String, Tally.Ratio>> batches = new ArrayList<>();
    for (int batch = 0; batch <= Truth.BATCHES; batch++) {
      sums = new TreeMap<>();
      for (int left = SLOTS_PER_BATCH; left > 0; left--, slot++) {
        depart();
        arrive();
        add("throughput", 0, keys.ports());
        add("occupancy", held(), keys.type().startsWith("shared") ? 1 : keys.ports());
      }
      batches.add(sums);
    }
    return Truth.ofFigures(batches.subList(1, batches.size()));
  }

  private int held() {
    return keys.type().startsWith("shared") ? stored : queues.stream().mapToInt(Deque::size).sum();
  }

  private void add(String metric, double top, double bottom) {
    sums.merge(
        metric,
        new Tally.Ratio(top, bottom),
        (old, more) -> new Tally.Ratio(old.top() + top, old.bottom() + bottom));
  }

  private void depart() {
    if (!keys.type().startsWith("input")) {
      queues.stream().filter(queue -> !queue.isEmpty()).forEach(queue -> deliver(queue.remove()));
      return;
    }
    for (int output = 0; output < keys.ports(); output++) {
      Integer wanted = output;
      List<Original> rivals =
          queues.stream()
              .map(Deque::peek)
              .filter(head -> head != null && head.outputs.contains(wanted))
              .toList();
      if (!rivals.isEmpty()) {
        Original winner = rivals.get(random.nextInt(rivals.size()));
        winner.outputs.remove(wanted);
        deliver(winner);
      }
    }
    queues.stream()
        .filter(queue -> !queue.isEmpty() && queue.element().outputs.isEmpty())
        .forEach(Deque::remove);
  }

  private void deliver(Original cell) {
    cell.lastDelay = slot - cell.arrived;
    add("delay", (double) cell.lastDelay, 1);
    add("throughput", 1, 0);
    if (--cell.left == 0) {
      stored--;
      add("lastCopyDelay", (double) cell.lastDelay, 1);
    }
  }

  private void arrive() {
    List<Integer> inputs = shuffledPorts();
    for (int input : inputs) {
      Original cell = police(hosts.get(input), generate(hosts.get(input)));
      if (cell != null) {
        admit(input, cell);
      }
    }
  }

  private List<Integer> shuffledPorts() {
    List<Integer> ports = new ArrayList<>(IntStream.range(0, keys.ports()).boxed().toList());
    Collections.shuffle(ports, random);
    return ports;
  }

  private Original generate(Host host) {
    double starts =
        keys.meanOn() == 0 ? keys.load() : 1 / (1 + keys.meanOn() * (1 / keys.load() - 1));
    if (host.burst == null && random.nextDouble() < starts) {
      host.burst = shuffledPorts().subList(0, keys.fanout());
    }
    Original cell = host.burst == null ? null : new Original(host.burst, slot);
    host.burst = random.nextDouble() * keys.meanOn() < 1 ? null : host.burst;
    return cell;
  }

  private Original police(Host host, Original cell) {
    if (keys.action().isEmpty()) {
      return cell;
    }
    host.tokens = Math.min(keys.burst(), host.tokens + keys.rate());
    if (cell != null) {
      host.shaper.add(cell);
      add("policed", host.tokens > host.shaper.size() - 1e-9 ? 0 : 1, 1);
    }
    Original sent = host.tokens > 1 - 1e-9 ? host.shaper.poll() : null;
    host.tokens -= sent == null ? 0 : 1;
    if (keys.action().equals("drop")) {
      host.shaper.clear();
    } else if (sent != null) {
      add("senderDelay", (double) (slot - sent.born), 1);
    }
    return sent;
  }

  private void admit(int input, Original cell) {
    cell.arrived = slot;
    boolean fits =
        keys.type().startsWith("input")
            ? queues.get(input).size() < keys.buffer()
            : !keys.type().startsWith("shared") || stored < keys.buffer();
    cell.outputs.removeIf(
        output ->
            !fits
                || (keys.type().startsWith("output")
                    && queues.get(output).size() == keys.buffer()));
    cell.left = cell.outputs.size();
    add("loss", keys.fanout() - cell.left, keys.fanout());
    if (cell.left > 0) {
      stored++;
      (keys.type().startsWith("input") ? List.of(input) : cell.outputs)
          .forEach(port -> queues.get(port).add(cell));
    }
  }
}
