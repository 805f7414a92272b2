package org.cellsim.internal.spec;

/** What every system adds up while it is measured. A {@link Metric} is the ratio of two of them. */
public enum Count {
  OFFERED,
  DELIVERED,
  DROPPED,
  /** The delays of all that was delivered. */
  DELAY,
  /** The same without the service; only a continuous-time queue has it. */
  WAIT,
  /** What was held, times how long. */
  HELD,
  /** The time measured, times the outputs. */
  OUTPUT_TIME,
  /** The time measured, times the buffers. */
  BUFFER_TIME,
  /** The cells that paused senders have sent, and how long those had waited there. */
  SENT,
  SENDER_WAIT,
  /** The time measured, times the senders; and how much of it they were paused. */
  SENDER_TIME,
  PAUSED,
  /** The cells that left after a later one of their flow and class. */
  REORDERED,
  /**
   * The time for which lines were busy, and the time measured, both in the cells that the lines
   * carry in it.
   */
  BUSY,
  LINE_TIME,
  /** The bytes of packets that were delivered, over those of a cell. */
  DATA,
  /** The cells that have come to the hosts' buckets, and those of them that did not conform. */
  CHECKED,
  POLICED,
  /** The cells of which a copy was delivered, and the delays of their last copies. */
  ORIGINALS,
  LAST_COPY_DELAY,
  PACKETS_OFFERED,
  /** Those with a lost cell, counted when they lose the first. */
  PACKETS_LOST,
  PACKETS_COMPLETE,
  /** The delays of the complete packets. */
  PACKET_DELAY,
  /** Their cells. */
  GOOD_CELLS,
  PACKETS_MARKED,
  /** The packets that flows have sent, and those of them that they had sent before. */
  TRANSMISSIONS,
  RETRANSMISSIONS,
  FLOWS_COMPLETE,
  /** The completion times of those flows, and their slowdowns. */
  COMPLETION,
  SLOWDOWN
}
