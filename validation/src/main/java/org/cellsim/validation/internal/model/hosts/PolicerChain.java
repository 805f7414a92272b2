package org.cellsim.validation.internal.model.hosts;

import java.util.stream.IntStream;
import org.cellsim.internal.spec.Bucket;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.validation.internal.math.BandedChain;
import org.cellsim.validation.internal.math.Laws;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Patterns;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/**
 * The Markov chain of the tokens that a bucket lacks at the start of a slot. With a rate of p / q,
 * those are a whole number of q-ths.
 */
public final class PolicerChain implements Model {
  private static final int LARGEST_DENOMINATOR = 10_000;

  @Override
  public About about() {
    return new About(
        "policer-chain",
        Kind.EXACT,
        "one token bucket that drops or tags Bernoulli or Poisson cells",
        Sources.DERIVED,
        Family.OUTPUT_BUFFERED,
        Family.SHARED_BUFFER,
        Family.INPUT_BUFFERED,
        Family.UNBUFFERED,
        Family.VOQ,
        Family.NETWORK);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.withHostRules();
    double checked = 0;
    double policed = 0;
    for (TrafficSpec group :
        spec.traffic().stream().filter(each -> each.rules().polices()).toList()) {
      Unmet.unless(group.is("bernoulli") || group.is("poisson"), "Bernoulli or Poisson sources");
      Unmet.unless(
          group.rules().buckets().size() == 1 && !group.rules().does(Bucket.Action.SHAPE),
          "one bucket, which drops or tags");
      checked += group.load() * group.inputs().size();
      policed +=
          group.inputs().size()
              * refused(
                  group.rules().buckets().get(0),
                  group.is("poisson")
                      ? Laws.poisson(group.load())
                      : Laws.binomial(1, group.load()));
    }
    Unmet.unless(checked > 0, "a policer with a load above 0");
    return new Answer().metric("policed", policed / checked);
  }

  /** Returns the cells a slot that do not conform, given the law of a slot's arrivals. */
  private static double refused(Bucket bucket, double[] batch) {
    int token =
        IntStream.rangeClosed(1, LARGEST_DENOMINATOR)
            .filter(parts -> Patterns.same(bucket.rate() * parts, Math.rint(bucket.rate() * parts)))
            .findFirst()
            .orElseThrow(
                () -> new Unmet("a rate that is a fraction with a denominator of at most 10,000"));
    int gain = (int) Math.rint(bucket.rate() * token);
    double empty = Math.floor(bucket.burst() * token + 1e-6);
    Unmet.unless(
        BandedChain.fits(empty + 1, gain, (double) token * (batch.length - 1), 2e9),
        "a smaller bucket, or a rate with a smaller denominator");
    int states = (int) empty + 1;
    BandedChain chain = new BandedChain(states, gain, token * (batch.length - 1));
    for (int lacking = 0; lacking < states; lacking++) {
      for (int cells = 0; cells < batch.length; cells++) {
        chain.add(
            lacking,
            Math.max(0, lacking + token * Math.min(cells, (states - 1 - lacking) / token) - gain),
            batch[cells]);
      }
    }
    double[] law = chain.solve();
    double[] excess = Laws.excess(batch);
    return IntStream.range(0, states)
        .mapToDouble(lacking -> law[lacking] * Laws.at(excess, (states - 1 - lacking) / token))
        .sum();
  }
}
