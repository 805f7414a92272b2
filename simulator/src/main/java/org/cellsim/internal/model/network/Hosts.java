package org.cellsim.internal.model.network;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import org.cellsim.internal.format.schema.Family;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Packets;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.model.flows.FlowHosts;
import org.cellsim.internal.model.flows.FlowTally;
import org.cellsim.internal.model.hosts.Copier;
import org.cellsim.internal.model.hosts.Policer;
import org.cellsim.internal.model.hosts.Senders;
import org.cellsim.internal.model.traffic.Traffic;
import org.cellsim.internal.model.transport.Transports;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.jspecify.annotations.Nullable;

/**
 * A group of hosts. They fill blocks with the cells of their sources, hold the cells that must
 * wait, and hear what comes back: pauses and acknowledgements.
 */
public final class Hosts {
  /** A source hears in this slot that a cell was delivered. */
  private record Acknowledgement(long slot, long cell) {}

  public final Traffic traffic;

  /** The tags of the cells that they send. */
  public final Tags tags;

  /** Null unless they can be told to wait. */
  public final @Nullable Senders senders;

  /** Null unless they police or shape. */
  public final @Nullable Policer policer;

  /** Null unless they send flows. */
  public final @Nullable FlowHosts flows;

  private final @Nullable Copier copier;
  private final IntUnaryOperator paused;
  private final Arrivals withFlows = new Arrivals();

  /** The fewest slots from a delivery until a source hears of it; 0 if none listens. */
  private final int roundTrip;

  private final PriorityQueue<Acknowledgement> acknowledgements =
      new PriorityQueue<>(
          Comparator.comparingLong(Acknowledgement::slot).thenComparingLong(Acknowledgement::cell));

  // The inputs of the traffic that they stand at.
  private final int firstInput;
  private final int inputs;
  private final boolean atEveryInput;
  private final Arrivals piece = new Arrivals();
  private final Arrivals sent = new Arrivals();

  /** Builds one of the layout's groups. The sources are built from the tags of their cells. */
  public Hosts(
      SlottedSpec spec,
      int group,
      Rng.Streams streams,
      Function<Tags, Traffic> sources,
      Family<Transports.Type> transports) {
    SwitchSpec fabric = spec.fabric();
    firstInput = group == 0 ? 0 : fabric.layout().topology().hosts().get(group).firstInput();
    inputs =
        group == 0
            ? fabric.measuredInputs()
            : fabric.layout().topology().hosts().get(group).count();
    atEveryInput = inputs == fabric.inputs();
    tags = Tags.of(spec);
    // A cell passes the policer, the senders and the copier in turn, and each gives it a new
    // ticket.
    Tags toCopier = spec.multicasts() ? Tags.beforeCopying(spec) : tags;
    Tags toSenders = fabric.sendersWait() ? Tags.beforeCopying(spec) : toCopier;
    Tags toPolicer = spec.polices() ? Tags.beforeCopying(spec) : toSenders;
    copier = spec.multicasts() ? new Copier(spec, toCopier, tags) : null;
    senders =
        fabric.sendersWait()
            ? new Senders(spec, toSenders, toCopier, streams.of(Rng.Purpose.SERVICE))
            : null;
    policer =
        spec.polices()
            ? new Policer(spec, toPolicer, toSenders, streams.of(Rng.Purpose.SHAPING))
            : null;
    traffic = sources.apply(toPolicer);
    roundTrip = spec.roundTrip();
    flows =
        spec.hasFlows()
            ? new FlowHosts(
                fabric, transports, new IdealPaths(fabric), tags, streams.of(Rng.Purpose.FLOWS))
            : null;
    paused = senders == null ? input -> 0 : senders::pausedClasses;
  }

  /**
   * Fills a block with the cells of the sources, as {@link Traffic#fill} does. It ends before a
   * source could hear of one of its cells.
   */
  public void fill(Arrivals block, long slot, long most, int least) {
    if (roundTrip > 0) {
      fillExactly(block, slot, (int) Math.min(most, Math.min(roundTrip, Cell.SPAN)));
    } else {
      traffic.fill(block, slot, most, least);
    }
  }

  /** Fills a block of a given number of slots. */
  public void fillExactly(Arrivals block, long slot, int slots) {
    block.clear(slot);
    for (long now = slot; now < slot + slots; now += piece.slots()) {
      while (nextAcknowledgement() <= now) {
        traffic.acknowledge(acknowledgements.remove().cell());
      }
      traffic.fill(piece, now, Math.min(slot + slots, nextAcknowledgement()) - now);
      block.append(piece, 0, piece.slots(), 0, Cell.MOST_PORTS);
    }
  }

  private long nextAcknowledgement() {
    return acknowledgements.isEmpty() ? Long.MAX_VALUE : acknowledgements.element().slot();
  }

