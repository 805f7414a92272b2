package org.cellsim.internal.model.traffic.parts;

import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.model.files.FileCache;
import org.cellsim.internal.model.traffic.laws.ClassMix;
import org.cellsim.internal.model.traffic.laws.Destinations;
import org.cellsim.internal.model.traffic.laws.Patterns;
import org.cellsim.internal.spec.SourceTraits;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.internal.spec.Turns;

/**
 * What a generator is built from. It starts in its steady state, at {@code firstSlot}.
 *
 * @param spec with the traits of its own line, whose turns it counts as slots; its other times are
 *     in turns too
 * @param inputs the group's inputs; never modified
 * @param lead slots for which CBR sources with given phases had run before slot 0
 * @param busyUntil by input, the slot after the packets that earlier sources are still sending; may
 *     be empty
 * @param plainRun whether it is never copied or forced
 * @param alone whether it is the only group of such a run
 */
public record GeneratorSetup(
    TrafficSpec spec,
    int[] inputs,
    SwitchSpec fabric,
    Rng random,
    long firstSlot,
    long lead,
    Tags tags,
    long[] busyUntil,
    FileCache files,
    boolean plainRun,
    boolean alone,
    Turns turns) {
  /** Returns this setup for plain cells with other traits. */
  public GeneratorSetup plain(SourceTraits traits) {
    return new GeneratorSetup(
        spec.as(spec.inputs(), traits.in(null)),
        inputs,
        fabric,
        random,
        firstSlot,
        lead,
        new Tags(null, tags.classed(), null, null),
        busyUntil,
        files,
        plainRun,
        alone,
        turns);
  }

  public PacketSenders newSenders() {
    return new PacketSenders(tags, turns);
  }

  public ClassMix classes() {
    return new ClassMix(spec.classes());
  }

  public Destinations destinations() {
    return Patterns.of(spec, fabric.outputs());
  }
}
