package org.cellsim.validation.internal.model.network;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cellsim.internal.spec.Arrangement;
import org.cellsim.internal.spec.Banyan;
import org.cellsim.internal.spec.FatTree;
import org.cellsim.internal.spec.LeafSpine;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.PathRule;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Batch;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Fifo;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Port;
import org.cellsim.validation.internal.model.Ports;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Traffic;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** The queues of a network's first stage, which see nothing but the sources. */
public final class FirstStage implements Model {
  @Override
  public About about() {
    return new About(
        "first-stage",
        Kind.EXACT,
        "the first stage of a network of output buffers, as a single switch",
        Sources.DERIVED,
        Family.NETWORK);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.sharingInputs();
    SwitchSpec fabric = spec.fabric();
    Paths.requireOutputFifos(fabric);
    Traffic.requireMemoryless(spec);
    Unmet.unless(fabric.inputs() <= 1024, "at most 1,024 hosts");
    List<Port> ports = Ports.solve(batches(spec), batch -> Fifo.of(fabric).solve(batch.law()));
    Unmet.unless(
        Ports.sum(ports, Port::offered) > 0, "cells that leave their first element upwards");
    Answer answer =
        new Answer().stage(0, "throughput", Ports.sum(ports, Port::carried) / ports.size());
    if (!fabric.infinite()) {
      answer.stage(0, "loss", Ports.sum(ports, Port::lost) / Ports.sum(ports, Port::offered));
    }
    return spec.has("saturated")
        ? answer
        : answer
            .stage(0, "delay", Ports.meanDelay(ports))
            .stage(0, "occupancy", Ports.sum(ports, Port::held) / ports.size());
  }

  /** Returns the batch for each output of the stage. */
  private static List<Batch> batches(SlottedSpec spec) {
    NetworkSpec network = Paths.network(spec);
    int hosts = spec.fabric().inputs();
    Arrangement arrangement = network.arrangement();
    // The hosts that share a first element, and its outputs that lead on.
    int group =
        arrangement instanceof Banyan banyan
            ? banyan.radix()
            : arrangement instanceof LeafSpine tree
                ? tree.perLeaf()
                : ((FatTree) arrangement).k() / 2;
    int links = arrangement instanceof LeafSpine tree ? tree.spines() : group;
    int elements = hosts / group;
    return IntStream.range(0, elements * links)
        .mapToObj(
            output -> {
              int element = output / links;
              int link = output % links;
              IntToDoubleFunction uses =
                  arrangement instanceof Banyan
                      ? end -> end / elements == link ? 1 : 0
                      : end ->
                          end / group == element
                              ? 0
                              : network.rule() == PathRule.BY_DESTINATION
                                  ? (end % links == link ? 1 : 0)
                                  : 1.0 / links;
              return Traffic.part(
                  spec,
                  input ->
                      (arrangement instanceof Banyan ? input % elements : input / group) == element,
                  shares ->
                      IntStream.range(0, hosts)
                          .mapToDouble(end -> shares[end] * uses.applyAsDouble(end))
                          .sum());
            })
        .toList();
  }
}
