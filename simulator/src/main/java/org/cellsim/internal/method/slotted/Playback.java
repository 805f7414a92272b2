package org.cellsim.internal.method.slotted;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.measure.meter.Meter;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.CellListener;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.PossibleArrivals;
import org.cellsim.internal.spec.EventSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SwitchTraits;
import org.cellsim.internal.spec.Timing;
import org.cellsim.internal.spec.Topology;

/** Some slots of a switch or a network, event by event, from a plain run of their own. */
public final class Playback implements CellListener {
  public static final int MOST_FRAMES = 240;

  /** The cells that are listed of each place. */
  public static final int MOST_LISTED = 24;

  /** How many cells and slots may pass while a drop is sought. */
  private static final double MOST_WORK = 1e6;

  /** A cell that has waited for {@code age} slots. */
  public record Seen(int input, int output, int trafficClass, long age) {}

  /** A cell that is lost. */
  public record Loss(Seen cell, DropCause cause) {}

  /** The cells in one place, and the first of them. */
  public record Queue(int length, List<Seen> cells) {}

  /**
   * One slot in which something came, left or was held.
   *
   * @param queues at its end: by input, output, middle port or element
   * @param behind by output, the cells behind a crossbar
   * @param senders by input, the cells at its paused sender
   * @param blocked the inputs whose FIFO sent nothing, though it holds a cell for an output that
   *     was idle
   * @param dropsAt the elements of a network that have dropped a cell
   */
  public record Frame(
      long slot,
      List<Seen> arrived,
      List<Seen> sent,
      List<Loss> lost,
      List<Queue> queues,
      List<Integer> behind,
      List<Integer> senders,
      List<Integer> blocked,
      List<Integer> dropsAt) {}

  private final SlottedSpec spec;
  private final Driver driver;
  private final Meter meter;
  private final BitSet stopped = new BitSet();
  private final List<Seen> arrived = new ArrayList<>();
  private final List<Seen> sent = new ArrayList<>();
  private final List<Loss> lost = new ArrayList<>();
  private int trafficClass;
  private int nextEvent;
  private long slot;

  /**
   * Returns of how many places the cells are listed. The fast ports of a rack switch come after its
   * 48 others.
   */
  public static int mostPlaces(SwitchSpec fabric) {
    return fabric.rates().any() ? 64 : 32;
  }

  private Playback(Catalog catalog, SlottedSpec spec, long seed) {
    this.spec = spec;
    driver = Driver.ofPlainRun(catalog, spec, new Rng.Streams(seed, 0, 0));
    meter = new Meter(spec, this);
  }

  /**
   * Returns the slots round the first drop after a warm-up, if one comes soon; else those that
   * follow the warm-up.
   */
  public static List<Frame> of(
      Catalog catalog, SlottedSpec spec, long seed, long warmup, long slots) {
    double cells =
        1 + PossibleArrivals.cellsPerSlot(spec) * (spec.fabric().network() == null ? 1 : 8);
    long settled = (long) Math.min((double) warmup, MOST_WORK / cells / 2);
    long end = spec.scripted() ? warmup + slots : Long.MAX_VALUE / 2;
    long start =
        new Playback(catalog, spec, seed).findStart(settled, end, (long) (MOST_WORK / cells));
    return new Playback(catalog, spec, seed).record(start, end);
  }

  /** Returns the first slots of a system that starts empty, the idle ones too. */
  public static List<Frame> ofStart(Catalog catalog, SlottedSpec spec, long seed, int slots) {
    Playback playback = new Playback(catalog, spec, seed);
    List<Frame> frames = new ArrayList<>();
    try {
      while (playback.slot < slots) {
        playback.step(playback.slot + 1);
        frames.add(playback.frame());
      }
    } finally {
      playback.driver.close();
    }
    return frames;
  }

  private long findStart(long settled, long end, long steps) {
    Deque<Long> busy = new ArrayDeque<>(List.of(settled));
    try (driver) {
      for (long step = 0; step < steps && slot < end && spec.fabric().canDrop(); step++) {
        if (step(end) && slot > settled) {
          busy.add(slot - 1);
          if (busy.size() > MOST_FRAMES / 4) {
            busy.remove();
          }
          if (!lost.isEmpty()) {
            return busy.element();
          }
        }
      }
    }
    long firstEvent =
        spec.events().stream()
            .mapToLong(EventSpec::at)
            .filter(at -> at > 0 && at < steps)
            .findFirst()
            .orElse(0);
    return Math.max(settled, firstEvent - MOST_FRAMES / 4);
  }

  private List<Frame> record(long start, long end) {
    List<Frame> frames = new ArrayList<>();
    try (driver) {
      while (slot < start) {
        step(start);
      }
      for (int step = 0;
          step < MOST_WORK / spec.fabric().inputs() && slot < end && frames.size() < MOST_FRAMES;
          step++) {
        if (step(end)) {
          frames.add(frame());
        }
      }
    }
    return frames;
  }

