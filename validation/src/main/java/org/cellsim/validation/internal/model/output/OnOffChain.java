package org.cellsim.validation.internal.model.output;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Timing;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.validation.internal.math.BandedChain;
import org.cellsim.validation.internal.math.Laws;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Fifo;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Port;
import org.cellsim.validation.internal.model.Ports;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Traffic;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** Identical ON-OFF sources as a chain on (occupancy, sources ON). */
public final class OnOffChain implements Model {
  private static final double MAX_WORK = 4e9;
  private static final String TOO_LARGE =
      "a smaller chain: about 2e9 for buffer times sources^4, and 2e7 for buffer times sources^3";

  @Override
  public About about() {
    return new About(
        "on-off-chain",
        Kind.EXACT,
        "identical geometric ON-OFF sources of period 1, as a chain on occupancy and sources ON",
        Sources.DERIVED,
        Family.OUTPUT_BUFFERED);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.slotted();
    TrafficSpec sources = Traffic.alike(spec);
    Unmet.unless(sources.is("on-off"), "ON-OFF sources, not " + sources.type());
    Unmet.unless(sources.settings().choice("lengths").is("geometric"), "geometric lengths");
    Unmet.unless(sources.period() == 1, "a period of 1");
    Unmet.unless(sources.meanOff() > 0, "sources that are sometimes OFF");
    Unmet.unless(
        spec.fabric().outputs() == 1 || sources.settings().text("destination").equals("per-cell"),
        "one output, or a burst whose cells go to different outputs (\"destination\": \"per-cell\")");
    Multiplexer.requireNoConcentrator(spec);
    double[] shares = Traffic.commonShares(spec);
    double budget = MAX_WORK / Arrays.stream(shares).distinct().count();
    Map<Double, Port> solved = new HashMap<>();
    return Ports.answer(
        spec,
        Arrays.stream(shares)
            .mapToObj(
                share ->
                    solved.computeIfAbsent(share, key -> port(spec.fabric(), sources, key, budget)))
            .toList());
  }

  private static Port port(SwitchSpec fabric, TrafficSpec sources, double share, double budget) {
    int phases = phases(sources);
    if (!fabric.infinite()) {
      Unmet.unless(fits(fabric.buffer(), phases, budget), TOO_LARGE);
      return finite(Fifo.of(fabric), sources, share);
    }
    double load = sources.inputs().size() * sources.load() * share;
    if (load > Fifo.CRITICAL) {
      return Port.overloaded(load);
    }
    // A buffer that loses next to nothing stands in for the infinite one.
    for (int capacity = 64; fits(capacity, phases, budget / 2); capacity *= 2) {
      Port port = finite(new Fifo(capacity, fabric.timing()), sources, share);
      if (port.lost() < Laws.LISTED
          || (port.lost() <= 1e-14 * load && !fits(2 * capacity, phases, budget / 2))) {
        return Port.fifo(load, 0, Laws.trim(port.occupancyLaw(), Laws.LISTED), fabric.timing());
      }
    }
    Unmet.unless(share == 1, TOO_LARGE);
    return means(sources, load, fabric.timing());
  }

  /** The wait of Bernoulli sources, stretched by the correlation from one slot to the next. */
  private static Port means(TrafficSpec sources, double load, Timing timing) {
    double correlation = stays(sources) - starts(sources);
    double delay =
        (1 - 1.0 / sources.inputs().size())
                * load
                / (2 * (1 - load))
                * (1 + correlation)
                / (1 - correlation)
            + (timing == Timing.SAME_SLOT ? 0 : 1);
    return new Port(load, 0, load, load * delay, delay, new double[0], new double[0]);
  }

  /**
   * Returns how many numbers of sources ON the chain tells apart; more at once are too rare to
   * matter.
   */
  private static int phases(TrafficSpec sources) {
    return Laws.trim(Laws.binomial(sources.inputs().size(), sources.load()), 1e-54).length;
  }

  private static boolean fits(int capacity, double phases, double budget) {
    return BandedChain.fits((capacity + 1.0) * phases, 2 * phases, phases * phases, budget);
  }

  /** A state is the occupancy at the end of a slot, and the sources that are ON in the next. */
  private static Port finite(Fifo fifo, TrafficSpec sources, double share) {
    int phases = phases(sources);
    double[][] switching = switching(sources, phases);
    double[][] batches = new double[phases][];
    Arrays.setAll(batches, on -> Laws.binomial(on, share));
    int states = (fifo.capacity() + 1) * phases;
    BandedChain chain = new BandedChain(states, 2 * phases, phases * phases);
    for (int state = 0; state < states; state++) {
      int on = state % phases;
      for (int cells = 0; cells < batches[on].length; cells++) {
        int level = fifo.next(state / phases, cells) * phases;
        for (int next = 0; batches[on][cells] > 0 && next < switching[on].length; next++) {
          chain.add(state, level + next, batches[on][cells] * switching[on][next]);
        }
      }
    }
    double[] joint = chain.solve();
    double[][] excess = Arrays.stream(batches).map(Laws::excess).toArray(double[][]::new);
    double[] law = new double[fifo.capacity() + 1];
    double lost = 0;
    for (int state = 0; state < states; state++) {
      law[state / phases] += joint[state];
      lost += joint[state] * Laws.at(excess[state % phases], fifo.room(state / phases));
    }
    return Port.fifo(sources.inputs().size() * sources.load() * share, lost, law, fifo.timing());
  }

  /** Returns the law of the sources ON in the next slot, by the sources ON in this one. */
  private static double[][] switching(TrafficSpec sources, int phases) {
    int count = sources.inputs().size();
    double[][] switching = new double[phases][];
    Arrays.setAll(
        switching,
        on ->
            Laws.capped(
                Laws.convolve(
                    Laws.binomial(on, stays(sources)), Laws.binomial(count - on, starts(sources))),
                phases - 1));
    return switching;
  }

  private static double starts(TrafficSpec sources) {
    return 1 / (1 + sources.meanOff());
  }

  /** An OFF period may be empty, so a burst that ends can be followed by another at once. */
  private static double stays(TrafficSpec sources) {
    return 1 - (1 - starts(sources)) / sources.meanOn();
  }
}
