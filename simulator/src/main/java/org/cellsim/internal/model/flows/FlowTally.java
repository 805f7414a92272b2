package org.cellsim.internal.model.flows;

/** Counts what flows do. */
public interface FlowTally {
  /** What tells one flow's counts from another's. */
  interface Owner {
    int input();

    int output();

    int trafficClass();

    /** Returns its name in a list, or else its place among the flows that have begun. */
    String id();

    long start();
  }

  void started();

  void sent(Owner flow, boolean again);

  /**
   * Takes the cells of a packet that has arrived in vain: for the second time, or out of order
   * under go-back-N.
   */
  void wasted(Owner flow, int cells);

  void timedOut();

  void completed(Owner flow, long cells, long slots, double slowdown);
}
