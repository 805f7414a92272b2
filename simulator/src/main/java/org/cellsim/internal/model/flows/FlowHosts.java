package org.cellsim.internal.model.flows;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Family;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.model.transport.Transports;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.jspecify.annotations.Nullable;

/**
 * The flows of all hosts. A host sends a packet at a time: of its highest class that is not paused,
 * and of that class's flows in turn.
 */
public final class FlowHosts {
  final Agenda agenda = new Agenda();
  final IdealPath.Finder paths;

  /** The listed flows that are not complete, whether they have begun or not. */
  int listed;

  long begun;

  private final SwitchSpec fabric;
  private final Family<Transports.Type> transports;
  private final Tags tags;
  private final Rng random;
  private final Rng order;
  private final HostLines lines;
  private final double payload;
  private final int classes;

  /** The groups of sources that are in force, in their order. */
  private final List<Map.Entry<TrafficSpec, FlowStarts>> groups = new ArrayList<>();

  /** By input and class, the flows that can send. */
  private final List<ArrayDeque<FlowSender>> ready;

  /** By input, a bit for each class that has some. */
  private final int[] readyClasses;

  /** The inputs that have some. */
  private final int[] busy;

  private int busyCount;

  /** By input, the size of its flows that has not been acknowledged. */
  private final long[] backlog;

  /** By input, the flow that a time series shows: the first that began while none was shown. */
  private final @Nullable FlowSender[] shown;

  private int unfinished;
  private boolean timedOut;
  private long lastProgress;
  private @Nullable FlowTally tally;

  public FlowHosts(
      SwitchSpec fabric,
      Family<Transports.Type> transports,
      IdealPath.Finder paths,
      Tags tags,
      Rng random) {
    this.fabric = fabric;
    this.transports = transports;
    this.paths = paths;
    this.tags = tags;
    this.random = random;
    order = random.split();
    lines = new HostLines(fabric, tags);
    payload = fabric.units().framed() ? fabric.units().payloadBytes() : 1;
    classes = Math.max(1, fabric.classes());
    ready =
        Stream.generate(() -> new ArrayDeque<FlowSender>(2))
            .limit((long) fabric.inputs() * classes)
            .toList();
    readyClasses = new int[fabric.inputs()];
    busy = new int[fabric.inputs()];
    backlog = new long[fabric.inputs()];
    shown = new FlowSender[fabric.inputs()];
  }

  /**
   * Switches to some traffic from a slot on. Groups that are the same go on. Endless flows start
   * within so many slots.
   */
  public void change(List<TrafficSpec> traffic, long slot, long spread) {
    List<Map.Entry<TrafficSpec, FlowStarts>> before = new ArrayList<>(groups);
    groups.clear();
    for (TrafficSpec group : traffic.stream().filter(TrafficSpec::hasFlows).toList()) {
      int same = before.stream().map(Map.Entry::getKey).toList().indexOf(group);
      groups.add(same >= 0 ? before.remove(same) : Map.entry(group, begin(group, slot, spread)));
    }
    before.forEach(gone -> gone.getValue().stop());
  }

  private FlowStarts begin(TrafficSpec group, long slot, long spread) {
    Choice keys = group.flows().transport().keys();
    FlowStarts starts =
        new FlowStarts(
            this,
            group,
            new ComponentSetup(keys, fabric, random.split(), tags),
            transports.factory(keys));
    starts.begin(slot, spread);
    return starts;
  }

  /** Lets no host send before this slot. */
  public void holdUntil(long slot) {
    lines.holdUntil = slot;
  }

  FlowTally tally() {
    return requireNonNull(tally);
  }

  int cells(int size) {
    return lines.cells(size);
  }

  void start(FlowSender flow, long slot) {
    tally().started();
    if (shownAt(flow.ends.input()) == null) {
      shown[flow.ends.input()] = flow;
    }
    if (flow.size != FlowSender.ENDLESS) {
      backlog[flow.ends.input()] += flow.size;
      unfinished++;
      lastProgress = slot;
    }
    wake(flow, slot);
  }

  /** Learns that so much more of a flow has been acknowledged. */
  void progress(FlowSender flow, int size, long slot) {
    if (flow.size != FlowSender.ENDLESS) {
      backlog[flow.ends.input()] -= size;
      lastProgress = slot;
    }
  }

  void complete(FlowSender flow, long slot) {
    unfinished--;
    tally()
        .completed(
            flow.ends,
            (long) Math.ceil((double) flow.size / payload),
            slot - flow.ends.start(),
            (double) (slot - flow.ends.start()) / flow.path.completion(flow.size));
  }

