package org.cellsim.internal.model.trace;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cellsim.error.InputException;
import org.cellsim.internal.format.capture.Background;
import org.cellsim.internal.format.capture.Mark;
import org.cellsim.internal.format.capture.PacketTable;
import org.cellsim.internal.format.capture.Recording;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Shapes;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.CsvTable;
import org.cellsim.internal.format.text.Decoding;
import org.cellsim.internal.format.text.FileKinds;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.files.FileCache;
import org.cellsim.internal.model.files.SizeUnit;
import org.cellsim.internal.spec.ClassShares;
import org.cellsim.internal.spec.SizeLaw;
import org.cellsim.internal.spec.SourceTraits;
import org.cellsim.internal.spec.SwitchSpec;
import org.jspecify.annotations.Nullable;

/** A trace of cells or of packets, told by its content, and checked against a switch. */
public final class TraceFile {
  public static final Fields KEYS =
      Fields.of(
              Key.required(
                  "file",
                  Shapes.TEXT,
                  "a pcap or pcapng capture, or a table of packets or of cells, relative to the scenario"),
              Key.optional(
                  "speed",
                  Range.number(1e-9, 1e9),
                  "how many times faster than it was recorded a capture is replayed; by default 1"),
              Key.optional(
                  "addresses",
                  Shapes.map(
                      Range.whole(0, Cell.MOST_PORTS - 1), "an object of addresses and ports"),
                  "the ports of a capture's addresses; by default their own numbers, or else in order of first appearance"),
              Key.optional(
                  "unit", SizeUnit.SHAPE, "what the length column of a table of slots counts"),
              Key.optional(
                  "mtu",
                  Range.whole(256, 1e9).of(Dimension.BYTES),
                  "the longest IP packet, in bytes; longer frames, as offload leaves them in a capture, are cut into packets"))
          .plus(MarkClasses.KEYS);

  /** From this slot on, a first cell is taken for a time since 1970. */
  public static final long EPOCH = 1_000_000_000;

  public static final String EPOCH_ADVICE =
      "That looks like a time since the epoch; subtract the first slot from all, or name the columns time, source, destination and length, and give a link.";

  private static final String WANTED = "a capture or a table of packets or cells";
  private static final int MOST_PROBLEMS = 10;

  private final Path file;
  private final String name;
  private final Choice keys;
  private final List<Integer> inputs;
  private final SwitchSpec fabric;

  /** Null for a table of slots, which is streamed from its file. */
  private final @Nullable Replay replay;

  private final List<String> notes = new ArrayList<>();
  private final Census census;

  private record Content(@Nullable Recording recording) {}

  /** A recording, with the ports of its addresses and the class of each value of its mark. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Replay(Recording recording, AddressPorts ports, int[] classes) {}

  private TraceFile(Choice keys, List<Integer> inputs, SwitchSpec fabric, FileCache files) {
    this.keys = keys;
    this.inputs = inputs;
    this.fabric = fabric;
    file = Path.of(keys.text("file"));
    name = String.valueOf(file.getFileName());
    int mtu = (int) keys.numberOr("mtu", 0);
    Mark mark = MarkClasses.markOf(keys);
    Recording recording =
        files.get(Content.class, file, List.of(mtu, mark), () -> read(mtu, mark)).recording();
    checkKeys(recording);
    replay = recording == null ? null : replayOf(recording);
    census = replay == null ? countTable() : countPackets(replay);
    noteOddities();
  }

  /** Reads and checks a whole trace, or throws an InputException with its mistakes. */
  public static TraceFile of(
      Choice keys, List<Integer> inputs, SwitchSpec fabric, FileCache files) {
    return files.get(
        TraceFile.class,
        Path.of(keys.text("file")),
        List.of(keys, inputs, fabric.inputs(), fabric.outputs(), fabric.units(), fabric.rates()),
        () -> new TraceFile(keys, inputs, fabric, files));
  }

  private Content read(int mtu, Mark mark) {
    try (InputStream in = FileKinds.unpacked(file)) {
      byte[] start = FileKinds.peek(in, 2048);
      if (Recording.isCapture(start)) {
        return new Content(Recording.ofCapture(name, in, mtu));
      }
      FileKinds.refuseBinary(name, start, WANTED);
      ForeignText.refuse(name, Decoding.decode(start));
    } catch (IOException e) {
      throw new InputException(file + " cannot be read: " + Decoding.whyUnreadable(file, e));
    }
    try (CsvTable table = table()) {
      return new Content(
          table.header().containsAll(CellRows.COLUMNS)
              ? null
              : Recording.ofTable(name, table, mtu, mark));
    }
  }

  private CsvTable table() {
    return CsvTable.open(
        file,
        names -> names.containsAll(CellRows.COLUMNS) || PacketTable.isHeader(names),
        "the columns slot, input and output, or " + PacketTable.HEADER);
  }

  private void checkKeys(@Nullable Recording recording) {
    for (String key :
        recording == null ? List.of("speed", "addresses", "mtu", "classBy") : List.of("unit")) {
      if (keys.has(key)) {
        throw new InputException(
            name
                + " has "
                + (recording == null ? "slots and ports" : "lengths in bytes")
                + ", so \""
                + key
                + "\" does not apply to it");
      }
    }
    if (recording != null && !fabric.units().linked()) {
      throw new InputException(
          name + " holds packets with times and bytes, so the scenario " + Units.NEEDS_LINK);
    }
  }

