package org.cellsim.internal.model.flows;

/** Counts what flows do. */
public interface FlowTally {

  void started();

  void sent(FlowEnds flow, boolean again);

  /**
   * Takes the cells of a packet that has arrived in vain: for the second time, or out of order
   * under go-back-N.
   */
  void wasted(FlowEnds flow, int cells);

  void timedOut();

  void completed(FlowEnds flow, long cells, long slots, double slowdown);
}
