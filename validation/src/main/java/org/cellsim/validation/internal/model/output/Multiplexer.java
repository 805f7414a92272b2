package org.cellsim.validation.internal.model.output;

import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.validation.internal.model.Traffic;
import org.cellsim.validation.internal.model.Unmet;

/** The assumptions that the models of a single output buffer share. */
final class Multiplexer {
  private Multiplexer() {}

  static void requireNoConcentrator(SlottedSpec spec) {
    Unmet.unless(spec.fabric().concentrator() == SwitchSpec.INFINITE, "no concentrator");
  }

  static void requireFinite(SlottedSpec spec) {
    Unmet.unless(!spec.fabric().infinite(), "a finite buffer");
  }

  static void requireOneOutput(SlottedSpec spec) {
    Unmet.unless(spec.fabric().outputs() == 1, "one output");
    requireNoConcentrator(spec);
  }

  /** Returns identical CBR sources of single cells at random phases. */
  static TrafficSpec periodicSources(SlottedSpec spec) {
    TrafficSpec sources = Traffic.alike(spec);
    Unmet.unless(sources.is("cbr"), "CBR sources, not " + sources.type());
    Unmet.unless(sources.randomPhase(), "random phases");
    Unmet.unless(sources.train() == 1, "single cells, not trains");
    requireOneOutput(spec);
    return sources;
  }
}
