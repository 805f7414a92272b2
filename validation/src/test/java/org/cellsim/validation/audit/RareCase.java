package org.cellsim.validation.audit;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cellsim.Scenario;

/**
 * A generated scenario whose target is a loss between 1e-20 and 1e-6.
 *
 * @param system makes the scenario from the keys of its run
 * @param truths the exact figures, by path
 */
record RareCase(
    int number, UnaryOperator<String> system, String target, Map<String, Double> truths) {
  private static final List<String> POLICIES =
      List.of(
          "separate",
          "complete-sharing",
          "hspo",
          "longest-queue-drop",
          "dynamic-threshold",
          "static-threshold");
  private static final List<String> TIMINGS =
      List.of("same-slot", "arrivals-first", "departures-first");

  /** The number alone decides the case. Its policy and kind of traffic take turns. */
  static RareCase of(int number) {
    SplittableRandom random = new SplittableRandom(number);
    boolean multiplexer = number % 3 == 0;
    String policy = multiplexer ? "separate" : POLICIES.get(number / 3 % POLICIES.size());
    int kind = (number / 18 + number) % 4;
    while (true) {
      SmallSwitch system = draw(random, multiplexer ? 1 : 2 + random.nextInt(2), policy, kind);
      String target =
          multiplexer || random.nextBoolean()
              ? "loss"
              : "outputs[" + random.nextInt(system.outputs()) + "].loss";
      double wanted = Math.pow(10, -random.nextDouble(6, 19));
      RareCase deepest = null;
      for (int buffer = 3 + random.nextInt(3); ; buffer += 1 + buffer / 3) {
        SmallSwitch sized = system.withBuffer(buffer);
        Map<String, Double> truths = buffer > 1500 ? Map.of() : SwitchChain.solve(sized);
        double loss = truths.getOrDefault(target, 0.0);
        deepest =
            loss >= 1e-20 && loss <= 1e-6
                ? new RareCase(number, sized::json, target, truths)
                : deepest;
        if (loss < wanted) {
          break;
        }
      }
      if (deepest != null) {
        return deepest;
      }
    }
  }

  /** In turns, the loss is on the inner link, behind it, and spread over both stages. */
  static RareCase ofNetwork(int number) {
    SplittableRandom random = new SplittableRandom(number);
    while (true) {
      double load = logUniform(random, 0.3, 0.85);
      double through = load * random.nextDouble(0.55, 0.9);
      boolean bursty = random.nextInt(3) == 0;
      double meanOn = bursty ? logUniform(random, 1.5, 4) : 0;
      int near = 2 + random.nextInt(4);
      int far = 1 + random.nextInt(3);
      Tandem tandem =
          new Tandem(
              new Tandem.Stage(0, near, Math.ceil(1e4 * through * (bursty ? 0.7 : 1) / near) / 1e4),
              new Tandem.Stage(0, far, Math.ceil(1e4 * (load - through) / far) / 1e4),
              meanOn,
              Math.ceil(meanOn / (0.3 * through)),
              TIMINGS.get(random.nextInt(3)),
              1 + random.nextInt(3));
      double wanted = Math.pow(10, -random.nextDouble(7, 14));
      String inner = "links[" + tandem.innerLink() + "].loss";
      Tandem sized =
          sized(
              tandem,
              inner,
              wanted * (number % 3 == 1 ? 1e-3 : 1),
              wanted * (number % 3 == 0 ? 1e-3 : 1));
      Map<String, Double> truths = sized.solve();
      if (!truths.isEmpty()) {
        return new RareCase(number, sized::json, number % 6 == 0 ? inner : "loss", truths);
      }
    }
  }

  /** Raises the two buffers until their losses are as low as wanted, or the chain is too large. */
  private static Tandem sized(Tandem tandem, String inner, double ofFirst, double ofSecond) {
    Tandem sized = tandem.withBuffers(3, 3);
    while (true) {
      Map<String, Double> truths = sized.solve();
      int first = sized.first().buffer();
      int second = sized.second().buffer();
      if (truths.getOrDefault(inner, 0.0) > ofFirst) {
        sized = sized.withBuffers(first + 1 + first / 12, second);
      } else if (truths.getOrDefault("stages[1].loss", 0.0) > ofSecond) {
        sized = sized.withBuffers(first, second + 1 + second / 12);
      } else {
        return sized;
      }
    }
  }

  private static double logUniform(SplittableRandom random, double low, double high) {
    return new BigDecimal(low * Math.pow(high / low, random.nextDouble()))
        .round(new MathContext(3))
        .doubleValue();
  }

  /** The kinds are: equal inputs, unequal ones, some of them bursty, and some seldom active. */
  private static SmallSwitch draw(SplittableRandom random, int outputs, String policy, int kind) {
    double hot =
        outputs == 1 ? 1 : random.nextInt(3) == 0 ? 1.0 / outputs : logUniform(random, 0.5, 0.9);
    double[] shares =
        IntStream.range(0, outputs)
            .mapToDouble(output -> output == 0 ? hot : (1 - hot) / (outputs - 1))
            .toArray();
    int inputs = outputs == 1 ? 2 + random.nextInt(7) : 2 + random.nextInt(3);
    double each =
        (random.nextInt(4) == 0 ? logUniform(random, 0.01, 0.3) : logUniform(random, 0.3, 0.92))
            / hot
            / inputs;
    List<SmallSwitch.Burster> bursters = new ArrayList<>();
    for (int left = kind < 2 ? 0 : 1 + random.nextInt(outputs == 1 ? 3 : outputs == 2 ? 2 : 1);
        left > 0;
        left--) {
      boolean seldom = kind == 3 && (left == 1 || random.nextBoolean());
      if (!bursters.isEmpty() && random.nextInt(3) == 0) {
        bursters.add(bursters.get(0));
        continue;
      }
      double meanOn = logUniform(random, 2, seldom ? 300 : 12);
      bursters.add(
          new SmallSwitch.Burster(
              meanOn,
              seldom ? logUniform(random, 1e4, 1e12) : Math.ceil(meanOn / Math.min(0.5, each))));
    }
    int steady = Math.max(1, inputs - (kind == 2 ? bursters.size() : 0));
    double[] loads =
        DoubleStream.generate(
                () ->
                    Math.min(
                        0.95,
                        kind == 1
                            ? logUniform(random, each / 4, 1.4 * each)
                            : Math.ceil(1e4 * each) / 1e4))
            .limit(steady)
            .toArray();
    double setting =
        policy.equals("static-threshold")
            ? logUniform(random, 0.4, 0.9)
            : logUniform(random, 0.5, 4);
    return new SmallSwitch(
        0,
        policy,
        setting,
        TIMINGS.get(random.nextInt(3)),
        shares,
        loads,
        outputs == 1 && random.nextInt(4) == 0,
        bursters);
  }

  Scenario scenario(double maxSeconds) {
    return Scenario.parse(json(maxSeconds));
  }

  String json(double maxSeconds) {
    return system.apply(
        "method: 'rare-event', target: '"
            + target
            + "', seed: "
            + number
            + ", maxSeconds: "
            + maxSeconds);
  }
}
