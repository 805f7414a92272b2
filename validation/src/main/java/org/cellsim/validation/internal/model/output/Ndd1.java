package org.cellsim.validation.internal.model.output;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.Timing;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.validation.internal.math.Laws;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Fifo;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Port;
import org.cellsim.validation.internal.model.Ports;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** N periodic sources at independent random phases, into an infinite buffer. */
public final class Ndd1 implements Model {
  private static final int MAX_SOURCES = 20_000;

  @Override
  public About about() {
    return new About(
        "ndd1",
        Kind.EXACT,
        "N.D/D/1: identical CBR sources at random phases into an infinite buffer",
        Sources.PITTS,
        Family.OUTPUT_BUFFERED);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.slotted();
    TrafficSpec sources = Multiplexer.periodicSources(spec);
    Unmet.unless(spec.fabric().infinite(), "an infinite buffer");
    double load = sources.inputs().size() / sources.period();
    if (load * Fifo.CRITICAL > 1) {
      return Ports.answer(spec, List.of(Port.overloaded(load)));
    }
    double[] above = tail(sources, spec.fabric().timing());
    double[] law = new double[above.length];
    Arrays.setAll(law, x -> Math.max(0, (x == 0 ? 1 : above[x - 1]) - above[x]));
    return Ports.answer(spec, List.of(Port.fifo(load, 0, law, spec.fabric().timing())));
  }

  /** Returns P(occupancy > x) at index x, for a load of at most 1. */
  static double[] tail(TrafficSpec sources, Timing timing) {
    int count = sources.inputs().size();
    Unmet.unless(count <= MAX_SOURCES, "at most 20,000 sources");
    double period = Math.max(count, sources.period());
    double[] logChoose =
        IntStream.rangeClosed(0, count).mapToDouble(n -> Laws.logChoose(count, n)).toArray();
    double[] above = new double[count + 1];
    above[0] = count / period;
    int x = 1;
    for (; x <= count && above[x - 1] > Laws.LISTED; x++) {
      for (int n = x + 1; n <= count; n++) {
        double share = (n - x) / period;
        above[x] +=
            Math.exp(logChoose[n] + n * Math.log(share) + (count - n) * Math.log1p(-share))
                * (period - count + x)
                / (period - n + x);
      }
    }
    // Under same-slot timing the cell in service has already left.
    return Arrays.copyOfRange(above, timing == Timing.SAME_SLOT ? 1 : 0, Math.max(2, x));
  }
}
