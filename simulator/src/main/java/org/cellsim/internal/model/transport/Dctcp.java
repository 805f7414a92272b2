package org.cellsim.internal.model.transport;

/**
 * RFC 8257. On a mark, the window is multiplied by 1 − alpha / 2. Alpha is the moving average of
 * the share of marked packets.
 */
final class Dctcp extends NewReno {
  private final double gain;
  private double alpha = 1;

  // The current round, which ends with the acknowledgement of a packet that was sent after it
  // began.
  private long roundBegan = Long.MIN_VALUE;
  private int acknowledged;
  private int marked;

  Dctcp(double initialWindow, double gain) {
    super(initialWindow);
    this.gain = gain;
  }

  @Override
  public void acknowledged(Acknowledgement news) {
    acknowledged++;
    marked += news.marked() ? 1 : 0;
    if (news.sent() >= roundBegan) {
      alpha += gain * ((double) marked / acknowledged - alpha);
      roundBegan = news.slot();
      acknowledged = 0;
      marked = 0;
    }
    super.acknowledged(news);
  }

  @Override
  double afterMark() {
    return window * (1 - alpha / 2);
  }
}
