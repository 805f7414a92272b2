package org.cellsim.internal.spec;

import org.cellsim.internal.spec.Topology.Element;
import org.cellsim.internal.spec.Topology.Link;
import org.cellsim.internal.spec.Topology.Port;

/**
 * An omega network (Lawrie, 1975): a perfect shuffle before each stage, which sorts by the next
 * digit of the destination.
 */
public record Banyan(int radix, int stages, int latency) implements Arrangement {
  @Override
  public int hosts() {
    return (int) Math.pow(radix, stages);
  }

  private int perStage() {
    return hosts() / radix;
  }

  @Override
  public int elements() {
    return stages * perStage();
  }

  @Override
  public int mostPorts() {
    return radix;
  }

  @Override
  public Topology build() {
    return Topology.of(
        Topology.list(elements(), this::element),
        this::link,
        Topology.list(hosts(), host -> shuffled(0, host)));
  }

  private Element element(int number) {
    int stage = number / perStage();
    return new Element(
        "element " + number % perStage() + " of stage " + stage, stage, radix, radix, 1);
  }

  private Link link(Port from) {
    int stage = from.element() / perStage();
    int row = from.element() % perStage() * radix + from.number();
    return stage + 1 == stages
        ? new Link(from, Port.host(row), stage, 0)
        : new Link(from, shuffled(stage + 1, row), stage, latency);
  }

  private Port shuffled(int stage, int row) {
    return new Port(stage * perStage() + row % perStage(), row / perStage());
  }
}
