package org.cellsim.audit;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.function.Supplier;

/**
 * A generated scenario.
 *
 * @param trace the text of {@link Model#TRACE_FILE}, or "" if there is no trace
 * @param stable whether no queue can grow without bound
 * @param truth works out the right values, which may take a while
 */
record Case(String json, String trace, boolean stable, Supplier<Truth> truth) {
  static Case of(String keys, Run run, boolean stable, Supplier<Truth> truth) {
    return new Case(
        ("{" + keys + ",'run':" + run.json() + "}").replace('\'', '"'), "", stable, truth);
  }

  static Case of(Model model, Run run, boolean stable, Supplier<Truth> truth) {
    String trace = model.trace().isEmpty() ? "" : model.traceCsv();
    return new Case(of(model.json(), run, stable, truth).json(), trace, stable, truth);
  }

  /**
   * Returns it with no length, warm-up or number of replications. With events or a trace, the
   * window stays.
   */
  Case withDefaultLengths() {
    ObjectNode scenario = CatalogCases.start(json.substring(1, json.length() - 1));
    boolean window = scenario.has("events") || !trace.isEmpty();
    scenario
        .withObjectProperty("run")
        .remove(
            window
                ? List.of("replications")
                : List.of("replications", "slots", "duration", "warmup"));
    return new Case(scenario.toString(), trace, stable, truth);
  }
}
