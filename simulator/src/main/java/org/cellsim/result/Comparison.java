package org.cellsim.result;

import java.util.Map;

/**
 * Two points that differ only in their switch, and so saw the same cells.
 *
 * @param point an index into the results' points
 * @param baseline the index of the first point of that group
 * @param metrics point minus baseline, from the replications paired one by one
 */
public record Comparison(int point, int baseline, Map<String, Estimate> metrics)
    implements Measures {}
