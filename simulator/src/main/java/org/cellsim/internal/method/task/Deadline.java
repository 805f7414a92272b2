package org.cellsim.internal.method.task;

import java.io.Serializable;
import java.util.concurrent.CancellationException;
import org.cellsim.internal.model.Interruption;

/** When work must end, on the clock that the machines of a cluster share. */
public record Deadline(long epochMillis) implements Serializable {
  public static final Deadline NEVER = new Deadline(Long.MAX_VALUE);

  public static Deadline after(double seconds) {
    return Double.isInfinite(seconds)
        ? NEVER
        : new Deadline(System.currentTimeMillis() + (long) (seconds * 1000));
  }

  /**
   * Tells whether the time is up. Long loops call this often, so it also ends a task that was
   * cancelled.
   *
   * @throws CancellationException if the thread is interrupted
   */
  public boolean passed() {
    Interruption.check();
    return epochMillis != Long.MAX_VALUE && System.currentTimeMillis() >= epochMillis;
  }

  /** Tells whether the time will be up in so many seconds. */
  public boolean passesWithin(double seconds) {
    return !equals(NEVER) && after(seconds).epochMillis >= epochMillis;
  }

  /** Returns the deadline after this share of the time that is left. */
  public Deadline share(double share) {
    return equals(NEVER)
        ? this
        : after(share * (double) (epochMillis - System.currentTimeMillis()) / 1000);
  }
}
