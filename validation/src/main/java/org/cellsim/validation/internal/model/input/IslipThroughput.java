package org.cellsim.validation.internal.model.input;

import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Traffic;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** iSLIP's pointers fall out of step under uniform traffic, and it then carries all of it. */
public final class IslipThroughput implements Model {
  @Override
  public About about() {
    return new About(
        "islip-throughput",
        Kind.EXACT,
        "iSLIP carries any uniform Bernoulli load below 1",
        "a known property of iSLIP",
        Family.VOQ);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.slotted();
    SwitchSpec fabric = spec.fabric();
    Unmet.unless(fabric.settings().choice("scheduler").is("islip"), "the islip scheduler");
    Unmet.unless(fabric.infinite(), "an infinite buffer");
    Unmet.unless(fabric.inputs() == fabric.outputs(), "as many inputs as outputs");
    Traffic.requireBernoulli(spec);
    Traffic.requireUniform(spec);
    double load = Traffic.everywhere(spec).load();
    Unmet.unless(load < 1, "a load below 1");
    return new Answer().metric("throughput", load);
  }
}
