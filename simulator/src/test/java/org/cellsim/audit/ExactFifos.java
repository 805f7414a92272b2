package org.cellsim.audit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The exact steady state of an output-buffered switch under Bernoulli, Poisson and ON-OFF sources.
 *
 * <p>ON-OFF sources have period 1. With several outputs they draw one for each cell and need a
 * finite buffer; an infinite buffer under them has no concentrator.
 */
final class ExactFifos {
  private static final double HUGE = 1e100;

  private static final int AS_IF_UNLIMITED = 200_000;

  private ExactFifos() {}

  static Truth of(Model model) {
    Fifo fifo = Fifo.of(model.design());
    boolean bursty = model.sources().stream().anyMatch(Source.OnOff.class::isInstance);
    Tally tally = new Tally(model.design());
    tally.addSlots(1);

    List<double[]> levels = new ArrayList<>();
    for (int output = 0; output < model.design().outputs(); output++) {
      Batch batch = Batch.at(model, output);
      if (fifo.buffer() == Design.INFINITE) {
        if (!tallyUnlimited(model, fifo, output, tally)) {
          return Truth.OVERLOADED;
        }
        if (!bursty) {
          levels.add(
              levels(new Fifo(fifo.timing(), AS_IF_UNLIMITED, fifo.concentrator()), batch.law()));
        }
      } else if (bursty) {
        levels.add(new OnOffChain(model, output).tally(tally));
      } else {
        levels.add(levels(fifo, batch.law()));
        batch.tally(fifo, levels.get(output), output, tally);
      }
    }
    Map<String, Truth.Value> figures = new LinkedHashMap<>(Truth.exact(tally).figures());
    if (!levels.isEmpty()
        && (fifo.buffer() != Design.INFINITE
            || levels.stream().allMatch(law -> law[law.length - 1] < 1e-15))) {
      figures.putAll(percentiles(levels, figures.get("throughput").mean() * levels.size()));
    }
    return new Truth(figures);
  }

  /**
   * An output sends a cell in each slot, so every slot that ends with k cells matches one cell that
   * is delayed by k.
   */
  private static Map<String, Truth.Value> percentiles(List<double[]> levels, double carried) {
    Map<String, Truth.Value> figures = new LinkedHashMap<>();
    for (String percentile : Truth.PERCENTILES) {
      double most = carried * (1 - Double.parseDouble(percentile) / 100) * (1 + 1e-9);
      int delay = levels.stream().mapToInt(law -> law.length - 1).max().orElseThrow();
      for (double later = 0; delay > 0; delay--) {
        for (double[] law : levels) {
          later += delay < law.length ? law[delay] : 0;
        }
        if (later > most) {
          break;
        }
      }
      figures.put("delay.p" + percentile, new Truth.Value(delay, 0));
    }
    return figures;
  }

  /**
   * Returns the law of the queue. It falls by at most one cell a slot, so equating the crossings of
   * each level gives the next level from sums alone.
   */
  private static double[] levels(Fifo fifo, double[] law) {
    double[] atLeast = new double[law.length + 1];
    for (int size = law.length - 1; size >= 0; size--) {
      atLeast[size] = atLeast[size + 1] + law[size];
    }
    double[] levels = new double[fifo.buffer() + 1];
    levels[0] = 1;
    int first = 0;
    for (int q = 1; q < levels.length; q++) {
      double up = 0;
      for (int from = Math.max(0, q - law.length); from < q; from++) {
        int leaving = from > 0 || fifo.timing() == Timing.SAME_SLOT ? 1 : 0;
        int needed = q - from + leaving;
        if (needed < law.length && needed <= fifo.room(from)) {
          up += levels[from] * atLeast[needed];
        }
      }
      levels[q] = up / (fifo.room(q) == 0 ? 1 : law[0]);
      if (levels[q] < 1 / HUGE / HUGE) {
        levels = Arrays.copyOf(levels, q);
      } else if (levels[q] > HUGE) {
        for (int i = first; i <= q; i++) {
          levels[i] = levels[i] < 1 / HUGE ? 0 : levels[i] / HUGE;
        }
        while (levels[first] == 0) {
          first++;
        }
      }
    }
    double sum = Arrays.stream(levels).sum();
    return Arrays.stream(levels).map(level -> level / sum).toArray();
  }

  /**
   * Tallies an infinite buffer, or returns false if it is overloaded.
   *
   * <p>Squaring q' = q + A - 1 + idle gives E[q] = (E[A(A - 1)] / 2 + sum of c) / (1 - load), where
   * c is the covariance of q with a source's next slot. An output is never idle while one of its
   * sources is ON, so c = p (load - p) g / (1 - g), for a source of load p and correlation g.
   */
  private static boolean tallyUnlimited(Model model, Fifo fifo, int output, Tally tally) {
    Batch batch = Batch.at(model, output);
    double[] law = batch.law();
    double load = 0;
    double pairs = 0;
    for (int size = 0; size < law.length; size++) {
      int kept = Math.min(size, fifo.concentrator());
      load += law[size] * kept;
      pairs += law[size] * kept * (kept - 1) / 2;
    }
    if (load >= 1) {
      return false;
    }
    int inputs = model.sources().size();
    double[] covariance = new double[inputs];
    for (int input = 0; input < inputs; input++) {
      if (model.sources().get(input) instanceof Source.OnOff source) {
        double others = 0;
        for (int other = 0; other < inputs; other++) {
          others += other == input ? 0 : batch.rate(other);
        }
        covariance[input] = source.load() * others * (1 / (source.toOn() + source.toOff()) - 1);
      }
    }
    double queue = (pairs + Arrays.stream(covariance).sum()) / (1 - load);
    double firstDelay = queue + fifo.timing().leastDelay();
    for (int input = 0; input < inputs; input++) {
      Batch.Fate[] fates = batch.fates(input);
      Batch.Fate fate = fates[Math.min(fifo.concentrator(), fates.length - 1)];
      double rate = batch.rate(input);
      double delay = rate * (firstDelay * fate.kept() + fate.place()) + covariance[input];
      tally.steadyFlow(input, output, rate * fate.kept(), rate * fate.lost(), delay);
    }
    return true;
  }
}
