package org.cellsim.validation.internal.model.output;

import java.util.Arrays;
import java.util.List;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.validation.internal.math.FluidQueue;
import org.cellsim.validation.internal.math.Laws;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Fifo;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** The fluid model of Anick, Mitra and Sondhi, with a finite buffer too. */
public final class Fluid implements Model {
  private static final int MOST_STATES = 700;
  private static final int MOST_LISTED = 20_000;
  private static final double LEAST_LISTED = 1e-20;

  @Override
  public About about() {
    return new About(
        "fluid",
        Kind.APPROXIMATION,
        "loss and long delays of identical ON-OFF sources, whose cells are taken as a fluid",
        "after Anick, Mitra and Sondhi, 1982",
        Family.OUTPUT_BUFFERED);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.slotted();
    BurstSources sources = BurstSources.of(spec);
    Unmet.unless(
        sources.bursty().stream()
                .map(kind -> List.of(kind.peak(), kind.meanOn(), kind.meanOff()))
                .distinct()
                .count()
            == 1,
        "one kind of source that is sometimes OFF");
    BurstSources.Kind kind = sources.bursty().get(0);
    int count = sources.bursty().stream().mapToInt(BurstSources.Kind::count).sum();
    boolean infinite = spec.fabric().infinite();
    if (infinite && sources.load() > Fifo.CRITICAL) {
      return new Answer().note("output 0" + Answer.OVERLOADED);
    }
    Unmet.unless(sources.capacity() > 0, "steady sources that leave some of the link");
    Unmet.unless(
        FluidQueue.states(count, kind.busy()) <= MOST_STATES,
        "fewer sources: a standard deviation of about 35 for those that are ON");
    FluidQueue queue =
        new FluidQueue(
            count,
            kind.peak(),
            kind.meanOn(),
            kind.meanOff(),
            sources.capacity(),
            infinite ? Double.POSITIVE_INFINITY : spec.fabric().buffer());
    Answer answer =
        new Answer()
            .note(
                infinite
                    ? "With an infinite buffer it gives only the distribution of the delay, which --format json lists"
                    : "It ignores cells that come together by chance, so it reads low for a small buffer. For short bursts at full speed it reads high");
    if (!infinite) {
      return answer.metric("loss", queue.lost() / sources.load());
    }
    double[] above = queue.foundAbove(MOST_LISTED, LEAST_LISTED);
    double[] law = new double[Math.min(MOST_LISTED, above.length + 1)];
    Arrays.setAll(
        law, delay -> Math.max(0, (delay == 0 ? 1 : above[delay - 1]) - Laws.at(above, delay)));
    return answer.distribution("delay", law);
  }
}
