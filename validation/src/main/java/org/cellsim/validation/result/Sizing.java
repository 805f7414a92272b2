package org.cellsim.validation.result;

import org.jspecify.annotations.Nullable;

/**
 * The answer to a dimensioning question.
 *
 * @param vary the path that was varied
 * @param value the answer, or null if the target cannot be met
 * @param method {@code exact: <model>}, {@code simulation} or {@code rare-event simulation}
 * @param meets the metric at the answer
 * @param fails the metric at the nearest value tried beyond the answer, if there is one
 * @param separated whether noise leaves no other answer open
 * @param low the least answer that noise leaves open; {@code value} if separated, NaN without one
 * @param high the greatest such answer
 * @param message the answer in words, or why there is none
 */
public record Sizing(
    String vary,
    @Nullable Double value,
    String method,
    @Nullable Side meets,
    @Nullable Side fails,
    boolean separated,
    double low,
    double high,
    String message) {
  /**
   * The metric at one value of the varied path, with its 99.9% interval. An exact interval has no
   * width, and the delay of an unstable system is infinite.
   */
  public record Side(double value, double mean, double low, double high) {}
}
