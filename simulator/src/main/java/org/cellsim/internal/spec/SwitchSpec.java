package org.cellsim.internal.spec;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.IntStream;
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
    return anyKind(SwitchSpec::storesPackets) || units.framed();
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

  /** Tells whether all its buffers are unlimited. */
  public boolean infinite() {
    return !anyKind(kind -> kind.buffer != INFINITE);
  }

  /** Tells whether none is. */
  public boolean finite() {
    return !anyKind(kind -> kind.buffer == INFINITE);
  }

  /**
   * Returns, for each output, the share of the link's rate at which it can send. A host receives on
   * all its links.
   */
  public double[] capacities() {
    if (network() == null || !rates.any()) {
      return IntStream.range(0, outputs)
          .mapToDouble(output -> rates.output(output).share())
          .toArray();
    }
    double[] shares = new double[outputs];
    layout
        .topology()
        .uplinks()
        .forEach(link -> shares[link.from().number()] += link.rate().share());
    return shares;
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

  /** Returns the side whose ports lose the cells; in a network, the links. */
  public Scope lossScope() {
    return network() != null ? Scope.LINK : losesAtInputs() ? Scope.INPUT : Scope.OUTPUT;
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
    return sendersWait()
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
    return isMixed()
        ? kinds().stream().mapToDouble(SwitchSpec::room).max().orElseThrow()
        : declared().stream()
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
    return anyKind(
        kind ->
            kind.admits(SwitchTraits.Admission.Rule.UNKNOWN)
                || kind.traits.arbitration() == SwitchTraits.Arbitration.UNKNOWN);
  }

  /** Tells whether any policy drops by an average that moves far more slowly than the queues. */
  public boolean dropsByAverage() {
    return anyKind(
        kind -> kind.traits.admission().sight() == SwitchTraits.Admission.Sight.DISTANT_PAST);
  }

  /** Tells whether it can ever drop a cell. */
  public boolean canDrop() {
    return !infinite()
        || layout.fails()
        || anyKind(
            kind ->
                kind.limitsHeadroom()
                    || kind.concentrator() != INFINITE
                    || kind.admits(SwitchTraits.Admission.Rule.UNKNOWN));
  }

  /** Returns the most cells that reach one output in a slot. */
  public int concentrator() {
    return settings.has("concentrator") ? settings.whole("concentrator") : INFINITE;
  }

  /** Returns copies of this switch in a layout, which as a whole has these traits and rates. */
  public SwitchSpec in(NetworkSpec other, SwitchTraits whole, PortRates ofHosts) {
    return new SwitchSpec(
        inputs, outputs, buffer, timing, settings, whole, units, classes, other, ofHosts);
  }

  public SwitchSpec withClasses(int count) {
    return new SwitchSpec(
        inputs, outputs, buffer, timing, settings, traits, units, count, layout, rates);
  }

  /** Returns an element of one of its {@link #kinds} as a single switch. */
  public SwitchSpec element(int kind, int inputs, int outputs, PortRates ofPorts) {
    NetworkSpec.Variant own =
        kind == 0
            ? new NetworkSpec.Variant(settings, buffer, layout.element())
            : layout.variants().list().get(kind - 1);
    return new SwitchSpec(
        inputs,
        outputs,
        own.buffer(),
        Timing.of(own.settings().text("timing")),
        own.settings(),
        own.traits(),
        units,
        classes,
        NetworkSpec.plain(new Arrangement.Lone(inputs, outputs), own.traits()),
        ofPorts);
  }

  public SwitchSpec withSettings(Choice keys) {
    return new SwitchSpec(
        inputs, outputs, buffer, timing, keys, traits, units, classes, layout, rates);
  }

  /** Returns the largest of its elements, as {@code switch} describes them. */
  public SwitchSpec element() {
    return largest(0);
  }

  private SwitchSpec largest(int kind) {
    return network() == null
        ? element(kind, inputs, outputs, rates)
        : element(
            kind,
            arrangement().mostPorts(),
            arrangement().mostPorts(),
            new PortRates(List.of(), rates.inner()));
  }

  /** Returns that element, and one of each kind that differs from it. */
  public List<SwitchSpec> kinds() {
    return Topology.list(1 + layout.variants().list().size(), this::largest);
  }

  /** Tells whether some of its elements differ from {@code switch}. */
  public boolean isMixed() {
    return !layout.variants().list().isEmpty();
  }

  /** Tells whether the keys of any kind of element pass a test. */
  boolean anyKind(Predicate<SwitchSpec> test) {
    return isMixed() ? kinds().stream().anyMatch(test) : test.test(this);
  }

  /** Returns how many buffers the distribution of the occupancy is over. */
  public int allBuffers() {
    return network() == null ? copies() * buffers() : buffersOf(layout.topology().elements());
  }

  private int buffersOf(List<Topology.Element> all) {
    return IntStream.range(0, all.size())
        .map(
            at ->
                element(
                        layout.variants().kindOf(at),
                        all.get(at).inputs(),
                        all.get(at).outputs(),
                        PortRates.FULL)
                    .buffers())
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
    return layout.splitsFlows() || balancesLoad();
  }

  /**
   * Tells a network in which a multicast cell can be overtaken: where it waits apart from the
   * unicast cells of its flow, or a window lets a later cell try while it waits for other outputs.
   */
  public boolean reordersMulticast() {
    return network() != null
        && kinds().stream()
            .anyMatch(kind -> kind.queuesByFlow() || kind.settings.numberOr("window", 1) > 1);
  }

  /** Tells a buffer that keeps a multicast cell once for all its outputs. */
  public boolean storesOnce() {
    return shared() && !(settings.has("copies") && settings.text("copies").equals("separate"));
  }

  private boolean balancesLoad() {
    return anyKind(kind -> kind.layout.element().queues() == SwitchTraits.Queues.IN_MIDDLE);
  }

  /** Tells whether a cell can overtake another of its packet. */
  public boolean reordersWithinPackets() {
    return balancesLoad()
        || (layout.rule() == PathRule.PER_CELL && layout.drawsPaths() && !packetRules().discards());
  }

  public PacketRules packetRules() {
    return new PacketRules(this);
  }

  /** Tells whether each output sends its cells in order of arrival, whatever their class. */
  public boolean servesInOrder() {
    return !settings.has("service") || settings.choice("service").is("fifo");
  }

  /**
   * Returns how many cells a busy output sends for each one of the class with the least weight; 1
   * without weights.
   */
  public double slowestClassTurn() {
    return kinds().stream()
        .filter(kind -> !kind.servesInOrder() && kind.settings.choice("service").has("weights"))
        .map(
            kind ->
                Arrays.stream(kind.settings.choice("service").numbers("weights"))
                    .summaryStatistics())
        .mapToDouble(weights -> weights.getSum() / weights.getMin())
        .max()
        .orElse(1);
  }

  /** Tells whether some classes are served or kept otherwise than others. */
  public boolean favoursClasses() {
    return anyKind(SwitchSpec::tellsClassesApart);
  }

  private boolean tellsClassesApart() {
    return classes > 1
        && (!servesInOrder()
            || (pausesDynamically() && !pause().classes().isEmpty())
            || traits.admission().sight() != SwitchTraits.Admission.Sight.OUTPUTS);
  }

  /** Tells whether any element marks packets. */
  public boolean marks() {
    return anyKind(kind -> kind.settings.has("ecn") || kind.policyMarks());
  }

  private boolean policyMarks() {
    return settings.has("policy")
        && layout.element().admission().rule() != SwitchTraits.Admission.Rule.UNKNOWN
        && settings.choice("policy").flagOr("mark", false);
  }

  /** For an element that marks: returns the length of a queue from which it marks every packet. */
  public double marksAllFrom() {
    if (!settings.has("ecn")) {
      return Arrays.stream(settings.choice("policy").numbers("max")).max().orElseThrow();
    }
    return settings.choice("ecn").numberOr("max", settings.choice("ecn").number("min"));
  }

  public boolean marksByChance() {
    return anyKind(
        kind ->
            kind.policyMarks()
                || (kind.settings.has("ecn")
                    && kind.marksAllFrom() > kind.settings.choice("ecn").number("min")));
  }

  public boolean pauses() {
    return settings.has("pause");
  }

  /**
   * Tells whether hosts hold the cells that they may not send yet, for a pause or for want of
   * credit.
   */
  public boolean sendersWait() {
    return pauses() || layout.hostsWait();
  }

  /** Tells whether anything but a stopped output holds cells back. */
  public boolean hasFlowControl() {
    return sendersWait() || (layout.credits() && !infinite());
  }

  /** Tells whether its flow control can end in a cycle of elements that wait for each other. */
  public boolean mayDeadlock() {
    // Without a loop of links, two neighbours can still fill the buffers that they share between
    // both directions.
    return hasFlowControl()
        && !layout.isLayered()
        && (!(arrangement() instanceof Graph graph)
            || graph.hasLoop()
            || (layout.credits() && kinds().stream().anyMatch(SwitchSpec::shared)));
  }

  /** Returns the longest time for which a signal to wait or to go on is under way. */
  public long signalDelay() {
    return layout.longestLatency()
        + kinds().stream()
            .filter(SwitchSpec::pauses)
            .mapToLong(kind -> kind.pause().delay())
            .max()
            .orElse(0);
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
