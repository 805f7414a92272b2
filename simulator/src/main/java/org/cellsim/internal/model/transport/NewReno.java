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

  NewReno(double initialWindow) {
    window = initialWindow;
  }

  @Override
  public void acknowledged(Acknowledgement news) {
    if (news.marked() && news.sent() >= reduced) {
      threshold = Math.max(LEAST_THRESHOLD, afterMark());
      reduce(news.slot(), threshold);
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

  private void reduce(long slot, double to) {
    window = Math.min(window, to);
    reduced = slot;
  }

  @Override
  public void lost(long slot, long outstanding) {
    threshold = Math.max(LEAST_THRESHOLD, afterLoss(Math.min(window, (double) outstanding)));
    reduce(slot, threshold);
  }

  @Override
  public void timedOut(long slot, long outstanding) {
    // A second timeout in a row leaves the threshold as it is.
    if (window > 1) {
      lost(slot, outstanding);
    }
    reduce(slot, 1);
  }

  @Override
  public double window() {
    return window;
  }
}
