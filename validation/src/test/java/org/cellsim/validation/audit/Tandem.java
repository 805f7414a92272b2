package org.cellsim.validation.audit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.cellsim.validation.internal.math.BandedChain;

/**
 * Two output-buffered elements in a row, with their exact chain. Some hosts send through both, and
 * others through the second alone. The latency between the two only shifts the second one's time,
 * so the chain does without it.
 *
 * @param first the element whose output is the inner link
 * @param meanOn of a further, bursty host at the first element; 0 if there is none
 */
record Tandem(
    Stage first, Stage second, double meanOn, double meanOff, String timing, int latency) {
  /** An element's buffer, and the Bernoulli hosts that it has of its own. */
  record Stage(int buffer, int hosts, double load) {
    Stage withBuffer(int cells) {
      return new Stage(cells, hosts, load);
    }

    double[] batches() {
      BinomialDistribution law = new BinomialDistribution(null, hosts, load);
      return IntStream.rangeClosed(0, hosts).mapToDouble(law::probability).toArray();
    }
  }

  /** What one slot does to a queue. */
  private record Step(int length, int sent, int lost) {}

  Tandem withBuffers(int ofFirst, int ofSecond) {
    return new Tandem(
        first.withBuffer(ofFirst), second.withBuffer(ofSecond), meanOn, meanOff, timing, latency);
  }

  /**
   * Returns the number of the inner link, which comes after those from the first element to its
   * hosts.
   */
  int innerLink() {
    return first.hosts() + (meanOn > 0 ? 1 : 0);
  }

  String json(String run) {
    int near = innerLink();
    int end = near + second.hosts();
    String links =
        IntStream.rangeClosed(0, end)
            .mapToObj(host -> "{from: 'h%d', to: '%s'}".formatted(host, host < near ? "A" : "B"))
            .collect(Collectors.joining(", "));
    List<String> sources = new ArrayList<>();
    sources.add(
        "type: 'bernoulli', load: " + first.load() + ", inputs: " + range(0, first.hosts()));
    sources.add("type: 'bernoulli', load: " + second.load() + ", inputs: " + range(near, end));
    if (meanOn > 0) {
      sources.add(
          "type: 'on-off', meanOn: "
              + meanOn
              + ", meanOff: "
              + meanOff
              + ", inputs: "
              + range(near - 1, near));
    }
    return String.format(
        Locale.ROOT,
        "{network: {type: 'graph', hosts: %s, links: [%s, {from: 'A', to: 'B', latency: %d}], elements: [{names: 'A', set: {buffer: %d}}]}, switch: {type: 'output-buffered', buffer: %d, timing: '%s'}, traffic: %s, run: {%s}}",
        range(0, end + 1).stream().map(host -> "'h" + host + "'").toList(),
        links,
        latency,
        first.buffer(),
        second.buffer(),
        timing,
        sources.stream().map(keys -> "{" + keys + ", outputs: [" + end + "]}").toList(),
        run);
  }

  private static List<Integer> range(int from, int to) {
    return IntStream.range(from, to).boxed().toList();
  }

  private Step step(int length, int arrivals, int buffer) {
    int sent = Math.min(1, timing.equals("same-slot") ? length + arrivals : length);
    int kept = Math.min(length + arrivals, buffer + (timing.equals("arrivals-first") ? 0 : sent));
    return new Step(kept - sent, sent, length + arrivals - kept);
  }

  /** Returns the exact figures by their paths; nothing if the chain is too large. */
  Map<String, Double> solve() {
    int moods = meanOn > 0 ? 2 : 1;
    int row = (first.buffer() + 1) * moods;
    int states = row * (second.buffer() + 1);
    int up = row * (second.hosts() + 2);
    if (!BandedChain.fits(states, 2 * row, up, 1e9)) {
      return Map.of();
    }
    BandedChain chain = new BandedChain(states, 2 * row, up);
    double[] near = first.batches();
    double[] far = second.batches();
    double[][] lost = new double[2][states];
    double starts = moods == 1 ? 0 : 1 / (1 + meanOff);
    for (int from = 0; from < states; from++) {
      int bursting = from % moods;
      double rests = (bursting == 1 ? 1 / meanOn : 1) * (1 - starts);
      for (int batch = 0; batch < near.length; batch++) {
        Step ofFirst = step(from % row / moods, batch + bursting, first.buffer());
        for (int cross = 0; cross < far.length; cross++) {
          Step ofSecond = step(from / row, cross + ofFirst.sent(), second.buffer());
          double chance = near[batch] * far[cross];
          lost[0][from] += chance * ofFirst.lost();
          lost[1][from] += chance * ofSecond.lost();
          for (int mood = 0; mood < moods; mood++) {
            chain.add(
                from,
                ofSecond.length() * row + ofFirst.length() * moods + mood,
                chance * (mood == 0 ? rests : 1 - rests));
          }
        }
      }
    }
    double[] law = chain.solve();
    double[] loses =
        Arrays.stream(lost)
            .mapToDouble(
                each ->
                    IntStream.range(0, states).mapToDouble(state -> law[state] * each[state]).sum())
            .toArray();
    double through = first.hosts() * first.load() + (moods == 1 ? 0 : meanOn / (meanOn + meanOff));
    double all = through + second.hosts() * second.load();
    return Map.of(
        "loss",
        (loses[0] + loses[1]) / all,
        "links[" + innerLink() + "].loss",
        loses[0] / through,
        "links[" + innerLink() + "].utilization",
        through - loses[0],
        "stages[1].loss",
        loses[1] / (all - loses[0]));
  }
}
