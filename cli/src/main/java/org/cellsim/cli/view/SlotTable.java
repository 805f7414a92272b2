package org.cellsim.cli.view;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.cellsim.internal.method.slotted.Playback;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.scenario.Study;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.jspecify.annotations.Nullable;

/** The first slots of a run as a table, to be followed on paper. */
public final class SlotTable {
  public static final int MOST_SLOTS = 1000;

  /** A row lists no more cells of one kind. */
  private static final int MOST_CELLS = 32;

  private final SwitchSpec fabric;

  private SlotTable(SwitchSpec fabric) {
    this.fabric = fabric;
  }

  /** Takes a study of one point, which has a switch. */
  public static List<Block> of(Study study, int slots) {
    Point point = study.points().get(0);
    SlottedSpec spec = (SlottedSpec) point.system();
    SlotTable table = new SlotTable(spec.fabric());
    List<Playback.Frame> frames =
        Playback.ofStart(study.catalog(), spec, point.run().seed(), slots);
    boolean atHosts = !frames.get(0).senders().isEmpty();
    boolean behind = !frames.get(0).behind().isEmpty();
    return List.of(
        new Block.Heading(study.name()),
        new Block.Paragraph(
            "The first "
                + slots
                + " slots, with seed "
                + point.run().seed()
                + ". A cell is written as input>output"
                + (spec.fabric().classes() > 1 ? ", with its class after a colon" : "")
                + ". The delay of a cell that leaves stands in brackets. Queues are counted at the end of the slot."),
        new Block.Table(
            "",
            row(
                "slot",
                "arrive",
                "leave",
                "lost",
                table.places(),
                behind ? "behind the fabric" : null,
                atHosts ? "at each host" : null),
            frames.stream()
                .map(
                    frame ->
                        row(
                            String.valueOf(frame.slot()),
                            listed(frame.arrived(), table::cell),
                            listed(frame.sent(), cell -> table.cell(cell) + "(" + cell.age() + ")"),
                            listed(frame.lost(), loss -> table.cell(loss.cell())),
                            listed(frame.queues(), queue -> String.valueOf(queue.length())),
                            behind ? listed(frame.behind(), String::valueOf) : null,
                            atHosts ? listed(frame.senders(), String::valueOf) : null))
                .toList()));
  }

  private static List<String> row(@Nullable String... cells) {
    return Arrays.stream(cells).filter(Objects::nonNull).toList();
  }

  private String places() {
    return "held "
        + (fabric.network() != null
            ? "in each element"
            : fabric.hasPaths()
                ? "at each middle port"
                : fabric.losesAtInputs() ? "at each input" : "for each output");
  }

  private String cell(Playback.Seen cell) {
    return cell.input()
        + ">"
        + cell.output()
        + (fabric.classes() > 1 ? ":" + cell.trafficClass() : "");
  }

  private static <T> String listed(List<T> items, Function<T, String> text) {
    return items.isEmpty()
        ? Digits.NONE
        : items.stream().limit(MOST_CELLS).map(text).collect(Collectors.joining(" "))
            + (items.size() > MOST_CELLS ? " and " + (items.size() - MOST_CELLS) + " more" : "");
  }
}