  /** Counts a timeout, and returns a uniform number for the next. */
  double timeOut() {
    tally().timedOut();
    timedOut = true;
    return random.nextDouble();
  }

  /** Tells whether chance has had a say in the length of a timeout. */
  public boolean hasTimedOut() {
    return timedOut;
  }

  /** Lets a flow have its turn, if it can send. */
  void wake(FlowSender flow, long slot) {
    if (flow.scheduled || !flow.canSend(slot)) {
      return;
    }
    flow.scheduled = true;
    if (flow.pacedUntil() > slot) {
      agenda.at(flow.pacedUntil(), now -> enqueue(flow));
    } else {
      enqueue(flow);
    }
  }

  private void enqueue(FlowSender flow) {
    int input = flow.ends.input();
    if (readyClasses[input] == 0) {
      busy[busyCount++] = input;
    }
    readyClasses[input] |= 1 << flow.ends.trafficClass();
    ready.get(input * classes + flow.ends.trafficClass()).add(flow);
  }

  /**
   * Adds the cells of a slot to those of other sources, and puts all in random order.
   *
   * @param paused gives a bit for each class of an input that must wait
   */
  public void emit(long slot, Arrivals out, int from, IntUnaryOperator paused, FlowTally counting) {
    tally = counting;
    agenda.runUntil(slot);
    int kept = 0;
    for (int at = 0; at < busyCount; at++) {
      int input = busy[at];
      for (int open = ~paused.applyAsInt(input);
          (readyClasses[input] & open) != 0 && lines.isFree(input, slot); ) {
        sendNext(input, Integer.numberOfTrailingZeros(readyClasses[input] & open), slot, out);
      }
      busy[kept] = input;
      kept += readyClasses[input] != 0 ? 1 : 0;
    }
    busyCount = kept;
    lines.finish(slot, out);
    out.shuffleQuicklyFrom(from, order);
  }

  /**
   * The flow stays at the head of its queue while it sends, so that its input stays among the busy
   * ones.
   */
  private void sendNext(int input, int trafficClass, long slot, Arrivals out) {
    ArrayDeque<FlowSender> queue = ready.get(input * classes + trafficClass);
    FlowSender flow = queue.element();
    if (flow.canSend(slot)) {
      lines.send(flow.send(slot), slot, out);
    }
    flow.scheduled = false;
    wake(flow, slot);
    queue.remove();
    readyClasses[input] &= queue.isEmpty() ? ~(1 << trafficClass) : -1;
  }

  /** Learns that a cell was delivered or lost. */
  public void settle(long cell, long slot, boolean lost, boolean marked) {
    Transmission packet = lines.packetOf(cell);
    if (packet == null) {
      return;
    }
    packet.lost |= lost;
    packet.marked |= marked;
    packet.lastFate = Math.max(packet.lastFate, slot);
    if (--packet.cellsLeft == 0) {
      lines.forget(cell);
      agenda.add(
          packet,
          packet.lastFate + packet.flow.path.links().latency() + packet.flow.ends.ackDelay());
    }
  }

  /** Returns what tells a cell's flow from others between the same hosts. */
  public int hashOf(long cell) {
    Transmission packet = lines.packetOf(cell);
    return packet == null ? 0 : packet.flow.ends.hash();
  }

  /** Returns the first slot from {@code slot} on in which they may send or hear anything. */
  public long silentUntil(long slot) {
    return busyCount > 0 || lines.isSending() ? slot : Math.max(slot, agenda.next());
  }

  /**
   * Returns the cells of an input's flows that have not been acknowledged. Endless flows do not
   * count.
   */
  public int backlog(int input) {
    return (int) ((double) backlog[input] / payload);
  }

  private @Nullable FlowSender shownAt(int input) {
    FlowSender flow = shown[input];
    return flow == null || flow.isOver() ? null : flow;
  }

  /** Returns the window of the flow that is shown for an input, or 0. */
  public double shownWindow(int input) {
    FlowSender flow = shownAt(input);
    return flow == null ? 0 : flow.window();
  }

  /** Returns the cells that this flow has sent since the last call. */
  public long takeShownCells(int input) {
    FlowSender flow = shown[input];
    return flow == null ? 0 : flow.takeSent();
  }

  /** Returns the flows that have begun and are not complete. Endless flows do not count. */
  public int unfinished() {
    return unfinished;
  }

  /** Tells whether some listed flow is not complete. */
  public boolean hasListed() {
    return listed > 0;
  }

  /**
   * Returns the last slot in which a flow that ends has begun, or has heard of a new packet's
   * arrival.
   */
  public long lastProgress() {
    return lastProgress;
  }
}
