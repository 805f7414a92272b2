package org.cellsim.internal.model.schedulers;

import java.util.Locale;
import java.util.function.Function;
import org.cellsim.internal.format.schema.Family;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Shapes;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.spec.SwitchTraits.Arbitration;
import org.cellsim.spi.Extensions;

/** The schedulers of a switch with virtual output queues. */
public final class Schedulers {
  /** A type of scheduler. */
  public record Type(Arbitration traits, Function<ComponentSetup, VoqScheduler> scheduler) {}

  private static final Range ROUNDS = Range.whole(1, 2048);
  private static final Fields ITERATIONS =
      Fields.of(
          new Key(
              "iterations",
              ROUNDS,
              false,
              Schedulers::logOfPorts,
              "log2 of the ports, rounded up",
              "rounds of request, grant and accept"));

  private static final Fields FILL =
      Fields.of(
          Key.withDefault(
              "fill",
              Shapes.word("rotating", "in-order"),
              "rotating",
              "whether the ports that are left over are paired from an output that moves on in each slot, or from output 0"));

  private static final Fields TIES =
      Fields.of(
              Key.withDefault(
                  "ties",
                  Shapes.word("noise", "even"),
                  "noise",
                  "whether random noise on each request decides among the best matches, or each is equally likely"))
          .where(
              (keys, place) -> {
                if (keys.get("ties").asText().equals("even")
                    && Math.max(place.switchInputs(), place.switchOutputs())
                        > EvenMaximum.MOST_INPUTS) {
                  place
                      .key("ties")
                      .reject(
                          keys.get("ties"),
                          "that has to count all maximum matches, which is possible only up to  "
                              + EvenMaximum.MOST_INPUTS
                              + " ports");
                }
              });

  private static final Family<Type> BUILT_IN =
      Family.<Type>openToPlugins("scheduler")
          .with(
              "islip",
              "round-robin pointers that move when a grant of the first iteration is accepted",
              ITERATIONS,
              new Type(
                  Arbitration.EVEN,
                  setup ->
                      SmallIslip.fits(setup)
                          ? new SmallIslip(setup)
                          : new RoundRobinMatching(setup, true)))
          .with(
              "pim",
              "grants and accepts at random",
              ITERATIONS,
              new Type(Arbitration.EVEN, setup -> new RandomMatching(setup, Weight.ONE)))
          .with(
              "rrm",
              "round-robin pointers that move with every grant",
              ITERATIONS.plus(
                  Fields.of(
                      Key.withDefault(
                          "pointers",
                          Shapes.word("first-iteration", "every-iteration"),
                          "first-iteration",
                          "when they move"))),
              new Type(Arbitration.EVEN, setup -> new RoundRobinMatching(setup, false)))
          .with(
              "ilqf",
              "grants and accepts the longest queue; ties at random",
              ITERATIONS,
              new Type(Arbitration.EVEN, setup -> new RandomMatching(setup, Weight.LENGTH)))
          .with(
              "iocf",
              "grants and accepts the oldest cell; ties at random",
              ITERATIONS,
              new Type(Arbitration.EVEN, setup -> new RandomMatching(setup, Weight.AGE)))
          .with(
              "wavefront",
              "wrapped diagonals in turn; the first one rotates",
              new Type(
                  Arbitration.EVEN,
                  setup ->
                      SmallIslip.fits(setup) ? new SmallWavefront(setup) : new Wavefront(setup)))
          .with(
              "max-size",
              "a match with the most pairs",
              TIES,
              new Type(Arbitration.EVEN, setup -> maximum(setup, Weight.ONE)))
          .with(
              "max-weight",
              "a match of the greatest weight",
              Fields.of(
                      Key.withDefault(
                          "weight",
                          Shapes.word("length", "age", "ports"),
                          "length",
                          "a queue's length, its head cell's age + 1, or the cells of its two ports"))
                  .plus(TIES),
              // McKeown and others, 1999; Mekkittikul and McKeown, 1998.
              new Type(
                  Arbitration.FULL_THROUGHPUT,
                  setup ->
                      maximum(
                          setup,
                          Weight.valueOf(setup.choice().text("weight").toUpperCase(Locale.ROOT)))))
          .with(
              "serena",
              "merges the last match with one made from the arrivals; ties keep the last",
              FILL,
              // Giaccone and others, 2003.
              new Type(Arbitration.FULL_THROUGHPUT, setup -> new Serena(setup, null)))
          .with(
              "qps",
              "inputs propose in proportion to their queues, outputs accept the longest; ties at random",
              Fields.of(Key.withDefault("iterations", ROUNDS, 1, "rounds of proposals")),
              new Type(
                  Arbitration.EVEN,
                  setup -> new QueueProportional(setup, setup.choice().whole("iterations"))))
          .with(
              "qps-islip",
              "one round of qps, and then islip on the ports that are left",
              ITERATIONS,
              new Type(
                  Arbitration.EVEN,
                  setup ->
                      new Succession(
                          new QueueProportional(setup, 1), new RoundRobinMatching(setup, true))))
          .with(
              "qps-serena",
              "serena with a round of qps in place of the arrivals",
              FILL,
              // Gong and others, 2017.
              new Type(
                  Arbitration.FULL_THROUGHPUT,
                  setup -> new Serena(setup, new QueueProportional(setup, 1))))
          .with(
              "sw-qps",
              "the proposals of qps, booked into the first free slot of a sliding window",
              Fields.of(
                  Key.withDefault(
                      "window", Range.whole(1, 64), 16, "the slots that can be booked")),
              new Type(Arbitration.EVEN, SlidingWindow::new));

  private Schedulers() {}

  /** Returns the built-in schedulers and the user's. */
  public static Family<Type> family(Extensions extensions) {
    return ComponentSetup.withPlugins(
        BUILT_IN,
        extensions.schedulers(),
        Fields.of(),
        user ->
            new Type(Arbitration.UNKNOWN, setup -> new UserScheduler(setup, setup.start(user))));
  }

  private static VoqScheduler maximum(ComponentSetup setup, Weight weight) {
    return setup.choice().text("ties").equals("even")
        ? new EvenMaximum(setup, weight)
        : new MaxWeight(setup, weight);
  }

  private static int logOfPorts(Place place) {
    return 32
        - Integer.numberOfLeadingZeros(
            Math.max(2, Math.max(place.switchInputs(), place.switchOutputs())) - 1);
  }
}
