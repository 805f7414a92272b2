package org.cellsim.validation.internal.model.shared;

import java.util.List;
import java.util.stream.IntStream;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Port;
import org.cellsim.validation.internal.model.Ports;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** Little's law on the exact chain, which charges delivered cells the time of pushed-out ones. */
public final class PushOutDelay implements Model {
  @Override
  public About about() {
    return new About(
        "push-out-delay",
        Kind.APPROXIMATION,
        "delay under push-out, by Little's law on the exact shared chain",
        Sources.ZHANG_SUN + ", equation 21",
        Family.SHARED_BUFFER);
  }

  @Override
  public Answer solve(Subject subject) {
    SwitchSpec fabric = subject.slotted().fabric();
    int[] victims =
        IntStream.range(0, fabric.outputs())
            .filter(k -> SharedState.pushesOut(fabric, k))
            .toArray();
    Unmet.unless(victims.length > 0, "a policy that pushes cells out");
    List<Port> ports = SharedState.of(subject).ports();
    Answer answer = new Answer().metric("delay", Ports.meanDelay(ports));
    for (int output : victims) {
      answer.output(output, "delay", ports.get(output).delay());
    }
    return answer.note("too high by the time that pushed-out cells were held");
  }
}
