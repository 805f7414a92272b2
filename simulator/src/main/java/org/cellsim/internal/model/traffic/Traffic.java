package org.cellsim.internal.model.traffic;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import org.cellsim.internal.format.schema.Family;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.model.files.FileCache;
import org.cellsim.internal.model.hosts.RuleBook;
import org.cellsim.internal.model.traffic.framed.FramedSource;
import org.cellsim.internal.model.traffic.laws.ClassMix;
import org.cellsim.internal.model.traffic.parts.BurstGenerator;
import org.cellsim.internal.model.traffic.parts.Generator;
import org.cellsim.internal.model.traffic.parts.GeneratorSetup;
import org.cellsim.internal.model.traffic.parts.InTurns;
import org.cellsim.internal.model.traffic.parts.PacketSenders;
import org.cellsim.internal.model.traffic.parts.PacketsUnderWay;
import org.cellsim.internal.model.traffic.parts.TrainGenerator;
import org.cellsim.internal.model.traffic.replay.PacketTrace;
import org.cellsim.internal.spec.PacketSizes;
import org.cellsim.internal.spec.SizeLaw;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.internal.spec.Turns;
import org.jspecify.annotations.Nullable;

/** All the sources of a switch, as blocks of arrivals. */
public final class Traffic implements AutoCloseable {
  /**
   * Small enough for the first-level cache, large enough to make the calls per block negligible.
   */
  private static final int BLOCK_CELLS = 2048;

  /**
   * A large network has more, so that each of its elements runs several slots while it is in the
   * cache.
   */
  private final int blockCells;

  private final Family<Sources.Type> sources;
  private final SwitchSpec fabric;
  private List<TrafficSpec> groups = List.of();
  private final Rng random;
  private Generator[] generators = new Generator[0];
  private boolean shuffled;
  private long lead;
  private final FileCache files;
  private final Tags tags;
  private ClassMix[] classes = new ClassMix[0];

  /** The packets that a replaced group has yet to finish. Its rules still apply to them. */
  private record Ending(PacketsUnderWay packets, @Nullable RuleNotes notes) {}

  private final List<Ending> ending = new ArrayList<>();

  /** Whether all sources are traces, which know when their next cell comes. */
  private boolean recorded;

  private final boolean plainRun;

  /** Null unless hosts police or copy cells. */
  private final @Nullable RuleBook book;

  /** One for each group, if there is a book. */
  private final List<RuleNotes> notes = new ArrayList<>();

  /** By input, the group that listens there, or -1. Empty if none ever does. */
  private final int[] listener;

  /** The sources of a {@code plainRun} may be quicker ones, which cannot be copied or forced. */
  public Traffic(
      Family<Sources.Type> sources,
      FileCache files,
      SlottedSpec spec,
      Rng random,
      Tags tags,
      boolean plainRun) {
    this.plainRun = plainRun;
    this.sources = sources;
    this.files = files;
    this.random = random;
    this.tags = tags;
    fabric = spec.fabric();
    blockCells =
        fabric.network() == null
            ? BLOCK_CELLS
            : Math.max(BLOCK_CELLS, 16 * Math.min(BLOCK_CELLS, fabric.inputs()));
    listener = new int[spec.roundTrip() > 0 ? fabric.inputs() : 0];
    book = spec.hasHostRules() ? new RuleBook(spec) : null;
    change(spec.traffic(), 0);
  }

  /** Fills {@code block} with at least one and at most {@code most} slots from {@code slot} on. */
  public void fill(Arrivals block, long slot, long most) {
    fill(block, slot, most, Cell.SPAN);
  }

  /** As above, but ends before a long silence of traces, once the block has {@code least} slots. */
  public void fill(Arrivals block, long slot, long most, int least) {
    block.clear(slot);
    long end = slot + Math.min(most, Cell.SPAN);
    if (makesTrains()) {
      long silent = silentUntil(slot) - slot;
      int slots =
          (int) Math.min(end - slot, silent > TrainGenerator.LONG_SILENCE ? least + 1L : Cell.SPAN);
      generators[0].emitSlots(slot, slots, TrainGenerator.PACKET_BLOCK_CELLS, block);
      return;
    }
    long next = slot;
    if (!shuffled && tags.packets() == null && (!tags.classed() || generators[0].marksClasses())) {
      next += generators[0].emitSlots(slot, (int) (end - slot), blockCells, block);
    }
    int enough =
        tags.packets() == null
            ? blockCells
            : Math.max(blockCells, TrainGenerator.PACKET_BLOCK_CELLS);
    for (long at = next; at < end && block.count < enough; at++) {
      if (tags.packets() == null && !tags.classed()) {
        emitPlain(at, block);
      } else {
        emitTagged(at, block);
      }
      block.endSlot();
      if (makesTrains()
          || (recorded
              && at - slot >= least
              && silentUntil(at + 1) - at > TrainGenerator.LONG_SILENCE)) {
        return;
      }
    }
  }

