package org.cellsim.validation.result;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The formulas for one point.
 *
 * @param models those that apply, the exact ones first
 * @param rejected the other models of this kind of system, each with the assumption that fails
 */
public record PointAnalysis(List<ModelResult> models, Map<String, String> rejected) {
  /** Returns the model of this name, if it applies. */
  public Optional<ModelResult> model(String name) {
    return models.stream().filter(model -> model.name().equals(name)).findFirst();
  }
}
