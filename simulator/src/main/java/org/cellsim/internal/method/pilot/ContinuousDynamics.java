package org.cellsim.internal.method.pilot;

import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.method.clock.Window;
import org.cellsim.internal.method.continuous.ContinuousModel;
import org.cellsim.internal.method.forecast.ContinuousForecast;
import org.cellsim.internal.method.forecast.Forecast;
import org.cellsim.internal.method.task.Tally;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.laws.TimeLaws;
import org.cellsim.internal.model.traffic.periodic.Periods;
import org.cellsim.internal.spec.QueueSpec;
import org.cellsim.internal.spec.RouteSpec;
import org.cellsim.internal.spec.SystemSpec;
import org.jspecify.annotations.Nullable;

/** The dynamics of a queue or a route. */
record ContinuousDynamics(SystemSpec system) implements Dynamics {
  @Override
  public Forecast forecast() {
    return ContinuousForecast.of(system);
  }

  @Override
  public String overload() {
    return ContinuousForecast.overload(system);
  }

  @Override
  public double unit() {
    double gap = TimeLaws.mean(ContinuousModel.interarrival(system));
    return system instanceof RouteSpec route
        ? gap * Math.max(1.0 / 64, route.packet() / route.message())
        : gap;
  }

  @Override
  public Periods periods() {
    Choice gaps = ContinuousModel.interarrival(system);
    double period = TimeLaws.isFixed(gaps) ? TimeLaws.mean(gaps) : 0;
    return new Periods(period, period, period, 0);
  }

  /**
   * Overloaded servers all begin at the start. If their times hardly vary, they stay in step, and
   * every replication ends at the same point of a service.
   */
  @Override
  public double partOfTurn(double length) {
    if (!(system instanceof QueueSpec queue)) {
      return 0;
    }
    double service = TimeLaws.mean(queue.service());
    boolean overloaded = service > queue.servers() * TimeLaws.mean(queue.interarrival());
    return overloaded && (TimeLaws.moments(queue.service()).second() - 1) * length < service
        ? service
        : 0;
  }

  @Override
  public boolean mayBeAlike() {
    return ContinuousModel.nothingRandom(system);
  }

  @Override
  public Tally observe(Catalog catalog, Rng.Streams streams, Window window) {
    return ContinuousModel.replicate(system, streams, window);
  }

  @Override
  public @Nullable Cycle cycle(PointSurvey survey) {
    Cycle cycle = mayBeAlike() ? Cycle.of(system, survey.forecast()) : null;
    return cycle != null && survey.affordable(cycle.start() + cycle.length()) ? cycle : null;
  }
}
