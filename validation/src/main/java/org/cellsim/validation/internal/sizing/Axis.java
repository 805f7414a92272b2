package org.cellsim.validation.internal.sizing;

import org.cellsim.Scenario;
import org.cellsim.error.InputException;

/** The path that a search varies, and the scenarios along it. */
public record Axis(Scenario scenario, String path, Axis.Type type) {
  /** What is varied. */
  public enum Type {
    BUFFER("smallest", 1 << 20),
    SOURCES("largest", 1 << 16),
    LOAD("highest", 1 << 10);

    final String best;
    final double most;

    Type(String best, double most) {
      this.best = best;
      this.most = most;
    }
  }

  public static Axis of(Scenario scenario, String path) {
    int points = scenario.study().points().size();
    if (points != 1) {
      throw new InputException(
          "the scenario has " + points + " points, but dimensioning takes one");
    }
    Type type =
        switch (path) {
          case "switch.buffer", "queue.capacity" -> Type.BUFFER;
          case "switch.inputs", "switch.ports" -> Type.SOURCES;
          default -> {
            if (!path.endsWith(".load")) {
              throw new InputException(
                  path
                      + " cannot be varied; these can: switch.buffer, queue.capacity,"
                      + " switch.inputs, switch.ports, and a load such as traffic.load");
            }
            yield Type.LOAD;
          }
        };
    // Without its sweep, which would override the varied value.
    return new Axis(scenario.point(0), path, type);
  }

  boolean whole() {
    return type != Type.LOAD;
  }

  /** Throws the scenario's own error if it cannot take this value. */
  Scenario at(double value) {
    return whole() ? scenario.with(path, (int) value) : scenario.with(path, value);
  }

  /** Returns the load that the scenario has now, which shows the scale of the answer. */
  double currentLoad() {
    String pointer = "/" + path.replace("]", "").replace('[', '/').replace('.', '/');
    double load = scenario.study().points().get(0).resolved().at(pointer).asDouble();
    return load > 0 ? load : 0.5;
  }
}
