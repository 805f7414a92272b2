package org.cellsim.error;

/** A failure during a run of a valid scenario, such as an illegal match from a user's scheduler. */
public final class SimulationException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Reports a failure that the simulator itself found. */
  public SimulationException(String message) {
    super(message);
  }

  /** Reports a failure that {@code cause} led to. */
  public SimulationException(String message, Throwable cause) {
    super(message, cause);
  }
}