  /** Returns the first slot from {@code slot} on in which they may send or hear anything. */
  public long silentUntil(long slot) {
    return (senders != null && (senders.queued() > 0 || senders.isSending()))
            || (policer != null && policer.holdsCells())
        ? slot
        : Math.min(
            Math.min(traffic.silentUntil(slot), nextAcknowledgement()),
            flows == null ? Long.MAX_VALUE : flows.silentUntil(slot));
  }

  /** Counts what hosts do beside sending cells. Each part is null if there is nothing to count. */
  public record Tallies(
      Policer.@Nullable Tally policer, Senders.@Nullable Tally senders, @Nullable FlowTally flows) {
    public static final Tallies NONE = new Tallies(null, null, null);
  }

  /** Tells whether they send anything but the cells of their sources, as those come. */
  public boolean changesCells() {
    return policer != null || senders != null || flows != null || copier != null;
  }

  /**
   * Returns the cells that they send in some slots of a filled block. With pause, that is one slot.
   */
  public Arrivals send(Arrivals block, int index, int slots, Tallies tallies) {
    Arrivals cells =
        atEveryInput && senders == null && slots == block.slots()
            ? block
            : ownPart(block, index, slots);
    if (policer != null) {
      cells = policer.pass(cells, tallies.policer());
    }
    if (senders != null) {
      senders.exchange(cells, tallies.senders());
    }
    if (copier != null) {
      cells = copier.firstCopies(cells);
    }
    if (flows != null) {
      cells = addFlows(cells, requireNonNull(tallies.flows()));
    }
    return copier == null ? cells : copier.allCopies(cells);
  }

  /** Returns the cells that wait in their shapers and senders. */
  public int queued() {
    return (senders == null ? 0 : senders.queued()) + (policer == null ? 0 : policer.queued());
  }

  /** Returns those at one input, with the cells of its flows that have not been acknowledged. */
  public int backlog(int input) {
    return (senders == null ? 0 : senders.backlogs()[input])
        + (policer == null ? 0 : policer.backlogs()[input])
        + (flows == null ? 0 : flows.backlog(input));
  }

  private Arrivals ownPart(Arrivals block, int index, int slots) {
    sent.clear(block.firstSlot() + index);
    sent.append(block, index, slots, firstInput, inputs);
    Packets ofSources = traffic.tags().packets();
    if (ofSources != null && !atEveryInput) {
      // Nobody counts the packets of cross traffic, or those of the silent inputs.
      ofSources.keepBegunBelow(firstInput == 0 ? inputs : 0);
      for (int at = block.start(index); at < block.end(index + slots - 1); at++) {
        if (Integer.compareUnsigned(Cell.input(block.cells[at]) - firstInput, inputs) >= 0) {
          ofSources.drop(block.cells[at], Packets.UNCOUNTED);
        }
      }
    }

    return sent;
  }

  /** Returns some cells that they send, with those of their flows added. */
  private Arrivals addFlows(Arrivals others, FlowTally tally) {
    withFlows.clear(others.firstSlot());
    for (int index = 0, at = 0; index < others.slots(); index++) {
      int from = withFlows.count;
      while (at < others.end(index)) {
        withFlows.add(others.cells[at++]);
      }
      requireNonNull(flows).emit(others.firstSlot() + index, withFlows, from, paused, tally);
      withFlows.endSlot();
    }
    return withFlows;
  }

  boolean listens() {
    return roundTrip > 0;
  }

  /** Learns that a cell was delivered in a slot, and that the links back take so many more. */
  void delivered(long cell, long slot, int latency) {
    int delay = traffic.roundTrip(Cell.input(cell));
    if (delay > 0) {
      acknowledgements.add(new Acknowledgement(slot + latency + delay, tags.plain(cell, slot)));
    }
  }

  /** Takes on the state of hosts that were built the same way, but keeps its own random streams. */
  public void copyFrom(Hosts twin) {
    if (flows != null) {
      throw new IllegalStateException("flows cannot be copied");
    }
    traffic.copyFrom(twin.traffic);
    if (roundTrip > 0) {
      acknowledgements.clear();
      acknowledgements.addAll(twin.acknowledgements);
    }
    if (senders != null) {
      senders.copyFrom(requireNonNull(twin.senders));
    }
    if (policer != null) {
      policer.copyFrom(requireNonNull(twin.policer));
    }
    if (copier != null) {
      copier.copyFrom(requireNonNull(twin.copier));
    }
    tags.copyFrom(twin.tags);
  }

  /** Goes on with the random numbers that a twin is about to draw. */
  public void followStreamsOf(Hosts twin) {
    traffic.followStreamOf(twin.traffic);
    if (policer != null) {
      policer.followStreamOf(requireNonNull(twin.policer));
    }
    if (senders != null) {
      senders.followStreamOf(requireNonNull(twin.senders));
    }
  }
}
