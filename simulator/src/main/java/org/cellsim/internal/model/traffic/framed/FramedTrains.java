package org.cellsim.internal.model.traffic.framed;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.model.traffic.parts.Generator;
import org.cellsim.internal.model.traffic.parts.GeneratorSetup;
import org.cellsim.internal.spec.PacketSizes;

/**
 * Periodic trains of packets that follow each other to the byte: so many packets of a CBR source,
 * or the size of an incast. Under a law of sizes, a CBR source waits after a train in proportion to
 * the train's line time.
 */
final class FramedTrains extends FramedSource {
  private final boolean paced;

  /** The turns from one train to the next; if paced, for each turn that the train takes. */
  private final double period;

  // A train ends with the first of these limits that it reaches.
  private final int packets;
  private final long bytes;

  // By source. Times are in turns from the origin. A train starts at phase + round * period.
  private final double[] phase;
  private final double[] round;
  private final double[] nextPacket;
  private final int[] packetsSent;
  private final long[] bytesSent;

  private long origin;
  private double earliest;

  FramedTrains(GeneratorSetup group, PacketSizes sizes) {
    super(group, sizes);
    Choice keys = group.spec().settings();
    paced = group.spec().paced();
    period = group.spec().period();
    packets = (int) Math.ceil(keys.numberOr("train", Integer.MAX_VALUE));
    bytes = keys.has("size") ? (long) units.bytesOf(keys.number("size")) : Long.MAX_VALUE;
    phase = new double[inputs.length];
    round = new double[inputs.length];
    nextPacket = new double[inputs.length];
    packetsSent = new int[inputs.length];
    bytesSent = new long[inputs.length];
    if (group.spec().randomPhase()) {
      rephaseAt(group.firstSlot(), source -> random.nextDouble() * period);
    } else {
      double[] given = keys.has("phase") ? keys.numbers("phase") : new double[1];
      Arrays.setAll(phase, source -> given[given.length > 1 ? source : 0]);
      origin = -group.lead();
      awaitTrains(group.firstSlot(), group.lead() > 0);
    }
  }

  @Override
  public void rephase(long slot, IntToDoubleFunction phases) {
    rephaseAt(turns.before(slot), phases);
  }

  private void rephaseAt(long turn, IntToDoubleFunction phases) {
    origin = turn;
    Arrays.setAll(phase, phases);
    awaitTrains(turn, true);
  }

  /** Sets each source to its first train from a turn on. Given phases have no rounds before 0. */
  private void awaitTrains(long turn, boolean everRunning) {
    for (int source = 0; source < inputs.length; source++) {
      double first = Math.ceil(((double) (turn - origin) - phase[source]) / period);
      round[source] = everRunning ? first : Math.max(0, first);
      if (paced && everRunning) {
        round[source] +=
            sizes.turns().residualQuantile(random.nextDouble())
                - 1
                + random.below(packets) * sizes.meanTurns();
      }
      endTrain(source);
    }
    earliest = Arrays.stream(nextPacket).min().orElseThrow();
  }

  private void endTrain(int source) {
    packetsSent[source] = 0;
    bytesSent[source] = 0;
    nextPacket[source] = phase[source] + round[source] * period;
  }

  @Override
  void start(long slot) {
    // The slot begins so many turns after the origin.
    double whole = (double) (turns.before(slot) - origin);
    double part = -startOfTurn(slot);
    if (earliest - whole - part >= turns.share()) {
      return;
    }
    earliest = Double.POSITIVE_INFINITY;
    for (int source = 0; source < inputs.length; source++) {
      while (nextPacket[source] - whole - part < turns.share()) {
        send(source, slot, nextPacket[source] - whole - part);
      }
      earliest = Math.min(earliest, nextPacket[source]);
    }
  }

  private void send(int source, long slot, double after) {
    int size = (int) Math.min(drawSize(), bytes - bytesSent[source]);
    wires.sendAfter(
        slot,
        after * units.cellBytes(),
        inputs[source],
        drawOutput(inputs[source]),
        size,
        drawClass());
    bytesSent[source] += size;
    packetsSent[source]++;
    double taken =
        ((double) bytesSent[source] + packetsSent[source] * units.framing()) / units.cellBytes();
    if (packetsSent[source] == packets || bytesSent[source] == bytes) {
      round[source] += paced ? taken : 1;
      endTrain(source);
    } else {
      nextPacket[source] = phase[source] + round[source] * period + taken;
    }
  }

  @Override
  public long silentUntil(long slot) {
    return wires.count() > 0 ? slot : Math.max(slot, turns.slotOf(origin + (long) earliest - 2));
  }

  @Override
  public void copyFrom(Generator twin) {
    super.copyFrom(twin);
    FramedTrains from = (FramedTrains) twin;
    System.arraycopy(from.phase, 0, phase, 0, phase.length);
    System.arraycopy(from.round, 0, round, 0, round.length);
    System.arraycopy(from.nextPacket, 0, nextPacket, 0, nextPacket.length);
    System.arraycopy(from.packetsSent, 0, packetsSent, 0, packetsSent.length);
    System.arraycopy(from.bytesSent, 0, bytesSent, 0, bytesSent.length);
    origin = from.origin;
    earliest = from.earliest;
  }
}
