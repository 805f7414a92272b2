package org.cellsim.internal.spec;

import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Units;

/**
 * A continuous-time FIFO queue with one or more servers.
 *
 * <p>Laws and their keys: exponential and deterministic {mean}; erlang {mean, k}; uniform {min,
 * max}; hyperexponential (two phases with balanced means) and lognormal {mean, cv}, where cv is the
 * standard deviation over the mean.
 *
 * @param capacity customers in the system, those in service included, or {@link
 *     SwitchSpec#INFINITE}
 */
public record QueueSpec(Choice interarrival, Choice service, int capacity, int servers, Units units)
    implements SystemSpec {
  @Override
  public double serviceRate() {
    return servers / service.number("mean");
  }

  @Override
  public double mostHeld() {
    return capacity == SwitchSpec.INFINITE ? Double.POSITIVE_INFINITY : capacity;
  }

  @Override
  public boolean canWait() {
    return mostHeld() > servers;
  }
}
