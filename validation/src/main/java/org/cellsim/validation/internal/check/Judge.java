package org.cellsim.validation.internal.check;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellsim.result.Estimate;
import org.cellsim.validation.result.Check;
import org.cellsim.validation.result.Kind;
import org.cellsim.validation.result.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * Decides questions so that all of them together raise a false alarm at most 1% of the time. The
 * correction is Bonferroni's, which holds however the checks depend on each other.
 */
public final class Judge {
  private static final double FALSE_ALARM = 0.01;

  /** A run whose own interval is wider than this share of its mean agrees with nothing. */
  private static final double INFORMATIVE = 0.3;

  /** Without a limit, a few events seen could not refute any value, however large. */
  private static final double MOST_SKEW = 4;

  /** A larger difference that only the edges of a window explain leaves a check inconclusive. */
  private static final double SMALL_BIAS = 0.01;

  private static final double ROUNDING = 1e-9;

  /** A difference that only unseen events explain is agreement while it is below this share. */
  private static final double TRIFLE = 1e-4;

  /** Distance is the difference in units of what noise allows, so above 1 is outside. */
  private record Finding(Check check, double distance) {}

  private static final Comparator<Finding> WORST =
      Comparator.comparingInt(
              (Finding finding) ->
                  switch (finding.check().verdict()) {
                    case DISAGREES -> 2;
                    case AGREES -> 1;
                    case INCONCLUSIVE -> finding.distance() > 1 ? 1 : 0;
                  })
          .thenComparingDouble(Finding::distance);

  private final Map<Question.Tier, Integer> tests = new EnumMap<>(Question.Tier.class);

  /** Takes every question that will be asked. */
  public Judge(List<Question> questions) {
    for (Question question : questions) {
      if (question.kind != Kind.APPROXIMATION) {
        tests.merge(question.tier, question.claims.size(), Integer::sum);
      }
    }
  }

  /** Returns the check of the question's worst claim. */
  public Check decide(Question question) {
    double alpha = FALSE_ALARM * question.tier.share / tests.getOrDefault(question.tier, 1);
    Check worst =
        question.claims.stream()
            .map(claim -> test(question, claim, alpha))
            .max(WORST)
            .orElseThrow()
            .check();
    return question.expectedAt == null ? worst : Uncompared.review(worst, question.expectedAt);
  }

  private static Finding test(Question question, Claim claim, double alpha) {
    Estimate own = claim.simulated();
    if (own == null) {
      return new Finding(
          check(question, claim, null, Verdict.INCONCLUSIVE, "the run has no value for it"), 0);
    }
    Estimate wide = own.at(1 - alpha);
    double mean = own.mean();
    double over = claim.analytic() - mean;
    boolean ceiling = question.isCeiling();
    double gap = question.kind == Kind.BOUND ? Math.max(0, ceiling ? -over : over) : Math.abs(over);
    double rounding = ROUNDING * Math.abs(claim.analytic());
    double allowance =
        claim.tolerance() + Math.min(claim.bias(), SMALL_BIAS * Math.abs(mean)) + rounding;
    double reach = Math.max(0, over > 0 ? wide.high() - mean : mean - wide.low());
    double distance = gap == 0 ? 0 : gap / (reach + allowance);
    if (question.kind == Kind.APPROXIMATION) {
      boolean agrees = distance <= 1 && own.relativeHalfWidth() <= INFORMATIVE;
      String why = agrees || distance > 1 ? "" : tooShort(own);
      return new Finding(
          check(question, claim, wide, agrees ? Verdict.AGREES : Verdict.INCONCLUSIVE, why),
          distance);
    }
    boolean impossible =
        (question.kind == Kind.EXACT || ceiling)
            && claim.analytic() == 0
            && claim.grain() > 0
            && mean > 0;
    if (impossible
        || gap
            > claim.tolerance()
                + claim.bias()
                + rounding
                + skewed(reach, over > 0 ? mean : 0, claim, alpha)) {
      String why = question.kind == Kind.BOUND ? (ceiling ? "above" : "below") + " the bound" : "";
      return new Finding(check(question, claim, wide, Verdict.DISAGREES, why), distance);
    }
    boolean sharp =
        mean != 0
            ? own.relativeHalfWidth() <= INFORMATIVE
            : claim.analytic() == 0
                && !claim.metric().endsWith("loss")
                && !claim.metric().endsWith("distribution");
    boolean clearOfBound =
        ceiling
            ? gap == 0
            : question.kind == Kind.BOUND && mean > 0 && wide.low() >= claim.analytic();
    if (clearOfBound || (sharp && (distance <= 1 || gap <= TRIFLE * Math.abs(mean)))) {
      return new Finding(check(question, claim, wide, Verdict.AGREES, ""), Math.min(1, distance));
    }
    return new Finding(
        check(question, claim, wide, Verdict.INCONCLUSIVE, tooShort(own)), sharp ? distance : 0);
  }

  /**
   * Returns how far noise can take the estimate from a true value. A run that meets too few of the
   * large, rare excursions reads low and also looks steady, so upwards the interval is taken on a
   * log scale; and it may have missed ln(1 / alpha) clusters altogether.
   */
  private static double skewed(double reach, double meanBelow, Claim claim, double alpha) {
    double spread =
        meanBelow > 0
            ? Math.min(MOST_SKEW * reach, meanBelow * Math.expm1(reach / meanBelow))
            : reach;
    return spread + claim.grain() * Math.log(1 / alpha);
  }

  private static String tooShort(Estimate estimate) {
    return estimate.mean() == 0
        ? "never seen in this run"
        : "the run is too short to tell; raise run.slots, or run.duration for a queue or route";
  }

  private static Check check(
      Question question, Claim claim, @Nullable Estimate simulated, Verdict verdict, String why) {
    double mean = simulated == null ? Double.NaN : simulated.mean();
    double error =
        claim.analytic() == mean ? 0 : mean == 0 ? Double.NaN : (claim.analytic() - mean) / mean;
    String note =
        Stream.of(claim.note(), why)
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining("; "));
    return new Check(
        question.model,
        question.kind,
        claim.metric(),
        claim.analytic(),
        simulated,
        verdict,
        error,
        note);
  }
}
