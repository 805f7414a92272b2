package org.cellsim.validation.internal.math;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Builds and solves the chain of the states that {@link SlotRules} reach from a first one. */
public final class SlotChain {
  private static final double MAX_WORK = 5e8;
  private static final int MAX_STEPS = 10_000_000;
  private static final int MAX_STAGES = 300_000;

  /**
   * The steady state.
   *
   * @param lost cells lost per slot, by class
   */
  public record Solution(List<int[]> states, double[] law, double[] lost) {}

  /** Numbers states in the order in which they are met. */
  private static final class Index {
    final List<int[]> states = new ArrayList<>();
    private final Map<IntBuffer, Integer> numbers = new HashMap<>();

    int of(int[] state) {
      return numbers.computeIfAbsent(
          IntBuffer.wrap(state),
          key -> {
            states.add(state);
            return states.size() - 1;
          });
    }
  }

  /** What an arrival does in mid-slot, and the state that the slot ends in without one. */
  private static final class Stage {
    final SparseChain.Row arrival;
    final double[] lost;
    int closed = -1;

    Stage(SparseChain.Row arrival, double[] lost) {
      this.arrival = arrival;
      this.lost = lost;
    }
  }

  private final SlotRules rules;
  private final double[] arrivals;
  private final double[] atLeast;
  private final int classes;
  private final Index ends = new Index();
  private final Index middles = new Index();
  private final List<Stage> stages = new ArrayList<>();
  private final SparseVector spread = new SparseVector();
  private final SparseVector merged = new SparseVector();
  private final SparseVector closed = new SparseVector();
  private double work;

  /** Takes the law of the number of arrivals in a slot, and the number of classes of cells. */
  public SlotChain(SlotRules rules, double[] arrivals, int classes) {
    this.rules = rules;
    this.arrivals = Laws.trim(arrivals, 1e-60);
    this.atLeast = Laws.atLeast(this.arrivals);
    this.classes = classes;
  }

  /** Returns the steady state, or nothing if it would take more than a few seconds. */
  public Optional<Solution> solve(int[] first) {
    List<SparseChain.Row> rows = new ArrayList<>();
    List<double[]> losses = new ArrayList<>();
    ends.of(first);
    long steps = 0;
    for (int state = 0; state < ends.states.size(); state++) {
      double[] lost = new double[classes];
      SparseChain.Row row = slotFrom(ends.states.get(state), lost);
      rows.add(row);
      losses.add(lost);
      steps += row.targets().length;
      if (steps > MAX_STEPS || tooLarge()) {
        return Optional.empty();
      }
    }
    int[] cells = ends.states.stream().mapToInt(state -> Arrays.stream(state).sum()).toArray();
    return new SparseChain(rows, cells)
        .solve()
        .map(
            law -> {
              double[] lost = new double[classes];
              for (int state = 0; state < law.length; state++) {
                lost = Laws.add(lost, law[state], losses.get(state));
              }
              return new Solution(ends.states, law, lost);
            });
  }

  private boolean tooLarge() {
    return work > MAX_WORK || middles.states.size() > MAX_STAGES;
  }

  private SparseChain.Row slotFrom(int[] state, double[] lost) {
    for (SlotRules.Outcome outcome : rules.open(state)) {
      spread.add(middles.of(outcome.state()), outcome.probability());
    }
    for (int count = 0; count < arrivals.length && !tooLarge(); count++) {
      SparseChain.Row now = spread.drain();
      for (int k = 0; k < now.targets().length; k++) {
        int middle = now.targets()[k];
        double probability = now.probabilities()[k];
        if (arrivals[count] > 0) {
          closed.add(close(middle), probability * arrivals[count]);
        }
        if (count + 1 < arrivals.length) {
          arrive(stage(middle), probability, atLeast[count + 1], lost);
        }
      }
    }
    return closed.drain();
  }

  private void arrive(Stage stage, double probability, double happens, double[] lost) {
    int[] targets = stage.arrival.targets();
    for (int k = 0; k < targets.length; k++) {
      spread.add(targets[k], probability * stage.arrival.probabilities()[k]);
    }
    for (int type = 0; type < classes; type++) {
      lost[type] += probability * happens * stage.lost[type];
    }
    work += targets.length + classes + 2;
  }

  private int close(int middle) {
    Stage stage = stage(middle);
    if (stage.closed < 0) {
      stage.closed = ends.of(rules.close(middles.states.get(middle)));
    }
    return stage.closed;
  }

  private Stage stage(int middle) {
    while (stages.size() <= middle) {
      double[] lost = new double[classes];
      for (SlotRules.Outcome outcome : rules.arrive(middles.states.get(stages.size()))) {
        merged.add(middles.of(outcome.state()), outcome.probability());
        work += 100 + 10 * outcome.state().length;
        if (outcome.lost() != SlotRules.NO_LOSS) {
          lost[outcome.lost()] += outcome.probability();
        }
      }
      stages.add(new Stage(merged.drain(), lost));
    }
    return stages.get(middle);
  }
}
