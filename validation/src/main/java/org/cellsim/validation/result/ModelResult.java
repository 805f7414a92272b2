package org.cellsim.validation.result;

import java.util.List;
import java.util.Map;

/**
 * What one model says about one point.
 *
 * @param source where the model is from
 * @param metrics finite values, by the paths of {@code PointResult.estimate}, such as {@code loss}
 *     and {@code outputs[0].loss}
 * @param distributions probabilities by value from 0, named as in {@code PointResult}; a list ends
 *     where the rest is below 1e-40, unless the note says that it is cut short
 * @param note what a reader should know about these numbers, or an empty string
 */
public record ModelResult(
    String name,
    Kind kind,
    String source,
    Map<String, Double> metrics,
    Map<String, List<Double>> distributions,
    String note) {}
