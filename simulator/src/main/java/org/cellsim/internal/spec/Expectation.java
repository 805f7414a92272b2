package org.cellsim.internal.spec;

/**
 * A user's own analytic value for one point.
 *
 * @param metric a path that {@code PointResult.estimate} takes, such as {@code outputs[0].loss}
 * @param tolerance relative, on top of the interval
 */
public record Expectation(String metric, double value, double tolerance) {}
