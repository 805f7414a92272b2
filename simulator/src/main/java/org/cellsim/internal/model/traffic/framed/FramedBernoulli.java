package org.cellsim.internal.model.traffic.framed;

import org.cellsim.internal.model.traffic.parts.Generator;
import org.cellsim.internal.model.traffic.parts.GeneratorSetup;
import org.cellsim.internal.spec.PacketSizes;

/**
 * A free line starts a packet with one probability, and else rests for a turn. At full load,
 * packets follow each other to the byte.
 */
final class FramedBernoulli extends FramedSource {
  /** No run is as long. */
  private static final double NEVER = 0x1p40;

  private final double chance;

  /** Whether a whole silence is drawn at once. The copies of a split run would share it. */
  private final boolean ahead;

  /** No line is free before this slot. */
  private long firstFree;

  FramedBernoulli(GeneratorSetup group, PacketSizes sizes) {
    super(group, sizes);
    double load = group.spec().load();
    chance = 1 / (1 + sizes.meanTurns() * (1 / load - 1));
    ahead = group.plainRun();
    for (int input : inputs) {
      // A source that starts in the middle of a packet keeps silent until that would have ended.
      long busy =
          random.nextDouble() < load ? sizes.turns().residualQuantile(random.nextDouble()) - 1 : 0;
      long first =
          Math.max(
              group.firstSlot() + busy,
              group.busyUntil().length == 0 ? 0 : group.busyUntil()[input]);
      wires.rest(input, first + silence());
    }
  }

  private long silence() {
    return !ahead || chance == 1
        ? 0
        : chance == 0 ? (long) NEVER : Math.min((long) NEVER, random.failures(chance));
  }

  @Override
  void start(long slot) {
    if (slot < firstFree) {
      return;
    }
    firstFree = Long.MAX_VALUE;
    for (int input : inputs) {
      while (wires.isFree(input, slot)) {
        if (chance > 0 && (ahead || random.nextDouble() < chance)) {
          wires.send(slot, input, drawOutput(input), drawSize(), drawClass());
          wires.rest(input, silence());
        } else {
          wires.rest(input, ahead ? silence() : 1);
        }
      }
      firstFree = Math.min(firstFree, wires.freeFrom(input));
    }
  }

  @Override
  public long silentUntil(long slot) {
    return wires.count() > 0 ? slot : Math.max(slot, firstFree);
  }

  @Override
  public void copyFrom(Generator twin) {
    super.copyFrom(twin);
    firstFree = ((FramedBernoulli) twin).firstFree;
  }
}
