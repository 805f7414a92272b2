package org.cellsim.internal.spec;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Elements, the links between them, and the places where hosts are attached, as plain data. Links
 * are numbered through both lists.
 *
 * @param links those that leave an element, in the order of their elements and outputs. Every
 *     output has at least one.
 * @param uplinks those that leave a host, in the order of the hosts
 * @param hosts the groups of hosts. Only the cells of the first group are measured.
 * @param hostNames empty if hosts are only known by their numbers
 */
public record Topology(
    List<Element> elements,
    List<Link> links,
    List<Link> uplinks,
    List<Hosts> hosts,
    List<String> hostNames) {
  /**
   * One switch of a network.
   *
   * @param tier its column in a banyan, or else its distance from the nearest element with a host
   * @param pathStep where it has n ways to go on, routing by the number p takes way (p / pathStep)
   *     mod n
   */
  public record Element(String name, int tier, int inputs, int outputs, int pathStep) {}

  /** An input or an output of an element, or a host. */
  public record Port(int element, int number) {
    public static Port host(int number) {
      return new Port(-1, number);
    }

    public boolean isHost() {
      return element < 0;
    }
  }

  /**
   * A one-way link.
   *
   * @param stage its place on the longest paths that use it. In a tree or a banyan, stages rise
   *     along every path.
   */
  public record Link(Port from, Port to, int stage, int latency, Turns rate) {
    public Link(Port from, Port to, int stage, int latency) {
      this(from, to, stage, latency, Turns.FULL);
    }
  }

  /**
   * Hosts that run one copy of the scenario's traffic. They stand at so many inputs of the traffic
   * from {@code firstInput} on, and its other inputs are silent.
   *
   * @param firstHost the number of the first of them among all hosts
   * @param firstDestination the destination that the traffic's output 0 stands for
   */
  public record Hosts(int firstInput, int count, int firstHost, int firstDestination) {
    public int host(int input) {
      return firstHost + input - firstInput;
    }
  }

  /** Returns the first link of each output, in the order of all outputs. */
  public List<Link> outputs() {
    return IntStream.range(0, links.size())
        .filter(at -> at == 0 || !links.get(at).from().equals(links.get(at - 1).from()))
        .mapToObj(links::get)
        .toList();
  }

  public int linkCount() {
    return links.size() + uplinks.size();
  }

  public Link link(int number) {
    return number < links.size() ? links.get(number) : uplinks.get(number - links.size());
  }

  public Stream<Link> allLinks() {
    return Stream.concat(links.stream(), uplinks.stream());
  }

  public int hostCount() {
    return uplinks.get(uplinks.size() - 1).from().number() + 1;
  }

  /** Tells whether some host has more than one link. */
  public boolean isMultiHomed() {
    return uplinks.size() > hostCount();
  }

  /** Tells whether cells climb and come down again, and do not only run from left to right. */
  public boolean isTree() {
    return elements.size() > 1
        && links.stream()
            .anyMatch(
                link -> link.to().isHost() && elements.get(link.from().element()).tier() == 0);
  }

  public String name(int element) {
    return elements.get(element).name();
  }

  /** Returns the name of the element or the host at one end of a link. */
  public String name(Port end) {
    return !end.isHost()
        ? name(end.element())
        : hostNames.isEmpty() ? hostName(end.number()) : hostNames.get(end.number());
  }

  /** Returns the name of a host that has been given none. */
  public static String hostName(int number) {
    return "host " + number;
  }

  /** Returns a list of so many values. */
  static <T> List<T> list(int count, IntFunction<T> value) {
    return IntStream.range(0, count).mapToObj(value).toList();
  }

  /** Returns a topology whose outputs and hosts each have one link. */
  static Topology of(List<Element> elements, Function<Port, Link> link, List<Port> entries) {
    List<Link> links = new ArrayList<>();
    for (int element = 0; element < elements.size(); element++) {
      for (int output = 0; output < elements.get(element).outputs(); output++) {
        links.add(link.apply(new Port(element, output)));
      }
    }
    return new Topology(
        elements,
        links,
        uplinksTo(entries),
        List.of(new Hosts(0, entries.size(), 0, 0)),
        List.of());
  }

  static List<Link> uplinksTo(List<Port> entries) {
    return list(entries.size(), host -> new Link(Port.host(host), entries.get(host), 0, 0));
  }
}
