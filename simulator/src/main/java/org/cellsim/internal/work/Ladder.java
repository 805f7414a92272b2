package org.cellsim.internal.work;

import java.io.Serializable;

/**
 * The levels of one splitting run.
 *
 * @param ports the queues whose loss it is after
 * @param weights those of its importance function
 * @param levels the importance at which a path is split in two, rising; a level may repeat
 * @param slots of the unsplit path, per replication
 * @param belowFloor whether the levels reached the smallest probability of interest with no loss
 *     seen
 */
public record Ladder(int[] ports, double[] weights, int[] levels, long slots, boolean belowFloor)
    implements Serializable {}
