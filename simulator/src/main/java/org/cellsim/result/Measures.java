package org.cellsim.result;

import java.util.Map;

/** The metrics of a whole system, or of one port, flow or sample of it. */
public interface Measures {
  /**
   * Returns the metrics by name, in the order of the result file. One that has no value, such as
   * the delay of an unstable switch or the loss of a silent input, is absent.
   */
  Map<String, Estimate> metrics();

  /**
   * Returns one metric: {@code loss}, {@code delay}, {@code throughput} or {@code occupancy}.
   *
   * @throws java.util.NoSuchElementException if it has no value
   */
  default Estimate metric(String name) {
    Estimate estimate = metrics().get(name);
    if (estimate == null) {
      throw new java.util.NoSuchElementException(
          name + " has no value here; these have: " + metrics().keySet());
    }
    return estimate;
  }
}
