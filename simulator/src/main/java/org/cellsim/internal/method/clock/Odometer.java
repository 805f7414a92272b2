package org.cellsim.internal.method.clock;

/** How far the replication on one thread has come. It is only shown to the user. */
public final class Odometer {
  private static final ThreadLocal<Odometer> OF_THREAD = ThreadLocal.withInitial(Odometer::new);

  private volatile double share;

  private Odometer() {}

  public static Odometer ofThread() {
    return OF_THREAD.get();
  }

  public double share() {
    return share;
  }

  /** Notes the time that a run over a window has reached. */
  public void reached(double time, Window window) {
    share = Math.min(1, time / (window.warmup() + window.length()));
  }

  public void reset() {
    share = 0;
  }
}
