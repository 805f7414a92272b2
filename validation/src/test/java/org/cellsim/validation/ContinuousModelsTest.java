package org.cellsim.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellsim.validation.Fixtures.analysis;
import static org.cellsim.validation.Fixtures.assertClose;
import static org.cellsim.validation.Fixtures.law;
import static org.cellsim.validation.Fixtures.metric;
import static org.cellsim.validation.Fixtures.model;
import static org.cellsim.validation.Fixtures.queue;
import static org.cellsim.validation.Fixtures.scenario;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.cellsim.Scenario;
import org.cellsim.validation.internal.math.Laws;
import org.cellsim.validation.result.ModelResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContinuousModelsTest {
  private static final String EXPONENTIAL = "{'type': 'exponential', 'mean': 1}";

  @Property(seed = "4", tries = 60)
  void theChainAtDeparturesGivesMm1k(
      @ForAll @IntRange(min = 1, max = 60) int capacity,
      @ForAll @IntRange(min = 5, max = 300) int percent) {
    Scenario queue = queue(percent / 100.0, EXPONENTIAL).with("queue.capacity", capacity);
    ModelResult general = model(queue, "mg1");
    model(queue, "mm1k")
        .metrics()
        .forEach((metric, value) -> assertClose(general.metrics().get(metric), value, 1e-8));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        EXPONENTIAL,
        "{'type': 'deterministic', 'mean': 1}",
        "{'type': 'erlang', 'mean': 1, 'k': 4}",
        "{'type': 'uniform', 'min': 0.2, 'max': 1.8}",
        "{'type': 'hyperexponential', 'mean': 1, 'cv': 3}"
      })
  void theOccupancyLawHasThePollaczekKhinchineMean(String service) {
    ModelResult model = model(queue(0.8, service), "mg1");
    assertClose(Laws.mean(law(model, "occupancy")), model.metrics().get("occupancy"), 1e-9);
  }

  @Test
  void textbookValues() {
    assertClose(metric(queue(0.8, EXPONENTIAL), "mm1", "delay"), 5, 1e-12);
    assertClose(law(model(queue(0.8, EXPONENTIAL), "mm1"), "occupancy")[3], 0.2 * 0.512, 1e-12);
    assertClose(
        metric(queue(0.8, "{'type': 'deterministic', 'mean': 1}"), "md1", "wait"), 2, 1e-12);
    assertClose(
        metric(queue(0.5, "{'type': 'lognormal', 'mean': 1, 'cv': 2}"), "mg1", "wait"), 2.5, 1e-12);
    assertClose(
        metric(queue(2, EXPONENTIAL).with("queue.capacity", 10_000), "mm1k", "loss"), 0.5, 1e-12);
    assertThat(model(queue(2, EXPONENTIAL), "mm1").metrics()).containsOnlyKeys("throughput");
  }

  @Property(seed = "5", tries = 200)
  void latencyEqualsFollowingEveryPacket(
      @ForAll @Size(min = 1, max = 5) List<@IntRange(min = 1, max = 20) Integer> rates,
      @ForAll @IntRange(min = 1, max = 200) int packet,
      @ForAll @IntRange(min = 0, max = 9) int header) {
    double[] free = new double[rates.size()];
    double time = 0;
    for (int left = 200; left > 0; left -= packet) {
      time = 0;
      for (int link = 0; link < free.length; link++) {
        free[link] =
            Math.max(free[link], time)
                + (Math.min(left, packet) + header) / (double) rates.get(link);
        time = free[link] + 0.5;
      }
    }
    Scenario route =
        scenario(
            "{'route': {'links': "
                + rates.stream().map(rate -> "{'rate': " + rate + ", 'propagation': 0.5}").toList()
                + ", 'message': 200, 'packet': "
                + packet
                + ", 'header': "
                + header
                + ", 'interarrival': {'type': 'deterministic', 'mean': 1e5}}}");
    assertClose(metric(route, "store-and-forward", "delay"), time, 1e-12);
  }

  @Test
  void messagesThatCanMeetOnlyHaveABoundAndAnApproximation() {
    Scenario route =
        scenario(
            "{'route': {'links': [{'rate': 100, 'propagation': 2}], 'message': 100, 'packet': 10,"
                + " 'interarrival': {'type': 'exponential', 'mean': 1.25}}}");
    assertThat(analysis(route).rejected()).containsKey("store-and-forward");
    assertClose(metric(route, "store-and-forward-bound", "delay"), 3, 1e-12);
    assertClose(metric(route, "link-queueing", "delay"), 3 + 2, 1e-12);
  }
}