  /** Runs a slot, or leaps over silent ones, and tells whether there was anything to see. */
  private boolean step(long end) {
    for (;
        nextEvent < spec.events().size() && spec.events().get(nextEvent).at() <= slot;
        nextEvent++) {
      EventSpec event = spec.events().get(nextEvent);
      driver.apply(event, slot);
      event.stop().forEach(stopped::set);
      event.resume().forEach(stopped::clear);
    }
    Arrays.fill(meter.hops.dropped, 0);
    arrived.clear();
    sent.clear();
    lost.clear();
    long limit =
        nextEvent < spec.events().size() ? Math.min(end, spec.events().get(nextEvent).at()) : end;
    long silent = Math.min(limit, driver.idleUntil(slot)) - slot;
    slot += driver.advance(slot, Math.max(1, silent), meter);
    return arrived.size() + sent.size() + driver.held() > 0;
  }

  private Frame frame() {
    SwitchSpec fabric = spec.fabric();

    int[] behind = driver.fabric.lengthsBehindFabric();
    List<Queue> queues =
        fabric.network() != null
            ? Arrays.stream(driver.fabric.queueLengths())
                .mapToObj(length -> new Queue(length, List.of()))
                .toList()
            : queues(Arrays.stream(behind).sum());
    return new Frame(
        slot - 1,
        List.copyOf(arrived),
        List.copyOf(sent),
        List.copyOf(lost),
        queues,
        listed(behind),
        listed(driver.senderBacklogs()),
        blocked(),
        dropsAt());
  }

  private List<Integer> dropsAt() {
    List<Topology.Link> outputs =
        spec.fabric().network() == null ? List.of() : spec.fabric().layout().topology().outputs();
    return IntStream.range(0, outputs.size())
        .filter(at -> meter.hops.dropped[at] > 0)
        .mapToObj(at -> outputs.get(at).from().element())
        .distinct()
        .toList();
  }

  private List<Integer> listed(int[] values) {
    return Arrays.stream(values).limit(mostPlaces(spec.fabric())).boxed().toList();
  }

  /**
   * The cells behind a crossbar come last, and are left out. An input lists one copy of each
   * multicast cell.
   */
  private List<Queue> queues(int behind) {
    SwitchSpec fabric = spec.fabric();
    int[] lengths =
        new int
            [fabric.hasPaths()
                ? fabric.buffers()
                : fabric.losesAtInputs() ? fabric.inputs() : fabric.outputs()];
    List<List<Seen>> cells =
        Stream.<List<Seen>>generate(ArrayList::new)
            .limit(Math.min(mostPlaces(fabric), lengths.length))
            .toList();
    int[] left = {-behind};
    if (!fabric.queues(SwitchTraits.Queues.NONE)) {
      driver.forEachHeld(slot, (cell, of) -> left[0]++);
    }
    boolean bundled = spec.multicasts() && fabric.losesAtInputs();
    Set<Long> listed = new HashSet<>();
    driver.forEachHeld(
        slot,
        (cell, of) -> {
          long age = Cell.age(cell, slot - 1);
          int place =
              fabric.hasPaths()
                  ? (int)
                      ((Cell.input(cell)
                              + fabric.rates().input(Cell.input(cell)).before(slot - 1 - age))
                          % lengths.length)
                  : fabric.losesAtInputs() ? Cell.input(cell) : Cell.output(cell);
          if (left[0]-- > 0
              && (!bundled || listed.add(Cell.of(age, place, 0)))
              && lengths[place]++ < MOST_LISTED
              && place < cells.size()) {
            cells.get(place).add(new Seen(Cell.input(cell), Cell.output(cell), of, age));
          }
        });
    if (!fabric.queuesByFlow() && fabric.servesInOrder()) {
      cells.forEach(queue -> queue.sort(Comparator.comparingLong(cell -> -cell.age())));
    }
    return IntStream.range(0, cells.size())
        .mapToObj(
            place ->
                new Queue(
                    bundled ? driver.fabric.queueLengths()[place] : lengths[place],
                    cells.get(place)))
        .toList();
  }

  private List<Integer> blocked() {
    SwitchSpec fabric = spec.fabric();
    if (!fabric.queues(SwitchTraits.Queues.AT_INPUTS)
        || !fabric.rates().fabric().has(slot - 1)
        || fabric.queuesBehindFabric()) {
      return List.of();
    }
    BitSet used = (BitSet) stopped.clone();
    BitSet blocked = new BitSet();
    sent.forEach(cell -> used.set(cell.output()));

    int least = fabric.timing() == Timing.SAME_SLOT ? 0 : 1;
    driver.forEachHeld(
        slot,
        (cell, of) -> {
          if (!used.get(Cell.output(cell)) && Cell.age(cell, slot - 1) >= least) {
            blocked.set(Cell.input(cell));
          }
        });
    sent.forEach(cell -> blocked.clear(cell.input()));
    return blocked.stream().boxed().toList();
  }

  private Seen seen(long cell, long now) {
    return new Seen(Cell.input(cell), Cell.output(cell), trafficClass, Cell.age(cell, now));
  }

  @Override
  public void inClass(int next) {
    trafficClass = next;
  }

  @Override
  public void offered(long cell, long now) {
    arrived.add(seen(cell, now));
  }

  @Override
  public void delivered(long cell, long now) {
    sent.add(seen(cell, now));
  }

  @Override
  public void dropped(long cell, long now, DropCause cause) {
    lost.add(new Loss(seen(cell, now), cause));
  }
}
