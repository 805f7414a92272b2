package org.cellsim.validation.internal.check;

import java.util.List;
import org.cellsim.result.Status;
import org.cellsim.validation.internal.catalog.ModelCatalog;
import org.cellsim.validation.result.Kind;
import org.jspecify.annotations.Nullable;

/** The claims that become one check: one metric, one metric of ports that are alike, or one law. */
public final class Question {
  /** Ports and laws are many, so they get less of the false-alarm rate than the main metrics. */
  enum Tier {
    METRIC(0.6),
    PORT(0.2),
    LAW(0.2);

    final double share;

    Tier(double share) {
      this.share = share;
    }
  }

  final String model;
  final Kind kind;
  final Tier tier;
  final List<Claim> claims;

  /** The status of the point, if the value is the user's own. */
  final @Nullable Status expectedAt;

  Question(String model, Kind kind, Tier tier, List<Claim> claims) {
    this(model, kind, tier, claims, null);
  }

  /** Asks about an {@code expect} value. */
  Question(Claim expected, Status status) {
    this(Uncompared.EXPECT, Kind.EXACT, Tier.METRIC, List.of(expected), status);
  }

  private Question(
      String model, Kind kind, Tier tier, List<Claim> claims, @Nullable Status expectedAt) {
    this.model = model;
    this.kind = kind;
    this.tier = tier;
    this.claims = claims;
    this.expectedAt = expectedAt;
  }

  /** Tells a bound from above. */
  boolean isCeiling() {
    return kind == Kind.BOUND && ModelCatalog.isWorstCase(model);
  }
}