  /** Tells whether one generator makes whole blocks of packets, in random order. */
  private boolean makesTrains() {
    return generators.length == 1
        && generators[0] instanceof TrainGenerator
        && ending.isEmpty()
        && book == null;
  }

  private void emitPlain(long slot, Arrivals block) {
    int from = block.count;
    for (Generator generator : generators) {
      generator.emit(slot, block);
    }
    if (shuffled) {
      block.shuffleFrom(from, random);
    }
  }

  private void emitTagged(long slot, Arrivals block) {
    int first = block.count;
    for (int group = 0; group < generators.length; group++) {
      Generator generator = generators[group];
      int from = block.count;
      generator.emit(slot, block);
      if (!generator.givesTickets()) {
        tag(group, slot, block, from);
      }
      if (book != null) {
        notes.get(group).attach(block, from, random);
      }
    }
    for (int at = ending.size() - 1; at >= 0; at--) {
      Ending group = ending.get(at);
      int from = block.count;
      group.packets().finish(slot, block);
      if (group.notes() != null) {
        group.notes().attach(block, from, random);
      }
      if (group.packets().count() == 0) {
        ending.remove(at);
      }
    }
    if (shuffled) {
      block.shuffleQuicklyFrom(first, random);
    }
  }

  private void tag(int group, long slot, Arrivals block, int from) {
    if (tags.classed() && !generators[group].marksClasses()) {
      classes[group].mark(block.cells, from, block.count, random);
    }
    for (int at = from; tags.packets() != null && at < block.count; at++) {
      long cell = block.cells[at];
      block.cells[at] = tags.cell(slot, Cell.input(cell), Cell.output(cell), tags.classOf(cell));
    }
  }

  /** Returns the only source, if that is a trace of packets. */
  public Optional<PacketTrace> loneTrace() {
    return generators.length == 1 && generators[0] instanceof PacketTrace trace
        ? Optional.of(trace)
        : Optional.empty();
  }

  /** Tells whether {@link #silentUntil} is exact, and cheap enough to ask before every block. */
  public boolean isRecorded() {
    return recorded;
  }

  /** Returns the first slot from {@code slot} on in which a cell may come. */
  public long silentUntil(long slot) {
    long first = ending.isEmpty() ? Long.MAX_VALUE : slot;
    for (Generator generator : generators) {
      first = Math.min(first, generator.silentUntil(slot));
    }
    return first;
  }

  /**
   * Returns the slots after which the source at an input hears of a delivery; 0 if it does not
   * listen.
   */
  public int roundTrip(int input) {
    return listener[input] < 0 ? 0 : groups.get(listener[input]).traits().roundTrip();
  }

  /** Tells the source at a plain cell's input that the cell was delivered. */
  public void acknowledge(long cell) {
    if (listener[Cell.input(cell)] >= 0) {
      generators[listener[Cell.input(cell)]].acknowledge(cell);
    }
  }

  public Tags tags() {
    return tags;
  }

  /** Tells whether a user's source has drawn random numbers as it started, such as a phase. */
  public boolean drewAtStart() {
    return Arrays.stream(generators).anyMatch(each -> each.origin().drewAtStart());
  }

  /** Tells whether the cells of a slot are put in random order. */
  public boolean shuffled() {
    return shuffled;
  }

  /** Before slot 0: lets the CBR sources with given phases have run for this many slots. */
  public void lead(long slots) {
    lead = slots;
    rebuild(groups, 0, group -> !group.fixedPhase(), new long[0]);
  }

  /** Switches to other traffic from {@code slot} on. Groups that are the same keep their state. */
  public void change(List<TrafficSpec> next, long slot) {
    long[] busyUntil = new long[tags.packets() == null ? 0 : fabric.inputs()];
    for (int at = 0; at < generators.length; at++) {
      PacketsUnderWay senders = generators[at].senders();
      if (senders != null && !next.contains(groups.get(at))) {
        senders.markBusy(busyUntil);
      }
    }
    rebuild(next, slot, group -> true, busyUntil);
  }

  /**
   * Starts the built-in random sources afresh on another stream. What follows is then the same
   * whatever came before, so switches with different warm-ups are measured on the same cells. A
   * user's source goes on undisturbed, with the new random numbers.
   */
  public void restart(Rng stream, long slot) {
    random.continueAs(stream);
    rebuild(
        groups,
        slot,
        group ->
            !group.hasKnownLoad()
                || (group.hasPackets() && group.fixedPhase())
                || (group.rules().polices() && group.periodic()),
        new long[0]);
  }

