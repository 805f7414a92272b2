package org.cellsim.internal.model.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Topology;
import org.cellsim.internal.spec.Topology.Link;
import org.cellsim.internal.spec.Topology.Port;

/**
 * A topology as tables. The inputs of all elements are numbered through, and so are their outputs.
 * The hosts are numbered on after those outputs.
 *
 * <p>Where the ports of an element share nothing, many elements run side by side as one switch,
 * which is far quicker. Such a switch, or else a single element, is a bank.
 */
final class Wiring {
  /** So many ports of one bank stay in the processor's nearest cache. */
  private static final int MOST_JOINED = 128;

  /**
   * The elements from {@code first} to before {@code end}: their outputs of one stage, or with -1
   * all.
   */
  record Span(int first, int end, int stage) {}

  final Topology topology;

  /** In the order in which they run. */
  final List<Span> banks = new ArrayList<>();

  // By element, with one more entry for the totals.
  final int[] firstInput;
  final int[] firstOutput;

  // By link: the output or the host that it leaves, and the element and the input that it leads to.
  // Those are -1 at a host.
  final int[] output;
  final int[] target;
  final int[] input;
  final int[] latency;
  final int[] stage;

  /** By output, the bank that runs it. */
  final int[] bankOf;

  // By input: the link that feeds it, and its element.
  final int[] feeder;
  final int[] elementOf;

  /** The least latency of a link to a bank that has already run. No block can be longer. */
  final int leastDelayBack;

  private final NetworkSpec.Variants variants;
  private final List<SwitchSpec> kinds;

  /** Takes whether the stages of one element can run apart. */
  Wiring(SwitchSpec spec, boolean split) {
    topology = spec.layout().topology();
    variants = spec.layout().variants();
    kinds = spec.kinds();
    firstInput = sums(Topology.Element::inputs);
    firstOutput = sums(Topology.Element::outputs);
    bankOf = new int[firstOutput[firstOutput.length - 1]];
    output =
        byLink(
            link ->
                (link.from().isHost() ? bankOf.length : firstOutput[link.from().element()])
                    + link.from().number());
    target = byLink(link -> link.to().element());
    input = byLink(link -> link.to().isHost() ? -1 : inputOf(link.to()));
    latency = byLink(Link::latency);
    stage = byLink(Link::stage);
    feeder = new int[firstInput[firstInput.length - 1]];
    elementOf = new int[feeder.length];
    for (int link = 0; link < input.length; link++) {
      if (input[link] >= 0) {
        feeder[input[link]] = link;
        elementOf[input[link]] = target[link];
      }
    }
    Comparator<Integer> order = Comparator.comparingInt(link -> split ? stage[link] : 0);
    for (int link : IntStream.range(0, topology.links().size()).boxed().sorted(order).toList()) {
      join(source(link), split ? stage[link] : -1);
      bankOf[output[link]] = banks.size() - 1;
    }
    // Banks are split only where stages rise along every path, and then they never send backwards.
    leastDelayBack =
        IntStream.range(0, split ? 0 : topology.links().size())
            .filter(link -> target[link] >= 0 && bankAt(target[link]) <= bankOf[output[link]])
            .map(link -> latency[link])
            .min()
            .orElse(Integer.MAX_VALUE);
  }

  private int[] byLink(ToIntFunction<Link> value) {
    return topology.allLinks().mapToInt(value).toArray();
  }

  private int[] sums(ToIntFunction<Topology.Element> ports) {
    int[] sums = new int[topology.elements().size() + 1];
    for (int element = 0; element + 1 < sums.length; element++) {
      sums[element + 1] = sums[element] + ports.applyAsInt(topology.elements().get(element));
    }
    return sums;
  }

  /** Puts an element's output into the last bank, or else into a new one. */
  private void join(int element, int ofStage) {
    Span last = banks.isEmpty() ? null : banks.get(banks.size() - 1);
    boolean fits =
        last != null
            && last.stage() == ofStage
            && (element < last.end()
                || (element == last.end() && fitsBeside(last.first(), element)));
    int first = fits ? banks.remove(banks.size() - 1).first() : element;
    banks.add(new Span(first, element + 1, ofStage));
  }

  private boolean fitsBeside(int first, int element) {
    SwitchSpec kind = kind(element);
    return variants.kindOf(first) == variants.kindOf(element)
        && !kind.shared()
        && !kind.queuesByFlow()
        && !kind.hasPaths()
        && topology.elements().get(element).tier() == topology.elements().get(first).tier()
        && firstInput[element + 1] - firstInput[first] <= MOST_JOINED;
  }

  /** Returns the keys and traits of an element, but not its ports. */
  SwitchSpec kind(int element) {
    return kinds.get(variants.kindOf(element));
  }

  /** Returns the bank that runs an element's first output. */
  int bankAt(int element) {
    return bankOf[firstOutput[element]];
  }

  IntStream linksInto(Span span) {
    return Arrays.stream(feeder, firstInput[span.first()], firstInput[span.end()]);
  }

  boolean isUplink(int link) {
    return output[link] >= bankOf.length;
  }

  /** Returns how many outputs and hosts there are. */
  int senders() {
    return bankOf.length + topology.hostCount();
  }

  private int inputOf(Port port) {
    return firstInput[port.element()] + port.number();
  }

  /** Returns the element that a link leaves. */
  int source(int link) {
    return topology.links().get(link).from().element();
  }
}
