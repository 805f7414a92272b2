package org.cellsim.validation.internal.model.output;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.validation.internal.math.Laws;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Batch;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Traffic;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** The cells that a concentrator turns away. */
public final class Knockout implements Model {
  @Override
  public About about() {
    return new About(
        "knockout",
        Kind.EXACT,
        "loss in a concentrator that passes L cells a slot to an infinite buffer",
        "the Knockout switch",
        Family.OUTPUT_BUFFERED);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.slotted();
    int passed = spec.fabric().concentrator();
    Unmet.unless(passed != SwitchSpec.INFINITE, "a concentrator");
    Unmet.unless(spec.fabric().infinite(), "an infinite buffer");
    Traffic.requireMemoryless(spec);
    List<Batch> batches = Traffic.perOutput(spec);
    Map<Batch, Double> excess = new HashMap<>();
    double[] lost =
        batches.stream()
            .mapToDouble(
                batch ->
                    excess.computeIfAbsent(batch, key -> Laws.at(Laws.excess(key.law()), passed)))
            .toArray();
    Answer answer = new Answer().metric("loss", Laws.sum(lost) / Traffic.total(spec).mean());
    for (int output = 0; output < lost.length; output++) {
      answer.output(output, "loss", lost[output] / batches.get(output).mean());
    }
    return answer;
  }
}
