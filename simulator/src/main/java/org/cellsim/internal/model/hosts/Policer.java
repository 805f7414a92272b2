package org.cellsim.internal.model.hosts;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Packets;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.spec.Bucket;
import org.cellsim.internal.spec.HostRules;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.jspecify.annotations.Nullable;

/**
 * The buckets in front of the inputs. A packet meets those that drop, then those that tag, and then
 * waits for those that shape.
 */
public final class Policer {
  /** Counts what the buckets do. */
  public interface Tally {
    void checked(int input, int trafficClass, int cells, boolean conformed);

    /** Takes cells that leave for the switch, after so many slots in a shaper. */
    void shaped(int input, int output, int trafficClass, int cells, long wait);
  }

  /**
   * A packet in a shaper. Its cell is plain and classed, and its size is as {@link PacketLines}
   * counts it.
   */
  private record Held(long cell, long since, int size, long note) {}

  /** The buckets of one group of sources at one input. */
  private static final class Gate {
    final int number;
    final int rules;
    final int input;
    final boolean shapes;
    final TokenBuckets buckets;
    final ArrayDeque<Held> waiting = new ArrayDeque<>(0);
    int waitingCells;
    long lastArrival = -1;

    Gate(int number, int rules, int input, HostRules given) {
      this.number = number;
      this.rules = rules;
      this.input = input;
      shapes = given.does(Bucket.Action.SHAPE);
      buckets = new TokenBuckets(given.buckets());
    }
  }

  private final Tags ofSources;
  private final Packets coming;
  private final Packets going;
  private final boolean framed;
  private final Relay relay;
  private final PacketLines lines;
  private final Rng random;
  private final List<Gate> sources = new ArrayList<>();
  private final List<List<Gate>> byInput;

  /** The sources whose shapers hold a packet. */
  private final List<Gate> busy = new ArrayList<>();

  private final int[] backlog;
  private final int[] output = new int[1];
  private final Arrivals sent = new Arrivals();
  private int queued;
  private boolean ties;

  public Policer(SlottedSpec spec, Tags ofSources, Tags ofSent, Rng random) {
    SwitchSpec fabric = spec.fabric();
    this.ofSources = ofSources;
    this.random = random;
    coming = requireNonNull(ofSources.packets());
    going = requireNonNull(ofSent.packets());
    framed = fabric.units().framed();
    relay = new Relay(fabric, ofSources, ofSent);
    lines = new PacketLines(fabric, ofSent);
    backlog = new int[fabric.inputs()];
    byInput = Stream.<List<Gate>>generate(ArrayList::new).limit(fabric.inputs()).toList();
    RuleBook book = new RuleBook(spec);
    for (int number = 0; number < book.rules().size(); number++) {
      HostRules rules = book.rules().get(number);
      for (int input : rules.polices() ? book.inputsOf(number).toArray() : new int[0]) {
        Gate source = new Gate(sources.size(), number, input, rules);
        sources.add(source);
        byInput.get(input).add(source);
      }
    }
  }

  /** Returns the cells that go on in the slots of a block. */
  public Arrivals pass(Arrivals block, @Nullable Tally tally) {
    sent.clear(block.firstSlot());
    for (int index = 0, from = 0; index < block.slots(); from = block.end(index++)) {
      long slot = block.firstSlot() + index;
      int first = sent.count;
      for (int at = from; at < block.end(index); at++) {
        if (coming.isFirst(block.cells[at])) {
          begin(block.cells[at], slot, tally);
        }
      }
      for (int at = from; at < block.end(index); at++) {
        relay.pass(block.cells[at], slot, sent);
      }
      if (holdsCells()) {
        release(slot, tally);
        sent.shuffleQuicklyFrom(first, random);
      }
      sent.endSlot();
    }
    return sent;
  }

  private @Nullable Gate sourceOf(int input, long note) {
    for (Gate source : byInput.get(input)) {
      if (source.rules == RuleBook.numberIn(note)) {
        return source;
      }
    }
    return null;
  }

  /** Decides what becomes of the packet that a cell begins. */
  private void begin(long cell, long slot, @Nullable Tally tally) {
    long note = coming.takeNote(cell);
    Gate source = sourceOf(Cell.input(cell), note);
    int trafficClass = source == null ? coming.classOf(cell) : check(source, cell, slot, tally);
    boolean atOnce = trafficClass >= 0 && (source == null || !source.shapes);
    output[0] = Cell.output(cell);
    long[] firsts = relay.begin(cell, slot, output, atOnce ? 1 : 0, trafficClass);
    if (atOnce) {
      going.setNote(firsts[0], note);
      if (tally != null) {
        tally.shaped(Cell.input(cell), output[0], trafficClass, coming.length(cell), 0);
      }
    } else if (source != null && trafficClass >= 0) {
      if (source.waiting.isEmpty()) {
        busy.add(source);
      }
      source.waiting.add(
          new Held(
              Cell.classed(Cell.of(0, source.input, output[0]), trafficClass),
              slot,
              framed ? coming.bytesLeft(cell) : coming.length(cell),
              note));
      count(source, coming.length(cell));
    }
  }

