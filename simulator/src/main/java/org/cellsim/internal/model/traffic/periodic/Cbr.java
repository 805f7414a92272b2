package org.cellsim.internal.model.traffic.periodic;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.laws.ClassMix;
import org.cellsim.internal.model.traffic.laws.Destinations;
import org.cellsim.internal.model.traffic.parts.CalendarQueue;
import org.cellsim.internal.model.traffic.parts.Generator;
import org.cellsim.internal.model.traffic.parts.GeneratorSetup;
import org.cellsim.internal.model.traffic.parts.PacketSenders;
import org.cellsim.internal.spec.SizeLaw;
import org.jspecify.annotations.Nullable;

/**
 * Constant bit rate: a source starts a train of cells in each slot floor(phase + k * period), for
 * all whole k. With packets, a train is cut into them, and the last takes what is left.
 *
 * <p>A paced source has trains of packets whose sizes are random. Its period is that of one cell,
 * and a train of n cells is followed by the next after n periods.
 */
public final class Cbr implements Generator {
  /**
   * Keeps a time that is whole in decimals, such as 10 * 2.3, from falling just short in binary.
   */
  private static final double NUDGE = 1 + 0x1p-50;

  private final int[] inputs;
  private final int[] due;
  private final Destinations destinations;
  private final Rng random;
  private final ClassMix classes;
  private final CalendarQueue calendar;
  private final double period;
  private final int train;

  /** The packets in a train of a paced source; else 0. */
  private final int pacedTrain;

  private final double[] phase;
  private final long[] round;
  private final int[] sent;
  private final boolean randomPhase;
  private long origin;

  /** Both null if the cells are plain. */
  private final @Nullable PacketSenders senders;

  private final @Nullable SizeLaw sizes;

  /** By source, how many of its next cells its last packet has already covered. */
  private final int[] toSkip;

  public Cbr(GeneratorSetup group) {
    inputs = group.inputs();
    due = new int[inputs.length];
    destinations = group.destinations();
    random = group.random();
    classes = group.classes();
    calendar = new CalendarQueue(inputs.length);
    period = group.spec().period();
    train = group.spec().train();
    pacedTrain = group.spec().paced() ? group.spec().settings().whole("train") : 0;
    phase = new double[inputs.length];
    round = new long[inputs.length];
    sent = new int[inputs.length];
    sizes = group.spec().traits().packets();
    senders = sizes == null ? null : group.newSenders();
    toSkip = new int[inputs.length];
    double[] given =
        group.spec().settings().has("phase")
            ? group.spec().settings().numbers("phase")
            : new double[1];
    randomPhase = group.spec().randomPhase();
    if (randomPhase) {
      redraw(group.firstSlot());
    } else {
      Arrays.setAll(phase, source -> given[given.length > 1 ? source : 0]);
      origin = -group.lead();
      fileAll(group.firstSlot(), group.lead() > 0);
    }
  }

  /** Draws new phases, uniform over the period, from {@code slot} on. */
  private void redraw(long slot) {
    rephase(slot, source -> random.nextDouble() * period);
  }

  @Override
  public void rephase(long slot, IntToDoubleFunction phases) {
    origin = slot;
    Arrays.setAll(phase, phases);
    fileAll(slot, true);
  }

  /** Files each source's first cell from {@code slot} on. Fixed phases have no rounds before 0. */
  private void fileAll(long slot, boolean everRunning) {
    calendar.clear();
    for (int source = 0; source < inputs.length; source++) {
      long before = (long) Math.floor(((double) (slot - origin - train) - phase[source]) / period);
      round[source] = everRunning ? before : Math.max(0, before);
      while (trainStart(source) + train <= slot) {
        round[source]++;
      }
      if (pacedTrain > 0 && everRunning) {
        round[source] += restOfTrain();
      }
      sent[source] = (int) Math.max(0, slot - trainStart(source));
      // The rest of a train that has begun would make a packet of the wrong size.
      toSkip[source] = sent[source] == 0 ? 0 : train - sent[source];
      calendar.file(source, trainStart(source) + sent[source]);
    }
  }

  /** Draws the periods that a paced source still has to wait at a random moment. */
  private long restOfTrain() {
    long cells = requireNonNull(sizes).residualQuantile(random.nextDouble()) - 1L;
    for (int packets = random.below(pacedTrain); packets > 0; packets--) {
      cells += sizes.draw(random.nextLong());
    }
    return cells;
  }

  private void startPaced(int source, long slot) {
    int length = requireNonNull(sizes).draw(random.nextLong());
    requireNonNull(senders)
        .start(slot, source, inputs[source], output(source), length, classes.draw(random));
    round[source] += length;
    sent[source] = (sent[source] + 1) % pacedTrain;
    calendar.file(
        source, sent[source] > 0 ? slot + length : Math.max(slot + length, trainStart(source)));
  }

  private long trainStart(int source) {
    return origin + (long) Math.floor((phase[source] + (double) round[source] * period) * NUDGE);
  }

  @Override
  public void emit(long slot, Arrivals out) {
    int count = calendar.take(slot, due);
    for (int at = 0; at < count; at++) {
      int source = due[at];
      if (pacedTrain > 0) {
        startPaced(source, slot);
        continue;
      }
      if (senders == null) {
        out.add(Cell.of(slot, inputs[source], output(source)));
      } else if (toSkip[source]-- == 0) {
        int length = Math.min(train - sent[source], requireNonNull(sizes).draw(random.nextLong()));
        senders.start(slot, source, inputs[source], output(source), length, classes.draw(random));
        toSkip[source] = length - 1;
      }
      if (++sent[source] == train) {
        sent[source] = 0;
        round[source]++;
      }
      calendar.file(source, Math.max(slot + 1, trainStart(source) + sent[source]));
    }
    if (senders != null) {
      senders.emit(slot, out);
    }
  }

  private int output(int source) {
    return destinations.pick(inputs[source], (int) random.nextLong());
  }

  @Override
  public @Nullable PacketSenders senders() {
    return senders;
  }

  /** Leaping reorders the calendar, and with it what a seed yields under random phases. */
  @Override
  public long silentUntil(long slot) {
    return randomPhase || (pacedTrain > 0 && requireNonNull(senders).count() > 0)
        ? slot
        : calendar.earliest();
  }

  @Override
  public void copyFrom(Generator twin) {
    Cbr from = (Cbr) twin;
    calendar.copyFrom(from.calendar);
    System.arraycopy(from.phase, 0, phase, 0, phase.length);
    System.arraycopy(from.round, 0, round, 0, round.length);
    System.arraycopy(from.sent, 0, sent, 0, sent.length);
    origin = from.origin;
    if (senders != null) {
      senders.copyFrom(requireNonNull(from.senders));
      System.arraycopy(from.toSkip, 0, toSkip, 0, toSkip.length);
    }
  }
}
