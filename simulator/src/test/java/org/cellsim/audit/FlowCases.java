package org.cellsim.audit;

import java.util.Map;

/**
 * Flows under every transport. Flows that take turns on one line have an exact truth; for the
 * others it is a far longer run of cellsim itself.
 */
final class FlowCases {
  private FlowCases() {}

  static Case any(Dice dice) {
    return dice.chance(0.3) ? onOneLine(dice) : competing(dice);
  }

  /**
   * A line that works whenever it has a cell holds as many as a FIFO would. Flows of geometric
   * sizes each hold their mean size, whatever they have sent.
   */
  private static Case onOneLine(Dice dice) {
    double load = dice.uniform(0.05, 0.9);
    double mean = dice.scale(1.5, 100);
    int answer = dice.count(1, 100);
    // A Poisson number of such flows begins in each slot. The cells left at a slot's end follow
    // from the first two moments of their sum.
    double left = (load * (2 * mean - 1) + load * load - load) / (2 * (1 - load));
    double slots = (left + load) / load;
    return Case.of(
        "'switch':{'type':'output-buffered','ports':1},'traffic':{'type':'flows','load':%s,'size':{'type':'geometric','mean':%s},'rtt':%d}"
            .formatted(load, mean, answer),
        Run.any(dice),
        true,
        () -> Truth.exact(Map.of("completion", slots - 1 + answer, "throughput", load)));
  }

  private static Case competing(Dice dice) {
    int inputs = dice.between(2, 6);
    String transport =
        dice.pick(
            "'newreno'",
            "'dctcp'",
            "'cubic'",
            "{'type':'window','packets':" + dice.count(1, 30) + "}",
            "{'type':'dcqcn','timer':50,'notification':40,'gain':0.1,'increase':0.02}");
    String flows =
        dice.chance(0.4)
            ? "'count':" + dice.between(1, 3)
            : "'load':"
                + dice.uniform(0.1 / inputs, 0.75 / inputs)
                + ",'size':"
                + dice.pick(
                    "20",
                    "{'type':'geometric','mean':30}",
                    "{'type':'table','unit':'cells','rows':[[0,0],[10,0.7],[100,0.97],[1000,1]]}");
    String keys =
        "'link':{'rate':1e9},'switch':{'type':'output-buffered','inputs':%d,'outputs':%d,'buffer':%d%s},'traffic':{'type':'flows','packet':1,'rtt':%d,'transport':%s,%s}"
            .formatted(
                inputs,
                dice.pick(1, 1, 2),
                dice.count(20, 60),
                transport.contains("dc") ? ",'ecn':{'min':" + dice.between(3, 9) + "}" : "",
                dice.count(3, 20),
                transport,
                flows);
    Run longer =
        new Run(flows.contains("count") ? 10_000 : 50_000, Run.DEFAULT, 20, dice.seed(), 0);
    return Case.of(
        keys,
        Run.brief(dice),
        false,
        () -> CatalogCases.figuresOf(Case.of(keys, longer, false, () -> Truth.NONE).json()));
  }
}
