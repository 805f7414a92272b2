package org.cellsim.internal.model.hosts;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Families;
import org.cellsim.internal.model.cell.Packets;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.spec.Fanout;
import org.cellsim.internal.spec.HostRules;
import org.cellsim.internal.spec.SlottedSpec;
import org.jspecify.annotations.Nullable;

/**
 * Turns each multicast cell into a copy for each of its outputs. A copy is a cell like any other,
 * so all that counts cells counts copies. The copies of a cell stand side by side in their block
 * and are one of the {@link Families}, which is how a switch or a link can keep them as one.
 *
 * <p>It takes two steps, so that the cells of flows can be shuffled in between them.
 */
public final class Copier {
  private final Tags ofOriginals;
  private final Packets originals;
  private final Packets copies;
  private final Families families;
  private final Relay relay;

  /** By the number of the rules; null where those have no fanout. */
  private final @Nullable FanoutDraws[] draws;

  private final int[] outputs;
  private final Arrivals firsts = new Arrivals();

  /** The copies of each cell, as if it were a slot. */
  private final Arrivals made = new Arrivals();

  /**
   * Between the two steps, by the ticket of a first copy: one more than its slot in {@link #made}.
   */
  private int[] placeOf = new int[0];

  private final Arrivals sent = new Arrivals();

  public Copier(SlottedSpec spec, Tags ofOriginals, Tags ofCopies) {
    this.ofOriginals = ofOriginals;
    originals = requireNonNull(ofOriginals.packets());
    copies = requireNonNull(ofCopies.packets());
    families = requireNonNull(ofCopies.families());
    relay = new Relay(spec.fabric(), ofOriginals, ofCopies);
    List<HostRules> rules = new RuleBook(spec).rules();
    draws = new FanoutDraws[rules.size()];
    for (int number = 0; number < draws.length; number++) {
      Fanout fanout = rules.get(number).fanout();
      draws[number] = fanout == null ? null : new FanoutDraws(fanout);
    }
    outputs = new int[spec.outputs()];
  }

  /** Makes the copies of a block's cells, and returns a block with the first of each. */
  public Arrivals firstCopies(Arrivals block) {
    firsts.clear(block.firstSlot());
    made.clear(0);
    for (int index = 0, from = 0; index < block.slots(); from = block.end(index++)) {
      long slot = block.firstSlot() + index;
      for (int at = from; at < block.end(index); at++) {
        if (originals.isFirst(block.cells[at])) {
          begin(block.cells[at], slot);
        }
      }
      for (int at = from; at < block.end(index); at++) {
        int start = made.count;
        relay.pass(block.cells[at], slot, made);
        made.endSlot();
        firsts.add(made.cells[start]);
        int ticket = ticketOf(made.cells[start]);
        placeOf[ticket] = made.slots();
      }
      firsts.endSlot();
    }
    return firsts;
  }

  private int ticketOf(long copy) {
    int ticket = copies.ticket(copy);
    if (ticket >= placeOf.length) {
      placeOf = Arrays.copyOf(placeOf, 2 * ticket + 2);
    }
    return ticket;
  }

  private void begin(long cell, long slot) {
    long note = originals.takeNote(cell);
    FanoutDraws fanout = draws[RuleBook.numberIn(note)];
    outputs[0] = Cell.output(cell);
    relay.begin(
        cell,
        slot,
        outputs,
        fanout == null ? 1 : Math.max(1, fanout.draw(note, outputs)),
        originals.classOf(cell));
  }

  /** Returns a block in which each first copy is followed by the others. */
  public Arrivals allCopies(Arrivals block) {
    sent.clear(block.firstSlot());
    for (int index = 0, at = 0; index < block.slots(); index++) {
      for (; at < block.end(index); at++) {
        int ticket = ticketOf(block.cells[at]);
        int place = placeOf[ticket] - 1;
        int start = sent.count;
        placeOf[ticket] = 0;
        sent.add(block.cells[at]);
        for (int other = place < 0 ? made.count : made.start(place) + 1;
            place >= 0 && other < made.end(place);
            other++) {
          sent.add(made.cells[other]);
        }
        families.create(sent.cells, start, sent.count);
      }
      sent.endSlot();
    }
    return sent;
  }

  public void copyFrom(Copier twin) {
    relay.copyFrom(twin.relay);
    ofOriginals.copyFrom(twin.ofOriginals);
  }
}
