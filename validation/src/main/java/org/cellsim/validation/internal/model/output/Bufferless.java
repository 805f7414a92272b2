package org.cellsim.validation.internal.model.output;

import java.util.List;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.validation.internal.math.Laws;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/**
 * Rate-envelope multiplexing: whatever the sources that are ON send beyond the link's rate is lost.
 */
public final class Bufferless implements Model {
  private static final double MOST_RATES = 2e7;

  @Override
  public About about() {
    return new About(
        "bufferless",
        Kind.APPROXIMATION,
        "loss of any mix of ON-OFF sources, as the mean excess of their rate over the link's, with no buffer",
        "after Hui, 1988",
        Family.OUTPUT_BUFFERED);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.slotted();
    BurstSources sources = BurstSources.of(spec);
    Multiplexer.requireFinite(spec);
    List<double[]> laws =
        sources.bursty().stream()
            .map(kind -> Laws.trim(Laws.binomial(kind.count(), kind.busy()), 1e-60))
            .toList();
    Unmet.unless(
        laws.stream().mapToDouble(law -> law.length).reduce(1, (one, other) -> one * other)
            <= MOST_RATES,
        "at most 2e7 combinations of the sources that are ON");
    return new Answer()
        .metric("loss", excess(sources.bursty(), laws, 0, sources.capacity()) / sources.load())
        .note("ignores the buffer, and cells that come together by chance");
  }

  /** Returns the mean excess of the kinds from {@code first} on over a capacity. */
  private static double excess(
      List<BurstSources.Kind> kinds, List<double[]> laws, int first, double capacity) {
    if (first == kinds.size()) {
      return capacity < -1e-12 ? -capacity : 0;
    }
    double[] law = laws.get(first);
    double sum = 0;
    for (int on = 0; on < law.length; on++) {
      sum +=
          law[on] == 0
              ? 0
              : law[on] * excess(kinds, laws, first + 1, capacity - on * kinds.get(first).peak());
    }
    return sum;
  }
}
