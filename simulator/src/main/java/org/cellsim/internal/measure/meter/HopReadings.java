package org.cellsim.internal.measure.meter;

import java.util.Arrays;
import java.util.List;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.measure.stats.Counted;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.model.cell.LinkCounters;
import org.cellsim.internal.model.cell.PortCounters;
import org.cellsim.internal.spec.Count;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.Topology;

/** The metrics of a network's links, and their sums by stage and by element. */
final class HopReadings {
  private HopReadings() {}

  /**
   * A stage's throughput and occupancy are per output. An element's throughput is too, and its
   * occupancy is all that it holds.
   */
  static void addTo(
      Sample sample, LinkCounters hops, NetworkSpec network, Units units, double slots) {
    addLinks(sample, hops, network.topology(), units, slots);
    List<Topology.Link> outputs = network.topology().outputs();
    add(
        sample,
        Scope.STAGE,
        hops,
        outputs.stream().mapToInt(Topology.Link::stage).toArray(),
        slots);
    add(
        sample,
        Scope.ELEMENT,
        hops,
        outputs.stream().mapToInt(link -> link.from().element()).toArray(),
        slots);
  }

  private static void addLinks(
      Sample sample, LinkCounters links, Topology topology, Units units, double slots) {
    Counted cells = MeterReadings.counted(links);
    new Counted()
        .with(Count.OFFERED, cells.all(Count.OFFERED))
        .with(Count.DROPPED, cells.all(Count.DROPPED))
        .with(
            Count.BUSY,
            units.framed()
                ? Arrays.stream(links.bytes)
                    .mapToDouble(bytes -> (double) bytes / units.cellBytes())
                    .toArray()
                : cells.all(Count.DELIVERED))
        .with(
            Count.LINE_TIME,
            topology.allLinks().mapToDouble(link -> slots * link.rate().share()).toArray())
        .with(Count.PAUSED, Arrays.stream(links.paused).asDoubleStream().toArray())
        .with(Count.SENDER_TIME, slots)
        .addTo(sample.ratios(), Scope.LINK);
  }

  private static void add(
      Sample sample, Scope scope, PortCounters hops, int[] placeOf, double slots) {
    double[] time = new double[Arrays.stream(placeOf).max().orElseThrow() + 1];
    PortCounters sums = new PortCounters(time.length);
    for (int output = 0; output < placeOf.length; output++) {
      int place = placeOf[output];
      time[place] += slots;
      sums.delivered[place] += hops.delivered[output];
      sums.delaySum[place] += hops.delaySum[output];
      sums.dropped[place] += hops.dropped[output];
      sums.backlogGrowth[place] += hops.backlogGrowth[output];
      sums.otherResidence[place] += hops.otherResidence[output];
    }
    MeterReadings.counted(sums)
        .with(Count.OUTPUT_TIME, time)
        .with(Count.BUFFER_TIME, scope == Scope.STAGE ? time : new double[] {slots})
        .addTo(sample.ratios(), scope);
  }
}
