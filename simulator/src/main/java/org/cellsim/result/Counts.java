package org.cellsim.result;

/**
 * Cells (or customers, or messages), summed over all measured windows. In a plain run, backlogStart
 * + offered = delivered + dropped + backlogEnd. Under the rare-event method they are weighted
 * estimates, rounded.
 */
public record Counts(
    long offered, long delivered, long dropped, long backlogStart, long backlogEnd) {}
