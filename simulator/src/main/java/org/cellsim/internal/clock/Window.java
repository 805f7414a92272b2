package org.cellsim.internal.clock;

import org.cellsim.internal.work.Deadline;

/**
 * What part of a replication is measured.
 *
 * @param batches into how many parts it is cut; 0 for none
 */
public record Window(double warmup, double length, int batches, Deadline deadline) {}
