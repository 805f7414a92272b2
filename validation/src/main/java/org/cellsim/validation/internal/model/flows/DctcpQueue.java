package org.cellsim.validation.internal.model.flows;

import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/**
 * N flows in step raise the queue to K + N, and their cut lowers it by half the root of 2 N (pipe +
 * K).
 */
public final class DctcpQueue implements Model {
  @Override
  public About about() {
    return new About(
        "dctcp-queue",
        Kind.APPROXIMATION,
        "the queue of endless DCTCP flows in step",
        "Alizadeh and others, 2010",
        Family.OUTPUT_BUFFERED);
  }

  @Override
  public Answer solve(Subject subject) {
    Bottleneck link = Bottleneck.of(subject, "dctcp");
    Unmet.unless(
        link.fabric().marks() && !link.fabric().marksByChance(), "marks from one threshold");
    double flows = link.endless();
    double top = link.fabric().settings().choice("ecn").number("min") + flows;
    double swing = Math.sqrt(2 * flows * (link.pipe() + top - flows)) / 2;
    Unmet.unless(
        link.inputs() > link.rate()
            && swing < top
            && top < link.fabric().buffer()
            && 3 * flows < link.pipe() + top,
        "windows of several packets, and a queue that is neither empty nor full");
    return new Answer().metric("occupancy", top - swing / 2).metric("throughput", link.rate());
  }
}
