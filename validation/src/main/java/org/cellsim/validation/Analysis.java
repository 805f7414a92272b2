package org.cellsim.validation;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellsim.Scenario;
import org.cellsim.internal.Internals;
import org.cellsim.validation.internal.catalog.ModelCatalog;
import org.cellsim.validation.internal.check.LittlesLaw;
import org.cellsim.validation.result.PointAnalysis;

/** The formulas that apply to a scenario. A caller never picks one: all that apply are returned. */
public final class Analysis {
  private Analysis() {}

  /** Returns one analysis for each point of the scenario, in the order of cases and sweep. */
  public static List<PointAnalysis> of(Scenario scenario) {
    return ModelCatalog.analyze(
        Internals.study(scenario).systems(),
        Runtime.getRuntime().availableProcessors(),
        share -> {});
  }

  /** Returns the name of every model, with one line on what it is, its kind and its source. */
  public static Map<String, String> catalog() {
    Map<String, String> catalog = new LinkedHashMap<>();
    Stream.concat(ModelCatalog.all().stream(), Stream.of(LittlesLaw.ABOUT))
        .forEach(
            about ->
                catalog.put(
                    about.name(),
                    about.summary() + " (" + about.kind().key() + "; " + about.source() + ")"));
    return Collections.unmodifiableMap(catalog);
  }
}