  private void rebuild(
      List<TrafficSpec> next, long slot, Predicate<TrafficSpec> keep, long[] busyUntil) {
    Generator[] built = new Generator[next.size()];
    List<@Nullable TrafficSpec> unclaimed = new ArrayList<>(groups);
    for (int at = 0; at < built.length; at++) {
      TrafficSpec group = next.get(at);
      int before = keep.test(group) ? unclaimed.indexOf(group) : -1;
      if (before >= 0) {
        unclaimed.set(before, null);
      }
      built[at] =
          before >= 0
              ? generators[before]
              : build(group, slot, busyUntil, built.length == 1 && book == null);
    }
    for (int at = 0; at < generators.length; at++) {
      if (unclaimed.get(at) != null) {
        PacketsUnderWay senders = generators[at].senders();
        if (senders != null && senders.count() > 0) {
          ending.add(new Ending(senders, book == null ? null : notes.get(at)));
        }
        generators[at].close();
      }
    }
    generators = built;
    groups = next;
    notes.clear();
    for (int at = 0; book != null && at < built.length; at++) {
      TrafficSpec group = next.get(at);
      notes.add(
          new RuleNotes(
              book.numberOf(at, group),
              group.rules().multicasts(),
              built[at].origin(),
              requireNonNull(tags.packets())));
    }
    Arrays.fill(listener, -1);
    for (int at = 0; at < next.size(); at++) {
      for (int input :
          next.get(at).traits().roundTrip() > 0 && !next.get(at).hasFlows()
              ? next.get(at).inputs()
              : List.<Integer>of()) {
        listener[input] = at;
      }
    }
    classes = next.stream().map(group -> new ClassMix(group.classes())).toArray(ClassMix[]::new);
    recorded = next.stream().allMatch(TrafficSpec::recorded);
    shuffled = built.length != 1 || !built[0].fairlyOrdered() || !ending.isEmpty();
  }

  private Generator build(TrafficSpec group, long slot, long[] busyUntil, boolean alone) {
    Turns turns = group.line().turns();
    int[] inputs = group.inputs().stream().mapToInt(Integer::intValue).toArray();
    // Whole blocks of packets are made only for lines that send a cell in every slot.
    GeneratorSetup setup =
        new GeneratorSetup(
            group.inTurns(),
            inputs,
            fabric,
            random,
            turns.before(slot),
            turns.before(lead),
            tags,
            busyUntil,
            files,
            plainRun,
            plainRun && alone && turns.isFull(),
            turns);
    Function<GeneratorSetup, Generator> ofType = sources.factory(group.settings()).generator();
    PacketSizes sizes = group.line().sizes();
    if (sizes != null) {
      return FramedSource.of(setup, sizes, ofType);
    }
    Generator generator = ofType.apply(setup);
    return turns.isFull() ? generator : new InTurns(generator, turns, tags);
  }

  /** Forgets the packets under way. */
  public void dropPackets() {
    ending.clear();
    Arrays.stream(generators).forEach(Generator::dropPackets);
  }

  /**
   * Adds the cells that a group's packets have yet to send, by input or by output, as far as the
   * switch could know.
   */
  public void countAhead(int group, int[] cells, boolean byInput) {
    requireNonNull(generators[group].senders())
        .countAhead(cells, byInput, Math.min(fabric.buffer(), 1 << 20), hiddenSizes(group));
  }

  /**
   * Returns the law of a group's packets if nothing shows their size before they end; else null.
   */
  private @Nullable SizeLaw hiddenSizes(int group) {
    TrafficSpec spec = groups.get(group);
    return spec.burstsArePackets()
            && !spec.framed()
            && !fabric.packetRules().revealsSizes()
            && book == null
            && !spec.packets().isFixed()
        ? spec.packets()
        : null;
  }

  /** Draws hidden sizes again, so that a copy shares no future with its original. */
  public void forgetSizes() {
    for (int at = 0; tags.packets() != null && at < generators.length; at++) {
      SizeLaw sizes = hiddenSizes(at);
      if (sizes != null) {
        ((PacketSenders) requireNonNull(generators[at].senders())).redraw(sizes, random);
      }
    }
  }

  /** Draws new phases, uniform over the period, for the CBR groups whose phases are random. */
  public void redrawPhases(long slot) {
    for (int at = 0; at < generators.length; at++) {
      if (groups.get(at).randomPhase()) {
        double period = groups.get(at).inTurns().period();
        generators[at].rephase(slot, source -> random.nextDouble() * period);
      }
    }
  }

  /** Sets the phases of the first group, in turns of its line from {@code slot} on. */
  public void rephase(long slot, IntToDoubleFunction phases) {
    generators[0].rephase(slot, phases);
  }

  /** Returns the generator of a group of geometric ON-OFF sources. */
  public BurstGenerator onOff(int group) {
    return (BurstGenerator) generators[group].origin();
  }

  /** Takes on the state of the same sources elsewhere, but keeps its own random stream. */
  public void copyFrom(Traffic twin) {
    for (int at = 0; at < generators.length; at++) {
      generators[at].copyFrom(twin.generators[at]);
    }
  }

  /** Goes on with the random numbers that a twin is about to draw. */
  public void followStreamOf(Traffic twin) {
    random.continueAs(twin.random);
  }

  @Override
  public void close() {
    Arrays.stream(generators).forEach(Generator::close);
  }
}
