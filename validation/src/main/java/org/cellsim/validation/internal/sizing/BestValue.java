package org.cellsim.validation.internal.sizing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.cellsim.validation.result.Sizing;

/**
 * Searches a path that may help or harm, such as a threshold. Where the target is missed on both
 * sides of some values, the answer is the best of them.
 */
record BestValue(Axis axis, Target target, Readings readings, Answers answers) {
  private static final int DOUBLINGS = 10;
  private static final int REFINEMENTS = 4;

  /**
   * Hands a reading that meets the target and a value that misses it to {@code bisect}, if only one
   * side misses.
   */
  Sizing find(BiFunction<Reading, Double, Sizing> bisect) {
    Reading start = readings.start();
    BiPredicate<Reading, Reading> worse =
        (now, before) ->
            !meets(now) && (meets(before) || now.miss(target).low() > start.miss(target).high());
    List<Reading> line = new ArrayList<>(readings.walk(start, 0.5, DOUBLINGS, worse));
    Collections.reverse(line);
    readings.walk(start, 2, DOUBLINGS, worse).stream().skip(1).forEach(line::add);
    for (int round = 0;
        round < REFINEMENTS && !meets(line.get(0)) && !meets(line.get(line.size() - 1));
        round++) {
      refine(line);
    }
    int[] meeting = IntStream.range(0, line.size()).filter(at -> meets(line.get(at))).toArray();
    Reading best = line.get(best(line));
    if (meeting.length == 0) {
      throw answers.unreachable(best, "the best that was found");
    }
    int first = meeting[0];
    int last = meeting[meeting.length - 1];
    if ((first == 0) != (last == line.size() - 1)) {
      return first == 0
          ? bisect.apply(line.get(last), line.get(last + 1).value())
          : bisect.apply(line.get(first), line.get(first - 1).value());
    }
    DoubleSummaryStatistics asGood =
        line.stream()
            .filter(other -> other.miss(target).low() <= best.miss(target).high())
            .mapToDouble(Reading::value)
            .summaryStatistics();
    return new Sizing(
        axis.path(),
        best.value(),
        best.method(),
        best.side(),
        first == 0 ? null : line.get(first - 1).side(),
        asGood.getCount() == 1,
        asGood.getMin(),
        asGood.getMax(),
        "the best "
            + axis.path()
            + " is "
            + axis.describe(best.value())
            + (asGood.getCount() == 1 ? "" : Answers.open(asGood.getMin(), asGood.getMax()))
            + "; values from "
            + Answers.format(line.get(first).value())
            + " to "
            + Answers.format(line.get(last).value())
            + " give "
            + answers.goal());
  }

  private boolean meets(Reading reading) {
    return reading.meets(target);
  }

  private int best(List<Reading> line) {
    return IntStream.range(0, line.size())
        .boxed()
        .min(Comparator.comparingDouble(at -> line.get(at).miss(target).mean()))
        .orElseThrow();
  }

  /** Halves the gaps on both sides of the best reading. */
  private void refine(List<Reading> line) {
    int best = best(line);
    for (int gap = Math.min(best, line.size() - 2); gap >= Math.max(0, best - 1); gap--) {
      double middle = (line.get(gap).value() + line.get(gap + 1).value()) / 2;
      double value = axis.whole() ? Math.floor(middle) : middle;
      int place = gap + 1;
      if (value > line.get(gap).value()) {
        readings.at(value).ifPresent(reading -> line.add(place, reading));
      }
    }
  }
}
