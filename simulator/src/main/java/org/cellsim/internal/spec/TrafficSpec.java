package org.cellsim.internal.spec;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.cellsim.internal.format.schema.Choice;
import org.jspecify.annotations.Nullable;

/**
 * One kind of source and the inputs that have it.
 *
 * @param settings the type and its keys as written, for its generator and the analytic models; all
 *     else asks the traits
 * @param tables the files of sizes and rates that it was read from
 * @param notes what a user should know about how its files were read
 */
public record TrafficSpec(
    List<Integer> inputs,
    Choice settings,
    SourceTraits traits,
    ClassShares classes,
    List<Path> tables,
    List<String> notes,
    SourceLine line,
    HostRules rules) {
  /** Makes a group on lines of the link's rate. */
  public TrafficSpec(
      List<Integer> inputs,
      Choice settings,
      SourceTraits traits,
      ClassShares classes,
      List<Path> tables,
      List<String> notes) {
    this(
        inputs,
        settings,
        traits,
        classes,
        tables,
        notes,
        new SourceLine(Turns.FULL, traits, null, 1),
        HostRules.NONE);
  }

  /** The key under which a pattern that each replication draws keeps the seed of its draw. */
  public static final String DRAW = "draw";

  private static final double SELDOM = 0.02;
  private static final double VERY_SLOW = 1e6;

  /** Returns the same settings with other inputs and traits. */
  public TrafficSpec as(List<Integer> others, SourceTraits changed) {
    return new TrafficSpec(
        others,
        settings,
        changed,
        classes,
        tables,
        notes,
        new SourceLine(Turns.FULL, changed, null, 1),
        rules);
  }

  /** Returns it as its generator sees it, for which each turn of its line is a slot. */
  public TrafficSpec inTurns() {
    return traits.equals(line.traits()) ? this : as(inputs, line.traits());
  }

  public String type() {
    return settings.type();
  }

  /** For the analytic models, which recognise a scenario by its types. */
  public boolean is(String type) {
    return settings.is(type);
  }

  /** Returns the destination pattern. An incast has only an output, and a trace has neither. */
  public Choice pattern() {
    return settings.has("pattern")
        ? settings.choice("pattern")
        : Choice.of(Map.of("type", "hot-spot", "output", settings.whole("output"), "share", 1));
  }

  /** Returns the outputs that its pattern chooses among; none if those are all. */
  public List<Integer> outputs() {
    return settings.has("outputs")
        ? Arrays.stream(settings.numbers("outputs")).mapToObj(output -> (int) output).toList()
        : List.of();
  }

  /** Tells whether each replication has yet to draw its pattern. */
  public boolean drawsPattern() {
    return settings.has("pattern")
        && pattern().is("permutation")
        && !pattern().has("shift")
        && !pattern().has(DRAW);
  }

  /** Returns it with the pattern that a seed draws. Groups with the same seed share their draw. */
  public TrafficSpec drawn(long seed) {
    if (!drawsPattern()) {
      return this;
    }
    return new TrafficSpec(
        inputs,
        settings.with("pattern", pattern().with(DRAW, seed)),
        traits,
        classes,
        tables,
        notes,
        line,
        rules);
  }

  /** Returns the output of a hot-spot pattern. */
  public OptionalInt hotOutput() {
    return !recorded() && pattern().is("hot-spot")
        ? OptionalInt.of(pattern().whole("output"))
        : OptionalInt.empty();
  }

  /** Tells whether its sources are a user's own, which say nothing about their cells. */
  public boolean isPlugin() {
    return traits.supply() == SourceTraits.Supply.UNKNOWN && !hasFlows();
  }

  public boolean recorded() {
    return traits.supply() == SourceTraits.Supply.RECORDED;
  }

  /** Tells whether it sends what a trace or a list gives, and then nothing more. */
  public boolean ends() {
    return recorded() || traits.end() > 0;
  }

  public boolean hasFlows() {
    return traits.flows() != null;
  }

  public FlowSpec flows() {
    return requireNonNull(traits.flows());
  }

  /** Returns the law of the sizes of flows that keep starting; null if it has none. */
  public @Nullable SizeLaw flowSizes() {
    return hasFlows() ? flows().sizes() : null;
  }

  public boolean onDemand() {
    return traits.supply() == SourceTraits.Supply.ON_DEMAND;
  }

  /** Tells whether the load is known before a run. */
  public boolean hasKnownLoad() {
    return !Double.isNaN(traits.load());
  }

  /** Returns cells per slot per input: 1 when saturated, NaN for a trace or a user's source. */
  public double load() {
    return traits.load();
  }

  public boolean batches() {
    return traits.batches();
  }

  public boolean periodic() {
    return traits.trains() != null;
  }

  public boolean bursty() {
    return traits.bursts() != null;
  }

  /** Tells whether each slot is drawn by itself, at a stated load. */
  public boolean memoryless() {
    return traits.supply() == SourceTraits.Supply.STATED && !periodic() && !bursty();
  }

  /** Tells whether a source with a known load sends at even intervals. */
  public boolean regular() {
    return periodic() || (line.traits().load() == 1 && !batches());
  }

  public SourceTraits.Trains trains() {
    return requireNonNull(traits.trains());
  }

  public SourceTraits.Bursts bursts() {
    return requireNonNull(traits.bursts());
  }

  /** Returns the slots between the trains of a periodic source, or the cells of a burst. */
  public double period() {
    return periodic() ? trains().period() : bursts().period();
  }

  public int train() {
    return trains().cells();
  }

  public double meanOn() {
    return bursts().meanOn();
  }

  public double meanOff() {
    return bursts().meanOff();
  }

  /** Returns the cells that a source sends in one go, on average. */
  public double burst() {
    SizeLaw ofFlows = flowSizes();
    return ofFlows != null
        ? ofFlows.likeBursts()
        : Math.max(
            hasPackets() ? packets().likeBursts() : 1,
            bursty() ? meanOn() / period() : periodic() ? train() : 1);
  }

  public boolean hasPackets() {
    return traits.packets() != null;
  }

  /** Tells whether it draws packets whose bytes time its line. */
  public boolean framed() {
    return line.sizes() != null;
  }

  public SizeLaw packets() {
    return requireNonNull(traits.packets());
  }

  /** Tells whether it is a memoryless source whose packets all have one cell. */
  public boolean sendsSingleCells() {
    return hasPackets() && memoryless() && !framed() && packets().mean() == 1;
  }

  /** Tells whether each burst is one packet. */
  public boolean burstsArePackets() {
    return hasPackets() && bursty() && packets().equals(bursts().lengths());
  }

  /** Tells whether this keeps a constant bit rate with packets of random sizes. */
  public boolean paced() {
    return periodic() && trains().paced();
  }

  /** Tells whether this is periodic, and averaged over its phases. */
  public boolean randomPhase() {
    return periodic() && Double.isNaN(trains().latestPhase());
  }

  /** Tells whether this is periodic, with the phases given. */
  public boolean fixedPhase() {
    return periodic() && !randomPhase();
  }

  public boolean heavyTailed() {
    return bursty() && Double.isFinite(bursts().tailIndex());
  }

  /** Tells whether these have geometric bursts, and are all silent 98% of the time. */
  public boolean seldom() {
    return bursty() && !heavyTailed() && inputs.size() * meanOn() / (meanOn() + meanOff()) < SELDOM;
  }

  /** The same for packets of one cell, which have no bursts. */
  public boolean sendsSingleCellsSeldom() {
    return sendsSingleCells() && inputs.size() * load() < SELDOM;
  }

  /** Tells whether a geometric burst and its silence take a million slots or more. */
  public boolean verySlow() {
    return bursty()
        && !heavyTailed()
        && bursts().lengths() == null
        && meanOn() + meanOff() >= VERY_SLOW;
  }
}
