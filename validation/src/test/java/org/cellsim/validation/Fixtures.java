package org.cellsim.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.cellsim.Scenario;
import org.cellsim.validation.result.ModelResult;
import org.cellsim.validation.result.PointAnalysis;

/** Short ways to write and solve scenarios. Single quotes stand for double ones. */
final class Fixtures {
  static final String[] TIMINGS = {"same-slot", "arrivals-first", "departures-first"};

  private Fixtures() {}

  static Scenario scenario(String json) {
    return Scenario.parse(json.replace('\'', '"'));
  }

  static Scenario multiplexer(int inputs, Object buffer, String traffic) {
    return scenario(
            "{'switch': {'type': 'output-buffered', 'inputs': "
                + inputs
                + ", 'outputs': 1}, 'traffic': "
                + traffic
                + "}")
        .with("switch.buffer", buffer);
  }

  static String bernoulli(double load) {
    return "{'type': 'bernoulli', 'load': " + load + "}";
  }

  static Scenario hotSpot(int ports, int buffer, String policy, double load) {
    return scenario(
        "{'switch': {'type': 'shared-buffer', 'ports': "
            + ports
            + ", 'buffer': "
            + buffer
            + ", 'policy': "
            + policy
            + "}, 'traffic': {'type': 'bernoulli', 'load': "
            + load
            + ", 'pattern': {'type': 'hot-spot', 'share': 0.4}}}");
  }

  static Scenario queue(double load, String service) {
    return scenario(
        "{'queue': {'interarrival': {'type': 'exponential', 'mean': "
            + 1 / load
            + "}, 'service': "
            + service
            + "}}");
  }

  static PointAnalysis analysis(Scenario scenario) {
    return Analysis.of(scenario).get(0);
  }

  static ModelResult model(Scenario scenario, String name) {
    PointAnalysis analysis = analysis(scenario);
    return analysis
        .model(name)
        .orElseThrow(() -> new AssertionError(name + " " + analysis.rejected().get(name)));
  }

  static double metric(Scenario scenario, String name, String metric) {
    return model(scenario, name).metrics().get(metric);
  }

  static double[] law(ModelResult model, String name) {
    return model.distributions().get(name).stream().mapToDouble(p -> p).toArray();
  }

  static void assertClose(double actual, double expected, double relative) {
    assertThat(actual).isCloseTo(expected, within(relative * Math.abs(expected)));
  }
}
