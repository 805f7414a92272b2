package org.cellsim.internal.method.rare;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.cellsim.internal.method.forecast.QueueGraph;
import org.cellsim.internal.method.slotted.Driver;
import org.cellsim.internal.method.task.WeightWindows;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.network.Network;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Topology;

/**
 * The bins of a network, or of a switch with pause. The graph of queues tells which links are at
 * risk, and how unusual a length is at each. A bin has the most unusual queue: its kind, its level,
 * and the cells that are one step before or behind it, or compete with it. It also has the backlog
 * of the senders or else the cells on links, and the bursts under way.
 */
final class NetworkBins implements Bins {
  private static final int KIND_BITS = 3;
  private static final int BACKLOG_BITS = 3;
  private static final int BURST_BITS = 9;

  /**
   * A cell of a queue that is seldom used counts as at most so many of the one that swings most.
   */
  private static final double MOST_SCALE = 4;

  /** The share of the cells on their way to a queue that count as being in it. */
  private static final double AHEAD = 0.5;

  private final WeightWindows.Grid grid;
  private final BurstCounts bursts;
  private final boolean waits;

  // By link: what one of its cells counts for, or 0 if it is not watched; the kind of its queue;
  // its element; and that element's keys.
  private final double[] scale;
  private final int[] kind;
  private final int[] elementOf;
  private final Element[] traits;

  /** What decides a loss in an element. */
  private record Element(boolean byInput, boolean shared, boolean byAverage) {}

  // The cells of the last look. By link: those that wait for it, those that will next, those of the
  // latter that are on a link, the longest
  // queue that it has one for, and the most at an input that has one for it.
  private final int[] queued;
  private final int[] ahead;
  private final int[] onLinks;
  private final int[] behind;
  private final int[] atRivalInput;
  private final int[] atInput;
  private final int[] inElement;

  /** The input and the link of each cell whose element loses at its inputs. */
  private final Arrivals pairs = new Arrivals();

  /** The link and the next link of each cell that has one. */
  private final Arrivals steps = new Arrivals();

  private int nearest;
  private int level;

  NetworkBins(SlottedSpec spec, int[] ports, WeightWindows.Grid grid) {
    this.grid = grid;
    SwitchSpec fabric = spec.fabric();
    Topology topology = fabric.layout().topology();
    waits = fabric.sendersWait();
    bursts = new BurstCounts(spec, grid.width(), group -> true);
    elementOf = topology.links().stream().mapToInt(link -> link.from().element()).toArray();
    List<SwitchSpec> kinds = fabric.kinds();
    List<Element> ofKinds =
        kinds.stream()
            .map(
                each ->
                    new Element(
                        each.losesAtInputs() || each.limitsHeadroom(),
                        each.shared(),
                        each.dropsByAverage()))
            .toList();
    traits =
        Arrays.stream(elementOf)
            .mapToObj(element -> ofKinds.get(fabric.layout().variants().kindOf(element)))
            .toArray(Element[]::new);
    scale = new double[elementOf.length];
    kind = new int[scale.length];
    queued = new int[scale.length];
    ahead = new int[scale.length];
    behind = new int[scale.length];
    onLinks = new int[scale.length];
    atRivalInput = new int[scale.length];
    atInput = new int[topology.elements().stream().mapToInt(Topology.Element::inputs).sum()];
    inElement = new int[topology.elements().size()];
    BitSet watched = new BitSet();
    (fabric.isLone() ? IntStream.range(0, scale.length) : Arrays.stream(ports))
        .filter(
            link ->
                kinds.get(fabric.layout().variants().kindOf(elementOf[link])).canDrop()
                    || fabric.hasFlowControl())
        .forEach(watched::set);
    weigh(new QueueGraph(spec), watched);
  }

