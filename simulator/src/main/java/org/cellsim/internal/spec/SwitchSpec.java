package org.cellsim.internal.spec;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Units;
import org.jspecify.annotations.Nullable;

/**
 * The {@code switch} of a scenario.
 *
 * @param buffer cells, {@link #INFINITE}, or 0 for an unbuffered switch
 * @param settings the type and its own keys, such as {@code policy}
 * @param classes how many it tells apart; 0 if the scenario has nothing to do with them
 * @param layout its elements. The ports of a network are its hosts, and those of a line are one
 *     hop's.
 */
public record SwitchSpec(
    int inputs,
    int outputs,
    int buffer,
    Timing timing,
    Choice settings,
    SwitchTraits traits,
    Units units,
    int classes,
    NetworkSpec layout,
    PortRates rates) {
  public static final int INFINITE = Integer.MAX_VALUE;
  public static final int MAX_BUFFER = 10_000_000;

  public static final String STORE_AND_FORWARD = "store-and-forward";

  public String type() {
    return settings.type();
  }

  /** Returns the layout of a scenario that has the key {@code network}; else null. */
  public @Nullable NetworkSpec network() {
    return queues(SwitchTraits.Queues.IN_NETWORK) ? layout : null;
  }

  public Arrangement arrangement() {
    return layout.arrangement();
  }

  /** Tells a single switch. */
  public boolean isLone() {
    return arrangement() instanceof Arrangement.Lone;
  }

  /**
   * Returns how many times the scenario's switch and traffic are there: the hops of a line, or 1.
   */
  public int copies() {
    return arrangement() instanceof Line line ? line.hops() : 1;
  }

  /** Returns the first inputs, whose cells are measured. Only a line has others. */
  public int measuredInputs() {
    return arrangement().hosts();
  }

  /** Tells whether saturated sources are queues that the switch refills itself. */
  public boolean refills() {
    return queuesAtInputs() && isLone() && !pauses() && rates.inputsKeepUp();
  }

  /** Tells whether every line moves any one cell in each slot. */
  public boolean hasPlainLines() {
    return !rates.any() && !knowsPackets();
  }

  /** Tells whether an output sends whole packets, one at a time. */
  public boolean storesPackets() {
    return settings.has("forwarding") && settings.text("forwarding").equals(STORE_AND_FORWARD);
  }

  /** Tells whether it depends on a cell's packet when an output sends the cell. */
  public boolean knowsPackets() {
    return storesPackets() || units.framed();
  }

  /** Tells whether the cells of a packet can come otherwise than one in each slot. */
  public boolean pacesInputs() {
    return rates.slowInputs() || units.framed();
  }

  /** Returns the share of the link's rate at which a queue of a kind sends, at one of its ports. */
  public double share(QueueKind kind, int port) {
    return kind.rate()
        * (switch (kind.side()) {
              case SENDER -> rates.input(port);
              case INPUT -> rates.fabric();
              case OUTPUT -> rates.output(port);
            })
            .share();
  }

  public boolean infinite() {
    return buffer == INFINITE;
  }

  public boolean queues(SwitchTraits.Queues where) {
    return traits.queues() == where;
  }

  public boolean shared() {
    return queues(SwitchTraits.Queues.SHARED);
  }

  public boolean queuesByFlow() {
    return queues(SwitchTraits.Queues.BY_FLOW);
  }

  /** Tells whether cells wait at the inputs. */
  public boolean queuesAtInputs() {
    return queues(SwitchTraits.Queues.AT_INPUTS) || queuesByFlow();
  }

  /** Tells whether a lost cell is lost at its input. */
  public boolean losesAtInputs() {
    return queuesAtInputs() || queues(SwitchTraits.Queues.NONE);
  }

  /** Returns the side whose ports lose the cells. */
  public Scope lossScope() {
    return losesAtInputs() ? Scope.INPUT : Scope.OUTPUT;
  }

  /**
   * Returns what its occupancy is counted per: its buffers of size {@code buffer}, or the hosts of
   * a network.
   */
  public int buffers() {
    return switch (traits.queues()) {
      case SHARED -> 1;
      case AT_OUTPUTS, IN_NETWORK -> outputs;
      case IN_MIDDLE -> Math.max(inputs, outputs);
      case NONE, AT_INPUTS, BY_FLOW -> inputs;
    };
  }

  /** Returns the queues of an element, and those of its hosts. */
  public List<QueueKind> declared() {
    return pauses()
        ? Stream.concat(Stream.of(QueueKind.OF_SENDER), traits.declared().stream()).toList()
        : traits.declared();
  }

  /** Returns the most cells that one queue of a kind can hold. */
  public double room(QueueKind kind) {
    if (pausesDynamically() && kind.side() == QueueKind.Side.OUTPUT) {
      return buffer;
    }
    // A threshold that sees classes may give each of them its room.
    boolean byClass =
        classes > 1
            && admits(SwitchTraits.Admission.Rule.AT_THRESHOLD)
            && traits.admission().sight() != SwitchTraits.Admission.Sight.OUTPUTS;
    return byClass && kind.side() == QueueKind.Side.OUTPUT && !infinite()
        ? Math.min(buffer, classes * kind.room())
        : kind.room() + kind.roomPerInput() * inputs;
  }

  /** Returns the most cells that can wait for one output. */
  public double room() {
    return declared().stream()
        .filter(kind -> kind.side() == QueueKind.Side.OUTPUT)
        .mapToDouble(this::room)
        .max()
        .orElse(Double.POSITIVE_INFINITY);
  }

  public boolean admits(SwitchTraits.Admission.Rule rule) {
    return traits.admission().rule() == rule;
  }

  /** Tells whether a user's policy or scheduler, which may do anything, has a say. */
  public boolean hasPlugin() {
    return admits(SwitchTraits.Admission.Rule.UNKNOWN)
        || traits.arbitration() == SwitchTraits.Arbitration.UNKNOWN;
  }

  /** Tells whether it can ever drop a cell. */
  public boolean canDrop() {
    return !infinite()
        || limitsHeadroom()
        || concentrator() != INFINITE
        || admits(SwitchTraits.Admission.Rule.UNKNOWN);
  }

  /** Returns the most cells that reach one output in a slot. */
  public int concentrator() {
    return settings.has("concentrator") ? settings.whole("concentrator") : INFINITE;
  }

  /** Returns copies of this switch in a layout, which as a whole has these traits. */
  public SwitchSpec in(NetworkSpec other, SwitchTraits whole) {
    return new SwitchSpec(
        inputs, outputs, buffer, timing, settings, whole, units, classes, other, rates);
  }

  public SwitchSpec withClasses(int count) {
    return new SwitchSpec(
        inputs, outputs, buffer, timing, settings, traits, units, count, layout, rates);
  }

  /** Returns one of its elements as a single switch, with these keys. */
  public SwitchSpec element(int inputs, int outputs, Choice keys) {
    return new SwitchSpec(
        inputs,
        outputs,
        buffer,
        timing,
        keys,
        layout.element(),
        units,
        classes,
        NetworkSpec.plain(new Arrangement.Lone(inputs, outputs), layout.element()),
        rates);
  }

  /** Returns the largest of its elements. */
  public SwitchSpec element() {
    return network() == null
        ? element(inputs, outputs, settings)
        : element(arrangement().mostPorts(), arrangement().mostPorts(), settings);
  }

  /** Returns how many buffers the distribution of the occupancy is over. */
  public int allBuffers() {
    return network() == null
        ? copies() * buffers()
        : layout.topology().elements().stream()
            .mapToInt(each -> element(each.inputs(), each.outputs(), settings).buffers())
            .sum();
  }

  /** Tells a crossbar whose outputs hold cells too. */
  public boolean queuesBehindFabric() {
    return queuesAtInputs() && (speedup() > 1 || rates.outputsLag() || storesPackets());
  }

  /** Tells whether cells are held in more places than the buffers of size {@code buffer}. */
  public boolean holdsMore() {
    return queuesBehindFabric()
        || settings.has("crosspoint")
        || network() != null
        || queues(SwitchTraits.Queues.NONE);
  }

  /** Tells whether results show the cells that are out of order. */
  public boolean hasPaths() {
    return network() != null || queues(SwitchTraits.Queues.IN_MIDDLE);
  }

  /** Tells whether a cell can overtake another of its flow and class. */
  public boolean reorders() {
    return layout.sprays() || layout.element().queues() == SwitchTraits.Queues.IN_MIDDLE;
  }

  /** Tells whether each output sends its cells in order of arrival, whatever their class. */
  public boolean servesInOrder() {
    return !settings.has("service") || settings.choice("service").is("fifo");
  }

  /** Tells whether some classes are served or kept otherwise than others. */
  public boolean favoursClasses() {
    return classes > 1
        && (!servesInOrder()
            || (pausesDynamically() && !pause().classes().isEmpty())
            || traits.admission().sight() != SwitchTraits.Admission.Sight.OUTPUTS);
  }

  public boolean pauses() {
    return settings.has("pause");
  }

  /** Tells whether a paused input drops the cells that go beyond a headroom. */
  public boolean limitsHeadroom() {
    return pauses() && pause().headroom() != INFINITE;
  }

  public PauseSpec pause() {
    return PauseSpec.of(settings.choice("pause"));
  }

  /**
   * Tells whether the classes that are paused are counted at their inputs only, against a dynamic
   * threshold.
   */
  public boolean pausesDynamically() {
    return pauses() && settings.choice("pause").has("alpha");
  }

  public DiscardRule discard() {
    return settings.has("discard")
        ? DiscardRule.valueOf(
            settings.choice("discard").type().toUpperCase(Locale.ROOT).replace('-', '_'))
        : storesPackets() ? DiscardRule.WHOLE_PACKET : DiscardRule.CELL;
  }

  public double speedup() {
    return settings.numberOr("speedup", 1);
  }
}
