package org.cellsim.internal.method.rare;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.model.traffic.laws.ClassMix;
import org.cellsim.internal.model.traffic.laws.Destinations;
import org.cellsim.internal.model.traffic.laws.Patterns;
import org.cellsim.internal.spec.ClassShares;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.internal.spec.Turns;

/**
 * Exponential tilts of one slot's Bernoulli and Poisson cells: the odds of a cell for one output,
 * or for any, are multiplied so that a batch of some size becomes usual.
 */
final class BatchTilts {
  /** Up to this buffer, or up to this load, a queue is likely to rise in a few large steps. */
  private static final int SMALL_BUFFER = 16;

  private static final double LIGHT_LOAD = 0.5;
  private static final int MOST_PAIRS = 1 << 12;
  private static final double[] BATCHES = {2, 4, 8, 14};

  /**
   * One tilt.
   *
   * @param output whose cells are favoured; -1 for all
   * @param strength the logarithm of the factor
   * @param odds by the number of such cells, how much likelier a slot is than without the tilt, if
   *     all senders have their turn
   * @param scales for each port rate, its senders' part of the logarithm of the normalizing
   *     constant. It is left out in the slots where they have no turn.
   */
  private record Tilt(int output, double factor, double strength, double[] odds, double[] scales) {}

  /** One input, with its load in each of its turns. */
  private record Sender(
      int input,
      double load,
      boolean poisson,
      Destinations pattern,
      ClassMix classes,
      double favouredClasses,
      Turns turns) {
    double rate(int output) {
      return favouredClasses * (output < 0 ? load : load * pattern.probability(input, output));
    }
  }

  private final Sender[] senders;
  private final boolean[] redrawn;
  private final List<Turns> lines;
  private final Tilt[] tilts;
  private final int[] cells;

  /** Only the cells of this class and those above it are favoured. */
  private final int lowestFavoured;

  BatchTilts(SlottedSpec spec, int[] ports, int trafficClass) {
    lowestFavoured = trafficClass < 0 ? ClassShares.MOST : trafficClass;
    SwitchSpec fabric = spec.fabric();
    senders = senders(spec, trafficClass);
    lines = Arrays.stream(senders).map(Sender::turns).distinct().toList();
    redrawn = new boolean[fabric.inputs()];
    Arrays.stream(senders).forEach(sender -> redrawn[sender.input] = true);
    cells = new int[fabric.outputs()];
    boolean separate =
        fabric.buffers() == fabric.outputs() && !fabric.losesAtInputs() && fabric.network() == null;
    double most =
        Arrays.stream(senders).anyMatch(Sender::poisson) ? fabric.buffer() + 3.0 : senders.length;
    tilts =
        (separate ? Arrays.stream(ports) : IntStream.range(-1, fabric.outputs()))
            .boxed()
            .flatMap(
                output ->
                    Arrays.stream(BATCHES)
                        .map(batch -> Math.min(batch, most - 0.25))
                        .distinct()
                        .mapToObj(batch -> tilt(output, batch)))
            .toArray(Tilt[]::new);
  }

  private static boolean isMemoryless(TrafficSpec group) {
    return group.memoryless() && group.load() > 0;
  }

  static boolean suit(SlottedSpec spec, int[] ports, int trafficClass) {
    SwitchSpec fabric = spec.fabric();
    if (spec.units().framed()
        || spec.hasHostRules()
        || mixesAtAnInput(spec)
        || spec.traffic().stream().noneMatch(BatchTilts::isMemoryless)
        || (long) fabric.inputs() * fabric.outputs() > MOST_PAIRS
        || spec.traffic().stream()
                .mapToDouble(
                    group ->
                        (group.hasKnownLoad() ? group.inTurns().load() : 1) * group.inputs().size())
                .sum()
            >= SMALL_BUFFER) {
      return false;
    }
    boolean steady =
        spec.traffic().stream().allMatch(group -> isMemoryless(group) || group.seldom());
    boolean small =
        fabric.buffer() <= SMALL_BUFFER && (!fabric.queuesAtInputs() || fabric.inputs() <= 4);
    Sender[] senders = senders(spec, trafficClass);
    IntStream outputs =
        fabric.losesAtInputs() ? IntStream.range(0, fabric.outputs()) : Arrays.stream(ports);
    return small
        || spec.any(TrafficSpec::sendsSingleCellsSeldom)
        || (steady
            && outputs.allMatch(
                output ->
                    Arrays.stream(senders)
                            .mapToDouble(sender -> sender.rate(output) * sender.turns.share())
                            .sum()
                        < LIGHT_LOAD * fabric.rates().output(output).share()));
  }

  /**
   * A tilt redraws all the cells of an input, so none of them may come from a source with memory.
   */
  private static boolean mixesAtAnInput(SlottedSpec spec) {
    Set<Integer> redrawn =
        spec.traffic().stream()
            .filter(BatchTilts::isMemoryless)
            .flatMap(group -> group.inputs().stream())
            .collect(Collectors.toSet());
    return spec.any(
        group -> !isMemoryless(group) && group.inputs().stream().anyMatch(redrawn::contains));
  }

