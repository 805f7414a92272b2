package org.cellsim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cellsim.error.InputException;
import org.cellsim.error.SimulationException;
import org.cellsim.internal.model.copy.StateCopier;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Results;
import org.cellsim.spi.BufferPolicy;
import org.cellsim.spi.BufferState;
import org.cellsim.spi.Extensions;
import org.cellsim.spi.Match;
import org.cellsim.spi.Requests;
import org.cellsim.spi.Scheduler;
import org.cellsim.spi.Setup;
import org.cellsim.spi.Source;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class ExtensionsTest {
  private static final String VOQ =
      "{switch: {type: 'voq', ports: 3, buffer: 5, scheduler: %s}, traffic: {type: 'bernoulli', load: 0.6}, run: {%s}}";

  /**
   * Serves the inputs in a rotating order, which it keeps in objects of every kind that can be
   * copied.
   */
  static final class Rotating implements Scheduler {
    static final class Turn {
      int input;

      Turn(int input) {
        this.input = input;
      }
    }

    private final Deque<Turn> order = new ArrayDeque<>();
    private Map<Integer, int[]> pointers = new HashMap<>();
    private int step;

    @Override
    public Map<String, Double> parameters() {
      return Map.of("step", 1.0);
    }

    @Override
    public void start(Setup setup) {
      step = (int) setup.parameter("step");
      IntStream.range(0, setup.inputs()).forEach(input -> order.add(new Turn(input)));
    }

    @Override
    public void schedule(Requests requests, Match match) {
      for (Turn turn : order) {
        int[] pointer = pointers.computeIfAbsent(turn.input, input -> new int[1]);
        pointer[0] += step;
        IntStream.range(0, requests.outputs())
            .map(at -> (at + pointer[0]) % requests.outputs())
            .filter(output -> match.outputFree(output) && requests.length(turn.input, output) > 0)
            .findFirst()
            .ifPresent(output -> match.add(turn.input, output));
      }
      order.add(order.remove());
      pointers = new HashMap<>(pointers);
    }
  }

  private static Results run(Extensions extensions, String json, Object... values) {
    return new Simulation().run(Scenario.parse(String.format(json, values), extensions));
  }

  @Test
  @Tag("slow")
  void aSchedulerGetsParametersAndTheRareEventMethod() {
    Extensions mine = Extensions.none().withScheduler("rotating", Rotating::new);
    Estimate plain =
        run(mine, VOQ, "{type: 'rotating', step: 2}", "slots: 200000, replications: 20, seed: 3")
            .points()
            .get(0)
            .metric("loss");
    Estimate rare =
        run(mine, VOQ, "{type: 'rotating', step: 2}", "method: 'rare-event', maxSeconds: 1e6")
            .points()
            .get(0)
            .metric("loss");
    assertThat(plain.mean()).isPositive();
    assertThat(Math.abs(rare.mean() - plain.mean()))
        .isLessThan(3.9 * Math.hypot(rare.standardError(), plain.standardError()));
    assertThatThrownBy(() -> run(mine, VOQ, "{type: 'rotating', stp: 2}", ""))
        .hasMessageContaining("did you mean \"step\"");
  }

  @Test
  void aCopyOfASchedulerSharesNothingWithIt() {
    Rotating original = new Rotating();
    original.order.add(new Rotating.Turn(4));
    original.pointers.put(1, new int[] {7});
    Rotating copy = new Rotating();
    new StateCopier(original, copy).copy();
    original.order.getFirst().input = 0;
    original.pointers.get(1)[0] = 0;
    assertThat(copy.order.getFirst().input).isEqualTo(4);
    assertThat(copy.pointers.get(1)).containsExactly(7);
  }

  static final class Tangled {
    record Box(int[] inside) {}

    final List<int[]> fixed = List.of(new int[1]);
    final int[] off = {0};
    final int[] on = {1};
    int[] current = off;
    Box box = new Box(new int[1]);
    List<int[]> replaced = List.of(new int[1]);
  }

  @Test
  void aCopyLooksInsideImmutableHoldersAndKeepsWhatAFieldPointsTo() {
    Tangled original = new Tangled();
    Tangled copy = new Tangled();
    StateCopier copier = new StateCopier(original, copy);
    List<int[]> cells =
        List.of(original.fixed.get(0), original.box.inside(), original.replaced.get(0));
    cells.forEach(cell -> cell[0] = 7);
    original.current = original.on;
    copier.copy();
    cells.forEach(cell -> cell[0] = 0);
    assertThat(List.of(copy.fixed.get(0)[0], copy.box.inside()[0], copy.replaced.get(0)[0]))
        .containsOnly(7);
    assertThat(copy.current).isSameAs(copy.on);
    assertThat(copy.off).containsExactly(0);
  }

  @Test
  void anIllegalMatchIsAClearError() {
    Scheduler greedy =
        (requests, match) ->
            IntStream.range(0, 3)
                .filter(input -> requests.length(input, 0) > 0)
                .forEach(input -> match.add(input, 0));
    assertThatThrownBy(
            () -> run(Extensions.none().withScheduler("greedy", () -> greedy), VOQ, "'greedy'", ""))
        .isInstanceOf(SimulationException.class)
        .hasMessageContainingAll(
            "scheduler greedy made an illegal match in slot", "output is already matched");
  }

  @Test
  void aFailureInsideAReplicationReachesTheCaller() {
    Source failing =
        (slot, port) -> {
          if (slot == 50_000) {
            throw new ArithmeticException("boom");
          }
        };
    assertThatThrownBy(
            () ->
                run(
                    Extensions.none().withSource("failing", () -> failing),
                    "{switch: {type: 'unbuffered', ports: 2}, traffic: 'failing', run: {warmup: 0}}"))
        .isInstanceOf(SimulationException.class)
        .hasMessageContainingAll("replication", "boom")
        .hasRootCauseInstanceOf(ArithmeticException.class);
  }

  @Test
  void aPolicyAndASourceAreOneLambdaEach() {
    Extensions mine =
        Extensions.none()
            .withPolicy(
                "no-odd",
                () -> (output, buffer) -> output % 2 == 1 ? BufferPolicy.DROP : BufferPolicy.ADMIT)
            .withSource("straight", () -> (slot, port) -> port.send(port.input()));
    PointResult point =
        run(
                mine,
                "{switch: {type: 'shared-buffer', ports: 4, buffer: 9, policy: 'no-odd', timing: 'departures-first'}, traffic: 'straight', run: {slots: 100}}")
            .points()
            .get(0);
    assertThat(point.outputs())
        .extracting(output -> output.metric("loss").mean())
        .containsExactly(0.0, 1.0, 0.0, 1.0);
  }

  @Test
  void aScenarioAloneNeverLoadsCode() {
    assertThatThrownBy(() -> run(Extensions.none(), VOQ, "'" + Rotating.class.getName() + "'", ""))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("no such scheduler", "add --plugin");
  }

  /** Sends in every fourth slot, and would miss its turn if a slot were left out. */
  static final class Metronome implements Source {
    private long next;

    @Override
    public void emit(long slot, Port port) {
      if (slot == next) {
        port.send();
        next += 4;
      }
    }
  }

  @Test
  void aSourceSeesEverySlotFromTheFirst() {
    Extensions mine = Extensions.none().withSource("metronome", Metronome::new);
    String fabric =
        "{switch: {type: 'output-buffered', ports: 1}, run: {slots: 4000, replications: 2}, traffic: %s}";
    assertThat(run(mine, fabric, "'metronome'").points().get(0).metric("throughput").mean())
        .isEqualTo(0.25);
    assertThat(
            run(
                    mine,
                    fabric,
                    "{type: 'bernoulli', load: 0}, events: [{at: 2000, set: {traffic: 'metronome'}}]")
                .points()
                .get(0)
                .metric("throughput")
                .mean())
        .isEqualTo(0.125);
  }

  @Test
  void aPlainRunCopiesNothing() {
    Extensions mine =
        Extensions.none()
            .withPolicy(
                "closed",
                () -> {
                  StringJoiner closedToReflection = new StringJoiner(",");
                  return (output, buffer) ->
                      closedToReflection.length() == 0 ? BufferPolicy.ADMIT : BufferPolicy.DROP;
                });
    Runs.assertCovers(
        run(
                mine,
                "{switch: {type: 'shared-buffer', inputs: 6, outputs: 1, buffer: 1, policy: 'closed'}, traffic: {type: 'cbr', period: 6}, run: {slots: 1200, replications: 30}}")
            .points()
            .get(0)
            .metric("loss"),
        0.1319015775);
  }

  @Test
  void aPolicyCanDropOnAnInfiniteBufferSoItsLossMustBeSeen() {
    Extensions mine =
        Extensions.none()
            .withPolicy(
                "cap",
                () ->
                    (output, buffer) ->
                        buffer.length(output) < 12 ? BufferPolicy.ADMIT : BufferPolicy.DROP);
    PointResult point =
        run(
                mine,
                "{switch: {type: 'shared-buffer', inputs: 2, outputs: 1, policy: 'cap'}, traffic: {type: 'bernoulli', load: 0.4}, run: {slots: 1000, precision: 0.5, target: 'loss', maxSeconds: 1e6}}")
            .points()
            .get(0);
    assertThat(point.counts().dropped()).isPositive();
    assertThat(point.metric("loss").relativeHalfWidth()).isLessThanOrEqualTo(0.5);
  }

  @Test
  void aSourceWithALongPeriodIsNotAlwaysCutAtTheSamePlace() {
    Extensions mine =
        Extensions.none()
            .withSource(
                "shifts",
                () ->
                    (slot, port) -> {
                      if (slot % 30_000 < 10_000) {
                        port.send();
                      }
                    });
    Runs.assertCovers(
        run(
                mine,
                "{switch: {type: 'output-buffered', inputs: 2, outputs: 1}, traffic: [{type: 'shifts', inputs: [0]}, {type: 'bernoulli', load: 0.001, inputs: [1]}], run: {slots: 1e5}}")
            .points()
            .get(0)
            .metric("throughput"),
        1 / 3.0 + 0.001);
  }

  /** Keeps the lowest class out of the second half of the buffer. */
  static final class HalfForTheLowest implements BufferPolicy {
    @Override
    public int decide(int output, BufferState buffer) {
      return buffer.arrivingClass() == buffer.classes() - 1
              && 2 * buffer.free() <= buffer.capacity()
          ? DROP
          : ADMIT;
    }
  }

  @Test
  void aPolicySeesClassesAndMayHaveTheNameOfALaterBuiltInOne() {
    String json =
        "{switch: {type: 'shared-buffer', ports: 2, buffer: 8, policy: %s}, traffic: {type: 'bernoulli', load: 0.9, classes: [0.5, 0.5]}, run: {slots: 5000, warmup: 100}}";
    Function<Results, List<Double>> losses =
        results ->
            results.points().get(0).classes().stream()
                .map(each -> each.metric("loss").mean())
                .toList();
    assertThat(
            losses.apply(
                run(Extensions.none().withPolicy("red", HalfForTheLowest::new), json, "'red'")))
        .isEqualTo(
            losses.apply(run(Extensions.none(), json, "{type: 'partial-sharing', limits: [8, 4]}")))
        .doesNotHaveDuplicates();
  }

  @Test
  void aSchedulerThatKnowsNoClassesServesThemByPriority() {
    PointResult result =
        run(
                Extensions.none().withScheduler("rotating", Rotating::new),
                "{switch: {type: 'voq', ports: 3, scheduler: 'rotating', service: 'strict-priority'}, traffic: {type: 'bernoulli', load: 0.6, classes: [0.5, 0.5]}, run: {slots: 5000}}")
            .points()
            .get(0);
    assertThat(result.metric("classes[0].delay").high())
        .isLessThan(result.metric("classes[1].delay").low());
  }
}
