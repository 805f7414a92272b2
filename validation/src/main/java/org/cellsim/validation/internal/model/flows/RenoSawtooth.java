package org.cellsim.validation.internal.model.flows;

import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/**
 * The window grows by a packet in each round trip until the pipe and the buffer are full, and is
 * then halved. Below the pipe the output idles.
 */
public final class RenoSawtooth implements Model {
  @Override
  public About about() {
    return new About(
        "reno-sawtooth",
        Kind.APPROXIMATION,
        "one endless NewReno flow into a finite buffer",
        "Lakshman and Madhow, 1997",
        Family.OUTPUT_BUFFERED);
  }

  @Override
  public Answer solve(Subject subject) {
    Bottleneck link = Bottleneck.of(subject, "newreno");
    Unmet.unless(
        link.endless() == 1
            && link.rate() < 1
            && !link.fabric().infinite()
            && !link.fabric().marks(),
        "one flow into a slower output, whose finite buffer marks nothing");
    double pipe = link.pipe();
    double top = pipe + link.fabric().buffer();
    double low = Math.min(pipe, top / 2);
    double idle = (pipe - low) * (pipe - low) / 2;
    double sent = (top * top - low * low) / 2;
    return new Answer().metric("throughput", link.rate() * sent / (sent + idle));
  }
}