  /** Returns the class in which a packet goes on, or -1 if it is dropped. */
  private int check(Gate source, long cell, long slot, @Nullable Tally tally) {
    int cells = coming.length(cell);
    TokenBuckets buckets = source.buckets;
    ties |= source.lastArrival == slot;
    source.lastArrival = slot;
    boolean dropped = buckets.lacking(Bucket.Action.DROP, cells, slot) != null;
    Bucket tagging = buckets.lacking(Bucket.Action.TAG, cells, slot);
    if (tally != null) {
      tally.checked(
          source.input,
          coming.classOf(cell),
          cells,
          !dropped
              && tagging == null
              && buckets.lacking(Bucket.Action.SHAPE, source.waitingCells + cells, slot) == null);
    }
    if (dropped) {
      return -1;
    }
    buckets.take(Bucket.Action.DROP, cells, slot);
    if (tagging != null) {
      return tagging.tagClass();
    }
    buckets.take(Bucket.Action.TAG, cells, slot);
    return coming.classOf(cell);
  }

  private void count(Gate source, int cells) {
    source.waitingCells += cells;
    backlog[source.input] += cells;
    queued += cells;
  }

  /** Shapers that share a line take turns, since one that has sent goes to the end of the list. */
  private void release(long slot, @Nullable Tally tally) {
    int count = busy.size();
    int kept = 0;
    for (int at = 0; at < count; at++) {
      Gate source = busy.get(at);
      if (!sendWhatCan(source, slot, tally)) {
        busy.set(kept++, source);
      } else if (!source.waiting.isEmpty()) {
        busy.add(source);
      }
    }
    busy.subList(kept, count).clear();
    lines.finish(slot, sent);
  }

  private boolean sendWhatCan(Gate source, long slot, @Nullable Tally tally) {
    int before = source.waitingCells;
    while (!source.waiting.isEmpty()
        && lines.isFree(source.input, slot)
        && source.buckets.release(lines.cells(source.waiting.element().size()), slot)) {
      Held packet = source.waiting.remove();
      int cells = lines.cells(packet.size());
      source.buckets.take(Bucket.Action.SHAPE, cells, slot);
      lines.send(packet.cell(), packet.size(), packet.note(), slot, sent);
      count(source, -cells);
      if (tally != null) {
        tally.shaped(
            source.input,
            Cell.output(packet.cell()),
            Cell.trafficClass(packet.cell()),
            cells,
            slot - packet.since());
      }
    }
    return source.waitingCells < before;
  }

  /** Tells whether a shaper holds a packet, or is sending one. */
  public boolean holdsCells() {
    return queued > 0 || lines.isSending();
  }

  /** Tells whether a shaper at one of some inputs holds a packet that came before a slot. */
  public boolean holdsFrom(BitSet inputs, long end) {
    return busy.stream()
        .anyMatch(source -> inputs.get(source.input) && source.waiting.element().since() < end);
  }

  /**
   * Tells whether two packets have ever come to one bucket in the same slot, so that chance has
   * decided their order.
   */
  public boolean hadTies() {
    return ties;
  }

  public int queued() {
    return queued;
  }

  /** Returns the live counts of the cells in the shapers of each input. */
  public int[] backlogs() {
    return backlog;
  }

  public void copyFrom(Policer twin) {
    for (Gate source : busy) {
      source.waiting.clear();
      source.waitingCells = 0;
    }
    busy.clear();
    for (Gate original : twin.busy) {
      Gate own = sources.get(original.number);
      own.waiting.addAll(original.waiting);
      own.waitingCells = original.waitingCells;
      busy.add(own);
    }
    sources.forEach(source -> source.buckets.copyFrom(twin.sources.get(source.number).buckets));
    System.arraycopy(twin.backlog, 0, backlog, 0, backlog.length);
    queued = twin.queued;
    relay.copyFrom(twin.relay);
    lines.copyFrom(twin.lines);
    ofSources.copyFrom(twin.ofSources);
  }

  public void followStreamOf(Policer twin) {
    random.continueAs(twin.random);
  }
}
