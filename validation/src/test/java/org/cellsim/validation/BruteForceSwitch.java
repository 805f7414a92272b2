package org.cellsim.validation;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A small shared buffer solved the slow way: every destination of every input, in every order, on
 * unmerged states, by repeated multiplication.
 */
final class BruteForceSwitch {
  final double[] lost;
  final double[] held;

  private final int buffer;
  private final String policy;
  private final String timing;
  private final double[] loads;
  private final double[] shares;
  private final Map<List<Integer>, Map<List<Integer>, Double>> steps = new HashMap<>();
  private final Map<List<Integer>, double[]> losses = new HashMap<>();

  /** The dynamic threshold has alpha 1.5, the static one min 1 and max 3, and output 0 is hot. */
  BruteForceSwitch(int buffer, String policy, String timing, double[] loads, double[] shares) {
    this.buffer = buffer;
    this.policy = policy;
    this.timing = timing;
    this.loads = loads;
    this.shares = shares;
    Map<List<Integer>, Double> law = Map.of(Collections.nCopies(shares.length, 0), 1.0);
    for (int slot = 0; slot < 600; slot++) {
      Map<List<Integer>, Double> next = new HashMap<>();
      law.forEach(
          (state, p) -> stepsFrom(state).forEach((to, q) -> next.merge(to, p * q, Double::sum)));
      law = next;
    }
    lost = new double[shares.length];
    held = new double[shares.length];
    law.forEach(
        (state, p) -> {
          for (int output = 0; output < shares.length; output++) {
            lost[output] += p * losses.get(state)[output];
            held[output] += p * state.get(output);
          }
        });
  }

  private Map<List<Integer>, Double> stepsFrom(List<Integer> state) {
    if (!steps.containsKey(state)) {
      steps.put(state, new HashMap<>());
      losses.put(state, new double[shares.length]);
      int[] queues = state.stream().mapToInt(length -> length).toArray();
      arrive(state, queues, IntStream.range(0, loads.length).boxed().toList(), 1);
    }
    return steps.get(state);
  }

  /** The queues include the cells that leave in this slot. */
  private void arrive(List<Integer> start, int[] queues, List<Integer> inputs, double p) {
    if (inputs.isEmpty()) {
      List<Integer> end =
          IntStream.range(0, queues.length)
              .mapToObj(k -> queues[k] - leaves(start, queues, k))
              .toList();
      steps.get(start).merge(end, p, Double::sum);
    }
    for (int input : inputs) {
      List<Integer> rest = inputs.stream().filter(other -> other != input).toList();
      arrive(start, queues, rest, p / inputs.size() * (1 - loads[input]));
      for (int output = 0; output < shares.length; output++) {
        List<Integer> losers = losers(start, queues, output);
        for (int loser : losers) {
          double q = p / inputs.size() * loads[input] * shares[output] / losers.size();
          int[] next = queues.clone();
          next[output]++;
          if (loser >= 0) {
            next[loser]--;
            losses.get(start)[loser] += q;
          }
          arrive(start, next, rest, q);
        }
      }
    }
  }

  private int leaves(List<Integer> start, int[] queues, int output) {
    return Math.min(1, timing.equals("same-slot") ? queues[output] : start.get(output));
  }

  private List<Integer> losers(List<Integer> start, int[] queues, int output) {
    int[] counted =
        IntStream.range(0, queues.length)
            .map(k -> queues[k] - (timing.equals("arrivals-first") ? 0 : leaves(start, queues, k)))
            .toArray();
    int free = buffer - Arrays.stream(counted).sum();
    long empty = Arrays.stream(counted).filter(length -> length == 0).count();
    boolean admitted =
        switch (policy) {
          case "dynamic-threshold" -> counted[output] < 1.5 * free;
          case "static-threshold" -> counted[output] < 3 && (counted[output] == 0 || free > empty);
          default -> free > 0;
        };
    if (admitted || (timing.equals("same-slot") && queues[output] == 0)) {
      return List.of(-1);
    }
    counted[output]++;
    int longest = Arrays.stream(counted).max().orElseThrow();
    if (policy.equals("longest-queue-drop") && counted[output] < longest) {
      return IntStream.range(0, counted.length).filter(k -> counted[k] == longest).boxed().toList();
    }
    return List.of(policy.equals("hspo") && queues[0] > leaves(start, queues, 0) ? 0 : output);
  }
}