  private Replay replayOf(Recording recording) {
    AddressPorts ports = new AddressPorts(name, recording, keys, inputs, fabric.outputs());
    notes.addAll(recording.notes());
    notes.addAll(ports.notes);
    return new Replay(recording, ports, MarkClasses.byValue(name, recording, keys));
  }

  private Census countTable() {
    List<String> problems = new ArrayList<>();
    Census counted = new Census(name, inputs, fabric);
    try (Rows rows = rows()) {
      for (boolean more = true; more && problems.size() < MOST_PROBLEMS; ) {
        try {
          counted.count(rows);
          more = false;
        } catch (InputException e) {
          // A table can go on with its next row, unless it is the file that fails.
          more =
              !problems.containsAll(e.problems())
                  && e.problems().stream().allMatch(problem -> problem.startsWith(name + ", line"));
          problems.addAll(e.problems());
        }
      }
    }
    if (counted.entries == 0 || !problems.isEmpty()) {
      throw new InputException(
          problems.isEmpty()
              ? List.of(name + ", line 1: the trace has no cells below its header")
              : problems.stream().distinct().toList());
    }
    return counted;
  }

  /** Counts the two halves of a long recording at once. A mistake in the first is told first. */
  private Census countPackets(Replay packets) {
    List<Recording.Cursor> halves = packets.recording().halves();
    if (halves.size() == 1) {
      return count(packets, halves.get(0));
    }
    Background<Census> second =
        Background.start("cellsim-census", () -> count(packets, halves.get(1)));
    return count(packets, halves.get(0)).join(second.await());
  }

  private Census count(Replay packets, Recording.Cursor stretch) {
    Census counted = new Census(name, inputs, fabric);
    counted.count(rows(packets, stretch));
    return counted;
  }

  private Rows rows(Replay packets, Recording.Cursor stretch) {
    return new RecordedRows(stretch, keys, fabric.units(), packets.ports(), packets.classes());
  }

  private void noteOddities() {
    if (replay == null && !census.ofPackets) {
      try (CsvTable table = table()) {
        table.header().stream()
            .filter(title -> title.matches("(len|length|size|bytes)(\\b|_).*"))
            .findFirst()
            .ifPresent(
                title ->
                    notes.add(
                        "Warning: the column %s of %s is not used, so each row is one cell. For packets, name it \"length\"."
                            .formatted(Names.quoted(title), name)));
      }
    }
    if (census.byClass[0] > 0 && census.byClass[0] < census.cells()) {
      notes.add(
          "Warning: the class column of "
              + name
              + " is not used, since it has values other than 0 to 7.");
    }
    if (keys.has("classBy")) {
      IntStream.range(0, ClassShares.MOST)
          .filter(each -> census.byClass[each + 1] == census.cells())
          .forEach(
              only ->
                  notes.add("The marks of " + name + " put every packet in class " + only + "."));
    }
    if (startsAtEpoch()) {
      notes.add(
          "The first slot of "
              + name
              + " is "
              + census.first
              + ", and the empty ones before it count. "
              + EPOCH_ADVICE);
    }
  }

  /** Opens the trace for one replay. */
  public Rows rows() {
    if (replay != null) {
      return rows(replay, replay.recording().cursor());
    }
    CsvTable table = table();
    try {
      return new CellRows(table, keys, inputs, fabric);
    } catch (InputException e) {
      table.close();
      throw e;
    }
  }

  public SourceTraits traits() {
    double meanSize = (double) census.cells() / (double) census.entries;
    return SourceTraits.recorded(
        census.end(),
        census.cells(),
        census.longestRun,
        census.ofPackets ? SizeLaw.fixed(Math.ceil(meanSize)) : null,
        replay != null && replay.recording().isAdjusted());
  }

  /** Returns the classes that the file gives its cells, unless the scenario gives others. */
  public Optional<ClassShares> classes() {
    long[] byClass = census.byClass;
    int count =
        IntStream.range(0, byClass.length).filter(at -> byClass[at] > 0).max().orElseThrow();
    return byClass[0] > 0 || keys.has("class") || keys.has("classes")
        ? Optional.empty()
        : Optional.of(
            ClassShares.of(Arrays.stream(byClass, 1, count + 1).asDoubleStream().toArray()));
  }

  /** Tells whether its slots count the turns of their inputs. */
  public boolean countsTurns() {
    return census.inTurns;
  }

  /**
   * Returns the packets' own bytes in a cell, on average. A table of slots is taken to fill its
   * cells.
   */
  public double bytesPerCell() {
    return replay == null
        ? fabric.units().payloadBytes()
        : (double) replay.recording().bytes() / (double) census.cells();
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  public long first() {
    return census.first;
  }

  /** Tells whether nearly all of the trace's slots lie before its first cell. */
  public boolean startsAtEpoch() {
    return census.first >= EPOCH && census.first > 10 * (census.end() - census.first);
  }
}
