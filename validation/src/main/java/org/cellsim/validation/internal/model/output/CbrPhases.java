package org.cellsim.validation.internal.model.output;

import java.util.Arrays;
import java.util.List;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.validation.internal.math.Laws;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Fifo;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Patterns;
import org.cellsim.validation.internal.model.Port;
import org.cellsim.validation.internal.model.Ports;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** A few periodic sources into a finite buffer, averaged over every way to place their phases. */
public final class CbrPhases implements Model {
  private static final double MAX_WORK = 3e7;

  @Override
  public About about() {
    return new About(
        "cbr-phases",
        Kind.EXACT,
        "a few CBR sources of a whole period into a finite buffer, over every pattern of phases",
        Sources.DERIVED,
        Family.OUTPUT_BUFFERED);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.slotted();
    TrafficSpec sources = Multiplexer.periodicSources(spec);
    Multiplexer.requireFinite(spec);
    int count = sources.inputs().size();
    double period = Math.rint(sources.period());
    Unmet.unless(Patterns.same(period, sources.period()), "a whole period");
    Unmet.unless(count <= period, "a load of at most 1");
    Unmet.unless(
        period <= 1000
            && period * Math.exp(Laws.logChoose(count + (int) period - 1, count)) <= MAX_WORK,
        "a period of at most 1000, and at most 3e7 for period times phase patterns");
    Average average = new Average(Fifo.of(spec.fabric()), count, (int) period);
    average.place(0, count, 1);
    return Ports.answer(
        spec,
        List.of(
            Port.fifo(
                count / period, average.lost, Laws.trim(average.law, 0), spec.fabric().timing())));
  }

  private static final class Average {
    final double[] law;
    double lost;
    private final Fifo fifo;
    private final int[] arrivals;

    Average(Fifo fifo, int sources, int period) {
      this.fifo = fifo;
      this.law = new double[sources + 1];
      this.arrivals = new int[period];
    }

    /** Places the sources left in the slots from this one on, with multinomial weights. */
    void place(int slot, int left, double weight) {
      if (left == 0) {
        Arrays.fill(arrivals, slot, arrivals.length, 0);
        measure(weight / arrivals.length);
      } else if (slot < arrivals.length) {
        double share = weight;
        for (int here = 0; here <= left; here++) {
          arrivals[slot] = here;
          place(slot + 1, left - here, share);
          share *= (left - here) / (here + 1.0) / arrivals.length;
        }
      }
    }

    /** Runs from empty into the cycle of states at the start of a period, and averages over it. */
    private void measure(double weight) {
      int start = 0;
      for (int period = 0; period < law.length; period++) {
        int next = run(start, 0);
        if (next == start) {
          break;
        }
        start = next;
      }
      int cycle = 1;
      for (int held = run(start, 0); held != start; held = run(held, 0)) {
        cycle++;
      }
      for (int period = 0; period < cycle; period++) {
        start = run(start, weight / cycle);
      }
    }

    private int run(int start, double weight) {
      int held = start;
      for (int batch : arrivals) {
        lost += weight * Math.max(0, batch - fifo.room(held));
        held = fifo.next(held, batch);
        law[held] += weight;
      }
      return held;
    }
  }
}
