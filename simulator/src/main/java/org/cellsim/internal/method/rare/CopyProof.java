package org.cellsim.internal.method.rare;

import java.util.stream.Collectors;
import org.cellsim.error.SimulationException;
import org.cellsim.internal.measure.meter.Meter;
import org.cellsim.internal.method.slotted.Driver;
import org.cellsim.internal.method.task.Task;
import org.cellsim.internal.model.Interruption;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.CellListener;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;

/**
 * Proves that a user's components can be copied, before any estimate rests on it. On the same
 * random numbers, a driver that is copied from, its copy, and one that is left alone must agree
 * slot for slot.
 */
final class CopyProof {
  private static final int ROUNDS = 200;
  private static final int SLOTS = 64;

  private final Catalog catalog;
  private final SlottedSpec spec;

  private CopyProof(Catalog catalog, SlottedSpec spec) {
    this.catalog = catalog;
    this.spec = spec;
  }

  /** Throws a {@link SimulationException} that names the classes, if there is a difference. */
  static void require(Catalog catalog, SlottedSpec spec) {
    if (!catalog.pluginsOf(spec).isEmpty()) {
      new CopyProof(catalog, spec).run();
    }
  }

  private void run() {
    Twin alone = new Twin(0);
    Twin original = new Twin(0);
    Twin copy = new Twin(1);
    long slot = 0;
    for (int round = 0; round < ROUNDS; round++) {
      // A policy may only act in a full buffer, so every other round has a flood on top.
      boolean flood = round % 4 >= 2;
      if (round % 2 == 1) {
        copy.driver.copyFrom(original.driver);
        copy.driver.followStreamsOf(original.driver);
        copy.extra.continueAs(original.extra);
      } else {
        // The copy goes its own way, so that nothing is equal unless it is copied.
        copy.driver.followStreamsOf(
            new Driver(catalog, spec, new Rng.Streams(round, Task.PILOT, 2)));
        copy.extra.nextLong();
      }
      for (long end = slot + SLOTS + round; slot < end; slot++) {
        Interruption.check();
        long fates = original.step(slot, flood);
        if (alone.step(slot, flood) != fates) {
          throw refusal(
              "two instances of it behave differently, although they get the same random numbers",
              slot);
        }
        if (copy.step(slot, flood) != fates && round % 2 == 1) {
          throw refusal("a copy does not do what its original does", slot);
        }
      }
    }
  }

  private SimulationException refusal(String finding, long slot) {
    return new SimulationException(
        "the rare-event method cannot copy "
            + catalog.pluginsOf(spec).stream()
                .map(factory -> factory.get().getClass().getName())
                .collect(Collectors.joining(" or "))
            + ": "
            + finding
            + " (slot "
            + slot
            + "). Keep all state in fields that are neither static nor transient, and draw only from the generator that you are given; or use the plain method");
  }

  /** A driver, and a digest of what happens to its cells. */
  private final class Twin implements CellListener {
    final Driver driver;
    final Rng extra;
    private final Meter meter = new Meter(spec, this);
    private final Arrivals block = new Arrivals();
    private long digest;

    Twin(int part) {
      Rng.Streams streams = new Rng.Streams(0, Task.PILOT, part);
      driver = new Driver(catalog, spec, streams);
      extra = streams.of(Rng.Purpose.SERVICE);
    }

    long step(long slot, boolean flood) {
      SwitchSpec fabric = spec.fabric();
      driver.traffic.fill(block, slot, 1);
      block.reopen(block.count);
      int most = Math.min(fabric.buffer(), 1 << 12) / SLOTS + 3 * fabric.outputs();
      for (int left = flood && driver.fabric.held() < 1 << 16 ? extra.below(most + 1) : 0;
          left > 0;
          left--) {
        block.add(
            driver.lone(
                slot,
                extra.below(fabric.inputs()),
                extra.below(1 + extra.below(fabric.outputs())),
                fabric.classes() > 1 ? extra.below(fabric.classes()) : 0));
      }
      block.endSlot();
      digest = 0;
      driver.run(block, meter);
      return digest;
    }

    @Override
    public void offered(long cell, long slot) {
      digest = 31 * digest + cell;
    }

    @Override
    public void delivered(long cell, long slot) {
      digest = 37 * digest + cell;
    }

    @Override
    public void dropped(long cell, long slot, DropCause cause) {
      digest = 41 * digest + cell + 1;
    }
  }
}
