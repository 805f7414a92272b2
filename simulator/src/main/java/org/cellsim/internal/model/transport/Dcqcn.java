package org.cellsim.internal.model.transport;

import java.nio.file.Path;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.spi.CongestionControl;

/**
 * The rate control of Zhu and others, 2015. Rates are shares of the host's line. Its timers are
 * worked out whenever it is asked.
 */
final class Dcqcn implements CongestionControl {
  /** The paper's F: so many increases only go back towards the rate before the cut. */
  private static final int FAST_RECOVERY = 5;

  /**
   * Its times are slots, its rates are shares of the link, and its counter is in the slots of a
   * full line.
   */
  record Settings(
      double gain,
      double notification,
      double timer,
      double counter,
      double increase,
      double hyperIncrease,
      double least) {
    static Settings of(Choice keys) {
      return new Settings(
          keys.number("gain"),
          keys.number("notification"),
          keys.number("timer"),
          keys.number("counter"),
          keys.number("increase"),
          keys.number("hyperIncrease"),
          keys.number("minRate"));
    }
  }

  private final Settings settings;

  /** The host's line, as a share of the link. */
  private final double line;

  private double packet;
  private double current = 1;
  private double target = 1;
  private double alpha = 1;

  // Since the last cut: when it was, the periods of the timer and of the byte counter, and what has
  // been sent in the latter's current one.
  private double cut = Double.NEGATIVE_INFINITY;
  private int timerPeriods;
  private int counterPeriods;
  private double counted;

  /** Whether a packet has been marked since the last notification. */
  private boolean pending;

  Dcqcn(Settings settings, double line) {
    this.settings = settings;
    this.line = line;
  }

  @Override
  public void begin(long slot, Path path) {
    packet = path.packetSlots() * line;
  }

  /**
   * The receiver notifies of a mark at once, unless it has done so within its period. It then does
   * at the end of that.
   */
  @Override
  public void acknowledged(Acknowledgement news) {
    notifyIfDue(news.slot());
    if (news.marked() && (double) news.slot() >= cut + settings.notification()) {
      cutAt((double) news.slot());
    } else {
      pending |= news.marked();
    }
  }

  private void notifyIfDue(long slot) {
    if (pending && cut + settings.notification() <= (double) slot) {
      cutAt(cut + settings.notification());
    }
  }

  private void cutAt(double time) {
    runTimer(time);
    double quiet = Double.isInfinite(cut) ? 0 : Math.floor((time - cut) / settings.timer());
    alpha *= StrictMath.pow(1 - settings.gain(), quiet);
    target = current;
    current = Math.min(1, Math.max(settings.least() / line, current * (1 - alpha / 2)));
    alpha += settings.gain() * (1 - alpha);
    cut = time;
    pending = false;
    timerPeriods = 0;
    counterPeriods = 0;
    counted = 0;
  }

  private void runTimer(double time) {
    while (current < 1 && cut + (timerPeriods + 1) * settings.timer() <= time) {
      timerPeriods++;
      increase();
    }
  }

  private void increase() {
    if (Math.min(timerPeriods, counterPeriods) > FAST_RECOVERY) {
      target += settings.hyperIncrease() / line;
    } else if (Math.max(timerPeriods, counterPeriods) > FAST_RECOVERY) {
      target += settings.increase() / line;
    }
    target = Math.min(1, target);
    current = (current + target) / 2;
  }

  @Override
  public double rate(long slot) {
    notifyIfDue(slot);
    runTimer((double) slot);
    counted += packet;
    if (current < 1 && counted >= settings.counter()) {
      counted = 0;
      counterPeriods++;
      increase();
    }
    return current;
  }
}