  private static Sender[] senders(SlottedSpec spec, int trafficClass) {
    return spec.traffic().stream()
        .filter(BatchTilts::isMemoryless)
        .flatMap(
            group -> {
              Destinations pattern = Patterns.of(group, spec.fabric().outputs());
              return group.inputs().stream()
                  .map(
                      input ->
                          new Sender(
                              input,
                              group.inTurns().load(),
                              group.batches(),
                              pattern,
                              new ClassMix(group.classes()),
                              trafficClass < 0
                                  ? 1
                                  : Math.min(1, group.classes().upTo(trafficClass)),
                              group.line().turns()));
            })
        .toArray(Sender[]::new);
  }

  private Tilt tilt(int output, double batch) {
    double low = 0;
    double high = 60;
    while (high - low > 0.01) {
      double middle = (low + high) / 2;
      double factor = StrictMath.exp(middle);
      double mean =
          Arrays.stream(senders)
              .mapToDouble(
                  sender ->
                      factor
                          * sender.rate(output)
                          / (sender.poisson ? 1 : 1 + (factor - 1) * sender.rate(output)))
              .sum();
      low = mean < batch ? middle : low;
      high = mean < batch ? high : middle;
    }
    double strength = low;
    double factor = StrictMath.exp(strength);
    double[] scales =
        lines.stream()
            .mapToDouble(
                line ->
                    Arrays.stream(senders)
                        .filter(sender -> sender.turns.equals(line))
                        .mapToDouble(
                            sender ->
                                sender.poisson
                                    ? (factor - 1) * sender.rate(output)
                                    : StrictMath.log1p((factor - 1) * sender.rate(output)))
                        .sum())
            .toArray();
    double scale = Arrays.stream(scales).sum();
    return new Tilt(
        output,
        factor,
        strength,
        IntStream.range(0, 256)
            .mapToDouble(count -> StrictMath.exp(Math.min(600, count * strength - scale)))
            .toArray(),
        scales);
  }

  /** Replaces the memoryless cells of a block of one slot by those of a tilt, chosen at random. */
  void redraw(Arrivals block, Tags tags, Rng random) {
    Tilt tilt = tilts[random.below(tilts.length)];
    int kept = 0;
    for (int at = 0; at < block.count; at++) {
      long cell = block.cells[at];
      if (redrawn[Cell.input(cell)]) {
        tags.withdraw(cell);
      } else {
        block.cells[kept++] = cell;
      }
    }
    block.reopen(kept);
    for (Sender sender : senders) {
      if (!sender.turns.has(block.firstSlot())) {
        continue;
      }
      double favoured = tilt.factor * sender.rate(tilt.output);
      double others = sender.load - sender.rate(tilt.output);
      if (sender.poisson) {
        for (double time = gap(random); time < favoured + others; time += gap(random)) {
          send(block, tags, sender, tilt, time < favoured, random);
        }
      } else {
        double draw = random.nextDouble() * (favoured + 1 - sender.rate(tilt.output));
        if (draw < favoured + others) {
          send(block, tags, sender, tilt, draw < favoured, random);
        }
      }
    }
    block.shuffleFrom(0, random);
    block.endSlot();
  }

  private static double gap(Rng random) {
    return -StrictMath.log(1 - random.nextDouble());
  }

  private void send(
      Arrivals block, Tags tags, Sender sender, Tilt tilt, boolean favoured, Rng random) {
    int output;
    int trafficClass;
    do {
      output =
          favoured && tilt.output >= 0
              ? tilt.output
              : sender.pattern.pick(sender.input, (int) random.nextLong());
      trafficClass = sender.classes.draw(random);
    } while (favoured
        != ((tilt.output < 0 || output == tilt.output) && trafficClass <= lowestFavoured));
    block.add(tags.cell(block.firstSlot(), sender.input, output, trafficClass));
  }

  /** Returns how much likelier the tilts, on average, make the cells of a block of one slot. */
  double odds(Arrivals block, Tags tags) {
    Arrays.fill(cells, 0);
    int all = 0;
    for (int at = 0; at < block.count; at++) {
      int counted =
          redrawn[Cell.input(block.cells[at])] && tags.classOf(block.cells[at]) <= lowestFavoured
              ? 1
              : 0;
      cells[Cell.output(block.cells[at])] += counted;
      all += counted;
    }
    double sum = 0;
    for (Tilt tilt : tilts) {
      int count = tilt.output < 0 ? all : cells[tilt.output];
      double scale = 0;
      boolean allSend = true;
      for (int line = 0; line < lines.size(); line++) {
        boolean sends = lines.get(line).has(block.firstSlot());
        scale += sends ? tilt.scales[line] : 0;
        allSend &= sends;
      }
      sum +=
          allSend
              ? tilt.odds[Math.min(tilt.odds.length - 1, count)]
              : StrictMath.exp(Math.min(600, count * tilt.strength - scale));
    }
    return sum / tilts.length;
  }
}
