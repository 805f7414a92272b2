package org.cellsim.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.cellsim.internal.format.json.Document;
import org.cellsim.internal.format.schema.Family;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.measure.meter.Meter;
import org.cellsim.internal.method.slotted.Driver;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.Sources;
import org.cellsim.internal.model.traffic.parts.Generator;
import org.cellsim.internal.model.traffic.parts.GeneratorSetup;
import org.cellsim.internal.scenario.Draft;
import org.cellsim.internal.scenario.StudyReader;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SourceTraits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A source that hears acknowledgements needs nothing but its own class and its traits. */
class AcknowledgementsTest {
  /** Sends a cell a slot from its only input while fewer than a window are unacknowledged. */
  private static final class Window implements Generator {
    private final int input;
    private final int output;
    private int credit;

    Window(GeneratorSetup group) {
      input = group.inputs()[0];
      output = group.spec().settings().whole("to");
      credit = group.spec().settings().whole("cells");
    }

    @Override
    public void emit(long slot, Arrivals out) {
      if (credit > 0) {
        credit--;
        out.add(Cell.of(slot, input, output));
      }
    }

    @Override
    public void acknowledge(long cell) {
      assertThat(List.of(Cell.input(cell), Cell.output(cell))).containsExactly(input, output);
      credit++;
    }

    @Override
    public void copyFrom(Generator twin) {
      credit = ((Window) twin).credit;
    }
  }

  private static final Catalog CATALOG = withWindow(Combinations.CATALOG);

  private static Catalog withWindow(Catalog usual) {
    Fields keys =
        Fields.of(
            Stream.of("cells", "to", "rtt")
                .map(name -> Key.required(name, Range.whole(0, 1e6), name))
                .toArray(Key[]::new));
    Family<Sources.Type> sources =
        usual
            .sources()
            .with(
                "window",
                "a fixed window",
                keys,
                new Sources.Type(
                    (given, reading) ->
                        new SourceTraits(
                            SourceTraits.Supply.UNKNOWN,
                            Double.NaN,
                            false,
                            null,
                            null,
                            null,
                            0,
                            0,
                            0,
                            false,
                            given.whole("rtt"),
                            null),
                    Window::new,
                    false));
    return new Catalog(
        usual.switches(),
        sources,
        usual.policies(),
        usual.schedulers(),
        usual.transports(),
        usual.extensions(),
        usual.files());
  }

  private static SlottedSpec spec(String json) {
    Draft draft = Draft.of(Document.parse("scenario", json), Path.of(""));
    return (SlottedSpec) StudyReader.read(draft, CATALOG).points().get(0).system();
  }

  /** Returns the cells that each output delivers in so many slots, after as many to settle. */
  private static long[] delivered(SlottedSpec spec, int slots, int block) {
    Driver driver = new Driver(CATALOG, spec, new Rng.Streams(1, 0, 0));
    Meter meter = null;
    for (long slot = 0, end = slots; end <= 2L * slots; end += slots) {
      meter = new Meter(spec, null);
      while (slot < end) {
        slot += driver.advance(slot, Math.min(block, end - slot), meter);
      }
    }
    meter.flush();
    return meter.byOutput.delivered;
  }

  /** In a fat tree, a cell to another pod crosses four links, and so does its acknowledgement. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "switch: {type: 'output-buffered', ports: 16} | 3 | 10 | 10",
        "switch: {type: 'output-buffered', ports: 16} | 1 | 1 | 1",
        "switch: {type: 'shared-buffer', ports: 16, timing: 'departures-first'} | 40 | 700 | 701",
        "switch: {type: 'voq', ports: 16, pause: {above: 4}} | 30 | 20 | 20",
        "network: {type: 'fat-tree', k: 4, latency: 5}, switch: 'output-buffered' | 7 | 10 | 50",
        "network: {type: 'fat-tree', k: 4, latency: 5, flow: 'credit'}, switch: {type: 'voq', buffer: 20} | 7 | 10 | 50",
        "network: {type: 'fat-tree', k: 4}, switch: {type: 'shared-buffer', timing: 'departures-first'} | 5 | 2 | 15"
      })
  void aWindowIsCarriedOnceInARoundTrip(String layout, int window, int rtt, int roundTrip) {
    SlottedSpec spec =
        spec(
            "{"
                + layout
                + ", traffic: {type: 'window', inputs: [1], to: 15, cells: "
                + window
                + ", rtt: "
                + rtt
                + "}}");
    for (int block : new int[] {1, 7, 512}) {
      assertThat(delivered(spec, 12 * roundTrip, block)[15])
          .isEqualTo(12L * Math.min(window, roundTrip));
    }
  }

  /** Together the windows fill the output, so its queue lengthens their round trips. */
  @Test
  void windowsThatShareAnOutputDoNotDependOnTheBlocks() {
    SlottedSpec spec =
        spec(
            "{network: {type: 'fat-tree', k: 4, latency: 2}, switch: 'output-buffered', traffic: ["
                + "{type: 'window', inputs: [0], to: 15, cells: 40, rtt: 30}, {type: 'window', inputs: [13], to: 15, cells: 25, rtt: 17},"
                + "{type: 'bernoulli', inputs: [1, 2, 3, 12], load: 0.5}]}");
    long[] single = delivered(spec, 2000, 1);
    assertThat(single[15]).isGreaterThan(1950);
    assertThat(delivered(spec, 2000, 512)).isEqualTo(single);
  }
}
