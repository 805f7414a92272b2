package org.cellsim.internal.method.tilt;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.cellsim.internal.method.task.Tilt;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * Geometric ON-OFF sources. In a window of at least their period, a tilt favours the sources that
 * are ON at some evenly spaced looks. In a shorter one it favours those that are ON as it begins,
 * and whose next cell is due within it.
 */
final class OnOffGroup implements Group {
  private static final int MOST_LOOKS = 4096;

  private final TrafficSpec spec;
  private final int[] inputs;
  private final double period;
  private final OnOffPath path;

  /** The logarithm of the chance that a source which stays ON is still in the same burst. */
  private final double logOfSameBurst;

  // The last path: the sources that were ON in each slot, and each burst's first slot, the slot
  // after it, and the time of its first cell.
  private int[] active = new int[0];
  private int[] starts = new int[256];
  private int[] ends = new int[256];
  private double[] firstCells = new double[256];
  private int bursts;

  OnOffGroup(TrafficSpec spec) {
    this.spec = spec;
    inputs = spec.inputs().stream().mapToInt(input -> input).toArray();
    period = spec.period();
    path = new OnOffPath(spec);
    // A silence may be empty, so that one burst follows another at once.
    double again = 1 / spec.meanOn() / (1 + spec.meanOff());
    logOfSameBurst = FastMath.log1p(-again / (1 - 1 / spec.meanOn() + again));
  }

  /** Returns the logarithm of how much a source is favoured that is ON throughout a window. */
  private double favour(double strength, int window) {
    return window < period
        ? FastMath.log1p(window / period * FastMath.expm1(strength))
        : strength * window / period;
  }

  /** In continuous time, the moment of one source is a sum of two exponentials. */
  @Override
  public double cumulant(double strength, int window) {
    double gain = favour(strength, window) / window;
    double product = gain / spec.meanOff();
    double half = (gain - 1 / spec.meanOff() - 1 / spec.meanOn()) / 2;
    double root = Math.sqrt(half * half + product);
    double upper = half > 0 ? half + root : product / (root - half);
    double ofUpper = (path.busy * gain + product / upper) / (2 * root);
    return inputs.length
        * (upper * window
            + FastMath.log(ofUpper + (1 - ofUpper) * FastMath.exp(-2 * root * window)));
  }

  /** A new burst has a new phase, so its first cell can follow the last burst's within a period. */
  @Override
  public double strayRate() {
    return inputs.length
        / (spec.meanOn() + spec.meanOff())
        * Math.min(1, (period - 1) / spec.meanOff());
  }

  @Override
  public Tilted under(Tilt tilt) {
    return new Looks(tilt);
  }

  private final class Looks implements Tilted {
    private final Tilt tilt;
    private final boolean byPhase;
    private final int step;
    private final double keeping;

    /** The logarithm of what one look favours a source that is ON by. */
    private final double favour;

    /** By look: the tilted chance of ON after OFF, and after ON. */
    private final double[][] chances;

    private final double logOfMoment;

    Looks(Tilt tilt) {
      this.tilt = tilt;
      int window = tilt.window();
      byPhase = window < period;
      double all = favour(tilt.strength(), window);
      // So many looks that the bursts which they miss hardly change the weight of a path.
      double wanted =
          -3 * window * path.logOfKeeping
              + all * Math.sqrt(2 * inputs.length * path.busy * window / spec.meanOn());
      step = byPhase ? window : (int) Math.ceil(window / Math.min(MOST_LOOKS, Math.ceil(wanted)));
      chances = new double[window / step][2];
      favour = all / chances.length;
      keeping = path.keeping(step);
      // From the last look backwards: what the later ones weigh after OFF, for 1 after ON.
      double afterOff = 1;
      double sum = all;
      for (int look = chances.length - 1; look >= 0; look--) {
        double kept = look == 0 ? 0 : keeping;
        double off = FastMath.exp(-favour) * afterOff;
        double starts = (1 - kept) * path.busy;
        double fromOff = starts + (1 - starts) * off;
        double fromOn = starts + kept + (1 - starts - kept) * off;
        chances[look][0] = starts / fromOff;
        chances[look][1] = (starts + kept) / fromOn;
        afterOff = fromOff / fromOn;
        sum += FastMath.log(fromOn);
      }
      logOfMoment = inputs.length * sum;
    }

