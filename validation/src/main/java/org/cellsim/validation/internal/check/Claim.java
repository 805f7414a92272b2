package org.cellsim.validation.internal.check;

import org.cellsim.result.Estimate;
import org.jspecify.annotations.Nullable;

/**
 * One analytic value and the estimate that it is tested against.
 *
 * @param metric the name that a check showing this claim gets
 * @param simulated null if the run has no such value
 * @param tolerance a difference that the user accepts
 * @param bias the most that the edges of the measured windows can shift the estimate
 * @param grain how far one cluster of rare events would move the estimate
 */
record Claim(
    String metric,
    double analytic,
    @Nullable Estimate simulated,
    double tolerance,
    double bias,
    double grain,
    String note) {}
