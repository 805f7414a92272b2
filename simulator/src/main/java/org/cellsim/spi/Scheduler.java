package org.cellsim.spi;

/** Matches the inputs and outputs of a {@code voq} switch. It never touches a queue. */
@FunctionalInterface
public interface Scheduler extends Component {
  /** Adds this slot's pairs to {@code match}, which starts empty. */
  void schedule(Requests requests, Match match);
}