    private int firstLook(int from) {
      return byPhase ? from : from + step / 2;
    }

    @Override
    public void draw(Cells cells, int from, Rng random) {
      active = active.length > cells.slots ? active : new int[cells.slots + 1];
      Arrays.fill(active, 0);
      bursts = 0;
      for (int input : inputs) {
        int slot = firstLook(from);
        boolean on = random.nextDouble() < chances[0][0];
        path.startAt(slot, on, random);
        for (int look = 1; look < chances.length; look++, slot += step) {
          on = random.nextDouble() < chances[look][on ? 1 : 0];
          path.bridge(slot, slot + step, on, keeping, random);
        }
        path.finish(slot, cells.slots, random);
        for (int at = 0; at < path.count; at += 2) {
          for (int start = path.switches[at], end; start < path.switches[at + 1]; start = end) {
            end =
                (int)
                    Math.min(
                        path.switches[at + 1], start + 1 + Group.failures(logOfSameBurst, random));
            send(
                cells,
                input,
                start,
                end,
                byPhase && start <= from && from < end
                    ? (from + tiltedPhase(random) - start) % period
                    : random.nextDouble() * period);
          }
        }
      }
      for (int slot = 1; slot < active.length; slot++) {
        active[slot] += active[slot - 1];
      }
    }

    /** Draws the time from the window's start to the next cell of a burst that is under way. */
    private double tiltedPhase(Rng random) {
      double inside = tilt.window() * FastMath.exp(tilt.strength());
      double outside = period - tilt.window();
      return random.nextDouble() * (inside + outside) < inside
          ? random.nextDouble() * tilt.window()
          : tilt.window() + random.nextDouble() * outside;
    }

    @Override
    public void addLogRatios(Windows windows, double[] sums) {
      int[] due = byPhase ? dueWithin(windows, tilt.window()) : new int[0];
      for (int at = 0; at < windows.count(); at++) {
        long seen = 0;
        for (int look = 0; look < chances.length && !byPhase; look++) {
          seen += active[firstLook(windows.from(at)) + look * step];
        }
        sums[at] += (byPhase ? tilt.strength() * due[at] : favour * (double) seen) - logOfMoment;
      }
    }
  }

  private void send(Cells cells, int input, int start, int end, double phase) {
    if (bursts == starts.length) {
      starts = Arrays.copyOf(starts, 2 * bursts);
      ends = Arrays.copyOf(ends, 2 * bursts);
      firstCells = Arrays.copyOf(firstCells, 2 * bursts);
    }
    starts[bursts] = start;
    ends[bursts] = end;
    firstCells[bursts++] = start + phase;
    active[start]++;
    active[end]--;
    for (double time = start + phase; time < end; time += period) {
      cells.add((int) time, input);
    }
  }

  /**
   * Counts, for each window, the bursts under way at its start whose next cell is due within it.
   */
  private int[] dueWithin(Windows windows, int length) {
    int[] due = new int[windows.count() + 1];
    for (int burst = 0; burst < bursts; burst++) {
      double skipped = Math.max(0, Math.ceil((windows.first() - firstCells[burst]) / period));
      // The last cell that is due may lie beyond the burst's end, and is then never sent.
      for (double time = firstCells[burst] + skipped * period;
          time < ends[burst] + length - 1;
          time += period) {
        due[windows.before(Math.max(starts[burst], (int) time - length + 1))]++;
        due[windows.before(Math.min(ends[burst], (int) time + 1))]--;
      }
    }
    for (int at = 1; at < due.length; at++) {
      due[at] += due[at - 1];
    }
    return due;
  }
}
