package org.cellsim.audit;

/** Multicast, policers and shapers, whose truth comes from {@link NaiveMulticast}. */
final class HostRuleCases {
  private HostRuleCases() {}

  static Case any(Dice dice) {
    int ports = dice.between(2, 6);
    int fanout = dice.between(1, ports);
    double load = dice.uniform(0.1, 0.95) / fanout;
    String action = dice.pick("", "drop", "shape");
    NaiveMulticast.Keys keys =
        new NaiveMulticast.Keys(
            dice.pick("output-buffered", "shared-buffer", "input-buffered"),
            ports,
            dice.count(2, 30),
            load,
            dice.chance(0.5) ? 0 : dice.scale(2, 20),
            fanout,
            action,
            Math.min(
                1, load * (action.equals("shape") ? dice.uniform(1.15, 2) : dice.uniform(0.7, 2))),
            dice.count(1, 20));
    long seed = dice.seed();
    return Case.of(
        keys.json(), Run.brief(dice), true, () -> new NaiveMulticast(keys, seed).truth());
  }
}
