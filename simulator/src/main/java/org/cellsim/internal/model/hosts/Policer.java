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
import org.cellsim.internal.spec.TrafficSpec;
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
    final int place;
    final int input;
    boolean shapes;
    TokenBuckets buckets = new TokenBuckets(List.of());
    final ArrayDeque<Held> waiting = new ArrayDeque<>(0);
    int waitingCells;
    long lastArrival = -1;

    Gate(int number, int place, int input) {
      this.number = number;
      this.place = place;
      this.input = input;
    }
  }

  private final Tags ofSources;
  private final Packets coming;
  private final Packets going;
  private final boolean framed;
  private final RuleBook book;
  private final Relay relay;
  private final PacketLines lines;
  private final Rng random;
  private final List<Gate> gates = new ArrayList<>();
  private final List<List<Gate>> byInput;

  /** The gates whose shapers hold a packet. */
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
    book = new RuleBook(spec);
    book.policedInputs()
        .forEach(
            (place, inputs) ->
                inputs.stream()
                    .forEach(
                        input -> {
                          Gate gate = new Gate(gates.size(), place, input);
                          gates.add(gate);
                          byInput.get(input).add(gate);
                        }));
    change(spec.traffic(), 0);
  }

  /**
   * Takes on the buckets of some traffic from a slot on. The cells that wait are shaped by those
   * too.
   */
  public void change(List<TrafficSpec> traffic, long slot) {
    for (Gate gate : gates) {
      HostRules rules =
          gate.place < traffic.size() ? traffic.get(gate.place).rules() : HostRules.NONE;
      gate.shapes = rules.does(Bucket.Action.SHAPE);
      gate.buckets = gate.buckets.changedTo(rules.buckets(), slot);
    }
  }

  /**
   * Forgets the cells that wait, and fills the buckets. An overloaded shaper has no tokens in the
   * long run, however large its bucket, so a run that looks for or measures an overload empties
   * those.
   */
  public void reset(long slot, boolean emptyShapers) {
    for (Gate gate : gates) {
      gate.waiting.clear();
      count(gate, -gate.waitingCells);
      gate.buckets.reset(slot, emptyShapers);
    }
    busy.clear();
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

  private @Nullable Gate gateOf(int input, long note) {
    for (Gate gate : byInput.get(input)) {
      if (gate.place == book.placeOf(note)) {
        return gate;
      }
    }
    return null;
  }

  /** Decides what becomes of the packet that a cell begins. */
  private void begin(long cell, long slot, @Nullable Tally tally) {
    long note = coming.takeNote(cell);
    Gate gate = gateOf(Cell.input(cell), note);
    int trafficClass = gate == null ? coming.classOf(cell) : check(gate, cell, slot, tally);
    boolean atOnce =
        trafficClass >= 0 && (gate == null || (!gate.shapes && gate.waiting.isEmpty()));
    output[0] = Cell.output(cell);
    long[] firsts = relay.begin(cell, slot, output, atOnce ? 1 : 0, trafficClass);
    if (atOnce) {
      going.setNote(firsts[0], note);
      if (tally != null) {
        tally.shaped(Cell.input(cell), output[0], trafficClass, coming.length(cell), 0);
      }
    } else if (gate != null && trafficClass >= 0) {
      if (gate.waiting.isEmpty()) {
        busy.add(gate);
      }
      gate.waiting.add(
          new Held(
              Cell.classed(Cell.of(0, gate.input, output[0]), trafficClass),
              slot,
              framed ? coming.bytesLeft(cell) : coming.length(cell),
              note));
      count(gate, coming.length(cell));
    }
  }

  /** Returns the class in which a packet goes on, or -1 if it is dropped. */
  private int check(Gate gate, long cell, long slot, @Nullable Tally tally) {
    int cells = coming.length(cell);
    TokenBuckets buckets = gate.buckets;
    ties |= gate.lastArrival == slot;
    gate.lastArrival = slot;
    boolean dropped = buckets.lacking(Bucket.Action.DROP, cells, slot) != null;
    Bucket tagging = buckets.lacking(Bucket.Action.TAG, cells, slot);
    if (tally != null) {
      tally.checked(
          gate.input,
          coming.classOf(cell),
          cells,
          !dropped
              && tagging == null
              && buckets.lacking(Bucket.Action.SHAPE, gate.waitingCells + cells, slot) == null);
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

  private void count(Gate gate, int cells) {
    gate.waitingCells += cells;
    backlog[gate.input] += cells;
    queued += cells;
  }

  /** Shapers that share a line take turns, since one that has sent goes to the end of the list. */
  private void release(long slot, @Nullable Tally tally) {
    int count = busy.size();
    int kept = 0;
    for (int at = 0; at < count; at++) {
      Gate gate = busy.get(at);
      if (!sendWhatCan(gate, slot, tally)) {
        busy.set(kept++, gate);
      } else if (!gate.waiting.isEmpty()) {
        busy.add(gate);
      }
    }
    busy.subList(kept, count).clear();
    lines.finish(slot, sent);
  }

  private boolean sendWhatCan(Gate gate, long slot, @Nullable Tally tally) {
    int before = gate.waitingCells;
    while (!gate.waiting.isEmpty()
        && lines.isFree(gate.input, slot)
        && gate.buckets.release(lines.cells(gate.waiting.element().size()), slot)) {
      Held packet = gate.waiting.remove();
      int cells = lines.cells(packet.size());
      gate.buckets.take(Bucket.Action.SHAPE, cells, slot);
      lines.send(packet.cell(), packet.size(), packet.note(), slot, sent);
      count(gate, -cells);
      if (tally != null) {
        tally.shaped(
            gate.input,
            Cell.output(packet.cell()),
            Cell.trafficClass(packet.cell()),
            cells,
            slot - packet.since());
      }
    }
    return gate.waitingCells < before;
  }

  /** Tells whether a shaper holds a packet, or is sending one. */
  public boolean holdsCells() {
    return queued > 0 || lines.isSending();
  }

  /** Tells whether a shaper at one of some inputs holds a packet that came before a slot. */
  public boolean holdsFrom(BitSet inputs, long end) {
    return busy.stream()
        .anyMatch(gate -> inputs.get(gate.input) && gate.waiting.element().since() < end);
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
    for (Gate gate : busy) {
      gate.waiting.clear();
      gate.waitingCells = 0;
    }
    busy.clear();
    for (Gate original : twin.busy) {
      Gate own = gates.get(original.number);
      own.waiting.addAll(original.waiting);
      own.waitingCells = original.waitingCells;
      busy.add(own);
    }
    gates.forEach(gate -> gate.buckets.copyFrom(twin.gates.get(gate.number).buckets));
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
