package org.cellsim.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.cellsim.Runs;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.error.InputException;
import org.cellsim.internal.Internals;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.result.Results;

/** Whatever becomes of a file, the outcome is a result or a clear error. */
class MutationsTest {
  private static final List<String> SCENARIOS =
      List.of(
          "{switch: {type: 'shared-buffer', ports: 3, buffer: 6, policy: {type: 'static-threshold', min: 1, max: 4}}, traffic: {type: 'on-off', meanOn: 3, load: 0.4, period: 2, pattern: {type: 'hot-spot', output: 1, share: 0.5}}, sweep: {'switch.buffer': {from: 4, to: 8, step: 2}}, plot: {x: 'switch.buffer', y: ['loss', 'outputs[1].loss']}}",
          "{switch: {type: 'voq', inputs: 2, outputs: 2, speedup: 1.5, scheduler: {type: 'pim', iterations: 2}}, traffic: [{type: 'cbr', period: 4, train: 2, phase: [1], inputs: [0]}, {type: 'poisson', load: 0.3, inputs: [1], pattern: {type: 'matrix', rows: [[1, 0], [0, 1]]}}], events: [{at: 9, stop: 1, set: {'traffic[1].load': 0.2}}]}",
          "{switch: {type: 'input-buffered', inputs: 3, outputs: 1, window: 2, buffer: 4}, traffic: {type: 'bernoulli', load: 0.2}, line: {hops: 2, through: 1}, cases: [{label: 'a', set: {'switch.timing': 'arrivals-first'}}], expect: [{metric: 'loss', value: 0.1, where: {label: 'a'}}]}",
          "{queue: {interarrival: {type: 'uniform', min: 1, max: 3}, service: {type: 'erlang', mean: 1, k: 2}, capacity: 4}}",
          "{route: {links: [{rate: 90, propagation: 1, cross: {load: 0.2, packet: 9}}], message: 50, packet: 9, header: 1, interarrival: {type: 'lognormal', mean: 4, cv: 1}}}");

  private static final List<String> TOKENS =
      List.of(
          "0",
          "1",
          "-1",
          "2",
          "0.5",
          "7",
          "1e3",
          "1e-9",
          "1e30",
          "null",
          "true",
          "''",
          "'infinite'",
          "'auto'",
          "'saturated'",
          "'random'",
          "[]",
          "{}",
          "[0]",
          "[[1]]",
          "{type: 3}",
          ",",
          "}",
          "]",
          "\"",
          "\n",
          "");

  private static String mutate(String text, long seed, List<String> pool) {
    SplittableRandom random = new SplittableRandom(seed);
    List<java.util.regex.MatchResult> tokens =
        java.util.regex.Pattern.compile("'[^']*'|[\\w.]+|[^ ]")
            .matcher(text)
            .results()
            .filter(token -> random.nextInt(6) == 0 || token.group().matches("[\\d'].*"))
            .toList();
    java.util.regex.MatchResult token = tokens.get(random.nextInt(tokens.size()));
    String other =
        random.nextInt(4) == 0
            ? tokens.get(random.nextInt(tokens.size())).group()
            : pool.get(random.nextInt(pool.size()));
    return text.substring(0, token.start()) + other + text.substring(token.end());
  }

  private static void assertResultOrClearError(String json, String place) {
    try {
      Scenario scenario = Scenario.parse(json);
      String length =
          Internals.study(scenario).points().get(0).system() instanceof SlottedSpec
              ? "run.slots"
              : "run.duration";
      Results results =
          new Simulation()
              .threads(1)
              .run(
                  scenario
                      .point(0)
                      .with(
                          Map.of(
                              length,
                              40,
                              "run.warmup",
                              5,
                              "run.replications",
                              2,
                              "run.precision",
                              1,
                              "run.target",
                              "throughput",
                              "run.maxSeconds",
                              0.05)));
      assertThat(Runs.points(results).at("/0/counts/offered").isIntegralNumber()).as(json).isTrue();
    } catch (InputException e) {
      assertThat(e.problems())
          .as(json)
          .allMatch(problem -> problem.matches(place + ".*: .+") && !problem.contains("Exception"));
    }
  }

  @Property(seed = "21", tries = 1500)
  void mutatedScenarios(@ForAll long seed) {
    assertResultOrClearError(
        mutate(SCENARIOS.get(Math.floorMod(seed, SCENARIOS.size())), seed, TOKENS), "scenario");
  }

  @Property(seed = "23", tries = 300)
  void mutatedFlowFiles(@ForAll long seed) throws IOException {
    List<String> files =
        List.of(
            "2\n0 1 3 100 3000 0.000001\n1 0 3 100 4500 0.000002\n",
            "Nodes 2\nConnections 2\nTriggers 1\n0->1 id 1 start 0 size 3000 send_done_trigger 1\n1->0 id 2 trigger 1 size 1500\ntrigger id 1 oneshot\n",
            "id,from,to,size,start,after\na,0,1,3000,0,\nb,1,0,1500,2,a\n");
    Path file = Files.createTempFile("flows", ".txt");
    try {
      Files.writeString(file, mutate(files.get(Math.floorMod(seed, files.size())), seed, TOKENS));
      assertResultOrClearError(
          "{link: {rate: 1e10, cell: 1500}, switch: {type: 'voq', ports: 2}, traffic: {type: 'flows', rtt: 5, file: "
              + Runs.quoted(file)
              + "}}",
          "flows.*txt, line \\d+");
    } finally {
      Files.delete(file);
    }
  }

  @Property(seed = "22", tries = 300)
  void mutatedTraces(@ForAll long seed) throws IOException {
    Path file = Files.createTempFile("trace", ".csv");
    try {
      Files.writeString(
          file, mutate("slot,input,output\n0,0,1\n0,1,1\n3,1,0\n7,0,0\n", seed, TOKENS));
      assertResultOrClearError(
          "{switch: {type: 'voq', ports: 2}, traffic: " + Runs.traceOf(file) + "}",
          "trace.*csv, line \\d+");
    } finally {
      Files.delete(file);
    }
  }
}
