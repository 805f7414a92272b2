package org.cellsim.internal.model.transport;

import org.cellsim.spi.CongestionControl;

/**
 * The window of RFC 5681, counted in packets. A mark counts as a loss, once in a window, as in RFC
 * 3168.
 */
class NewReno implements CongestionControl {
  static final double LEAST_THRESHOLD = 2;

  double window;
  double threshold = Double.POSITIVE_INFINITY;

  /** What was sent before this slot has been answered with a smaller window already. */
  long reduced = Long.MIN_VALUE;

  /** Whether that was for a mark, and the window in which it came is still under way. */
  private boolean markAnswered;

  NewReno(double initialWindow) {
    window = initialWindow;
  }

  @Override
  public void acknowledged(Acknowledgement news) {
    markAnswered &= news.sent() < reduced;
    if (news.marked() && news.sent() >= reduced) {
      double smaller = afterMark();
      threshold = Math.max(LEAST_THRESHOLD, smaller);
      reduce(news.slot(), Math.max(leastWindow(), smaller));
      markAnswered = true;
    } else if (news.sent() >= reduced && news.windowLimited()) {
      if (window < threshold) {
        window++;
      } else if (!news.recovering()) {
        avoidCongestion(news);
      }
    }
  }

  void avoidCongestion(Acknowledgement news) {
    window += 1 / Math.floor(window);
  }

  /** Returns the threshold after a loss with so many packets outstanding. */
  double afterLoss(double outstanding) {
    return outstanding / 2;
  }

  double afterMark() {
    return afterLoss(window);
  }

  /** Returns the window below which no mark takes it. */
  double leastWindow() {
    return LEAST_THRESHOLD;
  }

  private void reduce(long slot, double to) {
    window = Math.min(window, to);
    reduced = slot;
  }

  @Override
  public void lost(long slot, long outstanding) {
    if (!markAnswered) {
      halve(slot, outstanding);
    }
  }

  private void halve(long slot, long outstanding) {
    threshold = Math.max(LEAST_THRESHOLD, afterLoss(Math.min(window, (double) outstanding)));
    reduce(slot, threshold);
  }

  @Override
  public void timedOut(long slot, long outstanding) {
    // A second timeout in a row leaves the threshold as it is.
    if (window > 1) {
      halve(slot, outstanding);
    }
    reduce(slot, 1);
  }

  @Override
  public double window() {
    return window;
  }
}