  private void weigh(QueueGraph graph, BitSet watched) {
    SwitchSpec fabric = graph.system().fabric();
    boolean known = fabric.isLone() || graph.isRouted();
    // A link that is held up, or that the graph has not seen, can queue even where no cells meet.
    if (!known
        || fabric.hasFlowControl()
        || fabric.layout().routesChange()
        || graph.system().any(group -> !group.hasKnownLoad())) {
      watched.stream().forEach(link -> scale[link] = 1);
    }
    List<QueueGraph.Risk> risks =
        !known
            ? List.of()
            : graph.risks().stream()
                .filter(risk -> risk.outputs().stream().anyMatch(watched::get))
                .sorted(Comparator.comparingDouble(QueueGraph.Risk::steepness))
                .toList();
    for (int at = 0; at < risks.size(); at++) {
      double least = risks.get(0).steepness();
      for (int link : risks.get(at).outputs()) {
        scale[link] =
            !watched.get(link)
                ? 0
                : least == 0 ? 1 : Math.min(MOST_SCALE, risks.get(at).steepness() / least);
        kind[link] = Math.min(at + 1, (1 << KIND_BITS) - 1);
      }
    }
  }

  private void count(Network network) {
    for (int[] counts :
        new int[][] {queued, ahead, onLinks, behind, atRivalInput, atInput, inElement}) {
      Arrays.fill(counts, 0);
    }
    pairs.count = 0;
    steps.count = 0;
    network.forEachCell(
        (label, input, trafficClass, arrived) -> {
          int link = network.flights().link(label);
          if (link < 0) {
            return;
          }
          if (!arrived || (grid.trafficClass() >= 0 && trafficClass > grid.trafficClass())) {
            ahead[link]++;
            onLinks[link] += arrived ? 0 : 1;
            return;
          }
          queued[link]++;
          atInput[input]++;
          inElement[elementOf[link]]++;
          int next = network.linkAfter(link, label);
          if (next >= 0) {
            ahead[next]++;
            steps.add((long) link << Integer.SIZE | next);
          }
          if (traits[link].byInput()) {
            pairs.add((long) input << Integer.SIZE | link);
          }
        });
    for (int at = 0; at < steps.count; at++) {
      int link = (int) (steps.cells[at] >>> Integer.SIZE);
      behind[link] = Math.max(behind[link], queued[(int) steps.cells[at]]);
    }
    for (int at = 0; at < pairs.count; at++) {
      int link = (int) pairs.cells[at];
      atRivalInput[link] =
          Math.max(atRivalInput[link], atInput[(int) (pairs.cells[at] >>> Integer.SIZE)]);
    }
  }

  private void findNearest(Network network) {
    count(network);
    double most = -1;
    for (int link = 0; link < scale.length; link++) {
      double own =
          traits[link].byAverage()
              ? AverageBins.LEVELS_TO_DROP
                  * grid.width()
                  * network.pressureAt(link)
                  * Math.signum(scale[link])
              : scale[link] * own(link);
      double nearness = own + AHEAD * scale[link] * (ahead[link] + queued[link] - own(link));
      if (scale[link] > 0 && nearness > most) {
        most = nearness;
        nearest = link;
        level = (int) Math.round(own);
      }
    }
  }

  private int own(int link) {
    return traits[link].byInput() ? atRivalInput[link] : queued[link];
  }

  @Override
  public int bin(Driver driver) {
    findNearest((Network) driver.fabric);
    bursts.count(driver.traffic);
    Element element = traits[nearest];
    // Cells on links would blur the length of the queue before, which may be near a loss itself.
    int apart = waits ? 0 : onLinks[nearest];
    int rivals =
        ahead[nearest]
            - apart
            + behind[nearest]
            + Math.max(
                0,
                (element.shared() ? inElement[elementOf[nearest]] : queued[nearest])
                    - (element.byAverage() ? 0 : own(nearest)))
            + Arrays.stream(bursts.ahead).max().orElse(0);
    int backlog =
        Math.min(
            (1 << BACKLOG_BITS) - 1,
            Integer.SIZE
                - Integer.numberOfLeadingZeros(
                    (driver.held() - driver.fabric.held() + apart) / grid.width()));
    int ofBursts = bursts.coordinates(driver.traffic, 0);
    int folded = ofBursts == 0 ? 0 : 1 + (ofBursts - 1) % ((1 << BURST_BITS) - 1);
    return Coordinates.triple(
        Coordinates.level(level, grid.width()),
        Coordinates.level(rivals, grid.width()),
        kind[nearest] | backlog << KIND_BITS | folded << (KIND_BITS + BACKLOG_BITS));
  }

  @Override
  public int nearness(Driver driver) {
    findNearest((Network) driver.fabric);
    return (int) Math.round(scale[nearest] * own(nearest));
  }
}
