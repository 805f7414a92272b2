package org.cellsim.internal.model.switches.crossbar;

import static java.util.Objects.requireNonNull;

import java.util.function.LongConsumer;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.schedulers.Matching;
import org.cellsim.internal.model.switches.parts.Fifos;
import org.jspecify.annotations.Nullable;

/** A FIFO of multicast cells at each input. A cell stays until its last copy has crossed. */
final class MulticastFifos {
  /**
   * They hold the entries of {@link Bundles} or, without multicast traffic, the cells themselves.
   */
  final Fifos fifos;

  /** The copies that have crossed in the last transfer. */
  final long[] crossing;

  /** The inputs whose cells have sent their last copy in it. */
  final int[] finished;

  int finishedCount;

  private final @Nullable Bundles bundles;
  private final MulticastRule rule;
  private final int window;
  private final Contest contest;
  private final long[][] singles;
  private final boolean[] closed;
  private final boolean[] matched;
  private int crossed;

  MulticastFifos(ComponentSetup setup, @Nullable Bundles bundles, MulticastRule rule) {
    this.bundles = bundles;
    this.rule = rule;
    fifos = new Fifos(setup.inputs());
    crossing = new long[setup.outputs() + 1];
    finished = new int[setup.inputs()];
    window = (int) setup.choice().numberOr("window", 1);
    contest = new Contest(setup.inputs(), setup.outputs());
    singles = new long[bundles == null ? setup.inputs() : 0][1];
    closed = new boolean[setup.outputs()];
    matched = new boolean[setup.inputs()];
  }

  private long entry(long first) {
    return bundles == null ? first : bundles.entry(first);
  }

  void push(long first) {
    fifos.push(Cell.input(first), entry(first));
  }

  /** Removes the cell of a first copy, if it is the newest at its input. */
  boolean withdraw(long first) {
    int input = Cell.input(first);
    if (fifos.held[input] == 0 || fifos.peek(input, fifos.held[input] - 1) != entry(first)) {
      return false;
    }
    fifos.removeLast(input, 0);
    if (fifos.held[input] == 0) {
      fifos.tidy();
      rule.dropped(input);
      contest.waited[input] = 0;
    }
    return true;
  }

  void close(int output, boolean close) {
    closed[output] = close;
    contest.winner[output] = close ? Contest.TAKEN : Contest.FREE;
  }

  /**
   * Sends copies between the ports that a match has left free, adds those ports to it, and returns
   * how many copies are in {@link #crossing}.
   */
  int transfer(long slot, Matching taken) {
    crossed = 0;
    finishedCount = 0;
    if (fifos.total == 0) {
      return 0;
    }
    for (int pair = 0; pair < taken.size(); pair++) {
      matched[taken.input(pair)] = true;
      contest.winner[taken.output(pair)] = Contest.TAKEN;
    }
    contest.slot = slot;
    for (int place = 0; place < window && enter(place); place++) {
      rule.decide(contest);
      int from = crossed;
      for (int rival = 0; rival < contest.rivals; rival++) {
        cross(rival, place);
      }
      for (int at = from; at < crossed; at++) {
        contest.winner[Cell.output(crossing[at])] = Contest.TAKEN;
        taken.list(Cell.input(crossing[at]), Cell.output(crossing[at]));
      }
    }
    for (int pair = 0; pair < taken.size(); pair++) {
      matched[taken.input(pair)] = false;
      close(taken.output(pair), closed[taken.output(pair)]);
    }
    fifos.tidy();
    rule.crossed(crossing, crossed);
    return crossed;
  }

  /** Lets the cells at some place in the FIFOs contend, and tells whether there are any. */
  private boolean enter(int place) {
    contest.rivals = 0;
    for (int at = 0; at < fifos.busyCount; at++) {
      int input = fifos.busy[at];
      if (!matched[input] && fifos.held[input] > place) {
        int rival = contest.rivals++;
        long entry = fifos.peek(input, place);
        if (bundles == null) {
          singles[input][0] = entry;
        }
        contest.input[rival] = input;
        contest.queued[rival] = fifos.held[input];
        contest.copies[rival] = bundles == null ? singles[input] : bundles.copies(entry);
        contest.count[rival] = bundles == null ? 1 : bundles.left(entry);
      }
    }
    return contest.rivals > 0;
  }

  private void cross(int rival, int place) {
    int input = contest.input[rival];
    long[] copies = contest.copies[rival];
    int left = 0;
    int sent = crossed;
    // Which copies win is a matter of chance, so a branch would often be mispredicted.
    for (int at = 0; at < contest.count[rival]; at++) {
      long copy = copies[at];
      int won = 1 - (int) Bits.any(contest.winner[Cell.output(copy)] ^ rival);
      crossing[sent] = copy;
      sent += won;
      copies[left] = copy;
      left += 1 - won;
    }
    matched[input] = sent > crossed;
    crossed = sent;
    if (bundles != null) {
      bundles.setLeft(fifos.peek(input, place), left);
    }
    if (place == 0) {
      contest.waited[input] = left == 0 ? 0 : contest.waited[input] + 1;
    }
    if (left == 0) {
      fifos.remove(input, place);
      finished[finishedCount++] = input;
    }
  }

  /** Goes through the copies that wait. */
  void forEach(LongConsumer action) {
    fifos.forEach(bundles == null ? action : entry -> bundles.forEach(entry, action));
  }

  void copyFrom(MulticastFifos twin) {
    fifos.copyFrom(twin.fifos);
    rule.copyFrom(twin.rule);
    System.arraycopy(twin.contest.waited, 0, contest.waited, 0, contest.waited.length);
    if (bundles != null) {
      fifos.forEach(entry -> bundles.copy(entry, requireNonNull(twin.bundles)));
    }
  }
}
