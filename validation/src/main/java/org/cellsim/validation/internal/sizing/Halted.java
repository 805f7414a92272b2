package org.cellsim.validation.internal.sizing;

/** Ends a search early, with the readings that it has. */
final class Halted extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Whether the caller has stopped it; else its runs gave no intervals. */
  final boolean stopped;

  Halted(boolean stopped, String reason) {
    super(reason, null, false, false);
    this.stopped = stopped;
  }

  static void stopIf(boolean asked) {
    if (asked) {
      throw new Halted(true, "the search was stopped before it had an answer");
    }
  }
}
