package org.cellsim.internal.model.switches.crossbar;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.function.Function;
import org.cellsim.internal.format.schema.Family;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.switches.parts.Switch;
import org.cellsim.internal.spec.SwitchTraits.Arbitration;

/** The selection policies of crossbars with input FIFOs, or none. */
public final class Selections {
  /** A type of selection. */
  public record Type(Arbitration traits, Factory factory) {}

  /** Builds an empty crossbar. */
  public interface Factory {
    Switch create(ComponentSetup setup, Saturation saturation);
  }

  private static final Range WEIGHT = Range.whole(0, 1000);

  public static final Family<Type> ALL =
      Family.<Type>named("selection")
          .with(
              "random",
              "each rival is equally likely",
              ranking(Arbitration.EVEN, setup -> Selection.RANDOM))
          .with(
              "longest-queue",
              "the longest input queue wins; ties at random",
              ranking(
                  Arbitration.EVEN,
                  setup -> (cell, length, slot) -> Math.min(length, Selection.HIGHEST)))
          .with(
              "fixed-priority",
              "the lowest input wins",
              ranking(Arbitration.UNEVEN, setup -> new FixedPriority()))
          .with(
              "oldest-first",
              "the cell that arrived first wins; ties at random",
              ranking(
                  Arbitration.EVEN,
                  setup ->
                      (cell, length, slot) ->
                          (int) Math.min(setup.tags().age(cell, slot), Selection.HIGHEST)))
          .with(
              "round-robin",
              "at each output, the first input after its last winner wins",
              ranking(Arbitration.EVEN, RoundRobin::new))
          .with(
              "concentrate",
              "for multicast: the copies that must stay behind are left on as few inputs as can be",
              ofCopies(Concentrate::new))
          .with(
              "tatra",
              "for multicast: each head cell gets a date by which its last copy leaves",
              ofCopies(Tatra::new))
          .with(
              "wba",
              "for multicast: the head cell with the highest weight wins; ties at random",
              Fields.of(
                  Key.withDefault(
                      "ageWeight", WEIGHT, 1, "what each slot at the head adds to the weight"),
                  Key.withDefault(
                      "fanoutWeight", WEIGHT, 1, "what each copy that is left takes from it")),
              ofCopies(InRankOrder::weightBased));

  private Selections() {}

  private static Type ranking(Arbitration traits, Function<ComponentSetup, Selection> ranks) {
    return new Type(
        traits,
        (setup, saturation) -> {
          Selection selection = ranks.apply(setup.part("selection"));
          return setup.tags().families() == null
              ? new InputBuffered(setup, selection, saturation)
              : new MulticastCrossbar(setup, EachOutput.of(setup, selection), saturation);
        });
  }

  private static Type ofCopies(Function<ComponentSetup, MulticastRule> rule) {
    return new Type(
        Arbitration.EVEN,
        (setup, saturation) ->
            new MulticastCrossbar(setup, rule.apply(setup.part("selection")), saturation));
  }

  /** Checks a crossbar's selection against its other keys. */
  public static void check(ObjectNode fabric, Place place) {
    String type = fabric.at("/selection/type").asText();
    if ((type.equals("concentrate") || type.equals("tatra"))
        && (!fabric.path("splitting").asBoolean(true) || fabric.path("window").asInt(1) > 1)) {
      place
          .key("selection")
          .report(
              "is "
                  + type
                  + ", which splits the fanout of head cells, so it needs fanout splitting and a window of 1");
    }
  }

  private record FixedPriority() implements Selection {
    @Override
    public int priority(long cell, int queueLength, long slot) {
      return HIGHEST - Cell.input(cell);
    }

    @Override
    public boolean hasTies() {
      return false;
    }
  }

  private static final class RoundRobin implements Selection {
    private final int inputs;
    private final int[] lastWinner;

    RoundRobin(ComponentSetup setup) {
      inputs = setup.inputs();
      lastWinner = new int[setup.outputs()];
      Arrays.fill(lastWinner, inputs - 1);
    }

    @Override
    public int priority(long cell, int queueLength, long slot) {
      return Bits.wrap(lastWinner[Cell.output(cell)] - Cell.input(cell), inputs);
    }

    @Override
    public boolean hasTies() {
      return false;
    }

    @Override
    public void copyFrom(Selection twin) {
      System.arraycopy(((RoundRobin) twin).lastWinner, 0, lastWinner, 0, lastWinner.length);
    }

    @Override
    public void won(long[] cells, int count) {
      for (int at = 0; at < count; at++) {
        lastWinner[Cell.output(cells[at])] = Cell.input(cells[at]);
      }
    }
  }
}
