package org.cellsim.internal.model.transport;

import java.nio.file.Path;

/** RFC 9438, with fast convergence. Its curve is one of seconds, so it needs a link. */
final class Cubic extends NewReno {
  private static final double C = 0.4;
  private static final double BETA = 0.7;
  private static final double RENO_ALPHA = 3 * (1 - BETA) / (1 + BETA);
  private static final long NO_EPOCH = -1;

  private double slotSeconds;
  private double roundTrip;

  // The RFC's W_max, cwnd_prior, W_est and K.
  private double plateau;
  private double prior;
  private double ofReno;
  private double toPlateau;

  private long epoch = NO_EPOCH;
  private long lastHeard;

  Cubic(double initialWindow) {
    super(initialWindow);
  }

  @Override
  public void begin(long slot, Path path) {
    slotSeconds = path.slotSeconds();
    roundTrip = path.roundTrip();
  }

  @Override
  public void acknowledged(Acknowledgement news) {
    roundTrip += ((double) (news.slot() - news.sent()) - roundTrip) / 8;
    // The curve stands still while the window is not what holds the flow back.
    epoch += epoch == NO_EPOCH || news.windowLimited() ? 0 : news.slot() - lastHeard;
    lastHeard = news.slot();
    super.acknowledged(news);
  }

  @Override
  double leastWindow() {
    return 1;
  }

  private double curve(double slots) {
    double seconds = slots * slotSeconds - toPlateau;
    return C * seconds * seconds * seconds + plateau;
  }

  @Override
  void avoidCongestion(Acknowledgement news) {
    if (epoch == NO_EPOCH) {
      epoch = news.slot();
      ofReno = window;
      plateau = Math.max(plateau, window);
      toPlateau = StrictMath.cbrt((plateau - window) / C);
    }
    double elapsed = (double) (news.slot() - epoch);
    ofReno += (ofReno >= prior ? 1 : RENO_ALPHA) / window;
    if (curve(elapsed) < ofReno) {
      window = Math.max(window, ofReno);
    } else {
      window +=
          (Math.max(window, Math.min(1.5 * window, curve(elapsed + roundTrip))) - window) / window;
    }
  }

  @Override
  double afterLoss(double outstanding) {
    plateau = window < plateau ? window * (1 + BETA) / 2 : window;
    prior = window;
    epoch = NO_EPOCH;
    return BETA * outstanding;
  }

  /** The next curve starts at its own plateau. */
  @Override
  public void timedOut(long slot, long outstanding) {
    super.timedOut(slot, outstanding);
    plateau = 0;
  }
}
