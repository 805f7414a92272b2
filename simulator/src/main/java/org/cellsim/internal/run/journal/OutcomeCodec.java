package org.cellsim.internal.run.journal;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Ratio;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.method.task.Caveats;
import org.cellsim.internal.method.task.Outcome;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.method.task.Tally;
import org.cellsim.internal.method.task.Tilt;
import org.cellsim.internal.method.task.WeightWindows;

/**
 * Outcomes as bytes, in format 1 of the journal. Doubles keep every bit, so a resumed run is exact.
 */
final class OutcomeCodec {
  private static final Map<String, Measure> MEASURES =
      Measure.counted().collect(Collectors.toMap(Measure::key, measure -> measure));

  private OutcomeCodec() {}

  static byte[] encode(Outcome outcome) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try (DataOutputStream out =
        new DataOutputStream(
            new java.io.BufferedOutputStream(new DeflaterOutputStream(bytes, deflater)))) {
      out.writeBoolean(outcome instanceof Plan);
      if (outcome instanceof Plan plan) {
        writePlan(plan, out);
      } else {
        writeTally((Tally) outcome, out);
      }
    } finally {
      deflater.end();
    }
    return bytes.toByteArray();
  }

  static Outcome decode(byte[] bytes, int from) throws IOException {
    try (DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(
                new InflaterInputStream(
                    new ByteArrayInputStream(bytes, from, bytes.length - from))))) {
      return in.readBoolean() ? readPlan(in) : readTally(in);
    }
  }

  private static void writePlan(Plan plan, DataOutputStream out) throws IOException {
    out.writeDouble(plan.warmup());
    out.writeDouble(plan.length());
    out.writeUTF(plan.overload());
    out.writeUTF(plan.caveats().doubt());
    // In place of the splitting levels of the first pilot version.
    out.writeInt(0);
    writeCaveats(plan.caveats(), out);
    out.writeInt(plan.windows().size());
    for (WeightWindows windows : plan.windows()) {
      WeightWindows.Grid grid = windows.grid();
      out.writeDouble(grid.usual());
      for (int[] values :
          List.of(
              new int[] {
                grid.interval(), grid.width(), grid.knee(), grid.checked(), grid.trafficClass()
              },
              windows.ports(),
              windows.served(),
              windows.bins())) {
        write(Arrays.stream(values).asDoubleStream().toArray(), out);
      }

      write(windows.weights(), out);
      out.writeLong(windows.slots());
      out.writeBoolean(windows.belowFloor());
      if (!windows.splits()) {
        out.writeInt(windows.tilts().size());
        for (Tilt tilt : windows.tilts()) {
          write(new double[] {tilt.share(), tilt.window(), tilt.strength()}, out);
        }
      }
    }
    out.writeInt(plan.deviations().size());
    for (Map.Entry<Measure, double[]> row : plan.deviations().entrySet()) {
      out.writeUTF(row.getKey().key());
      write(row.getValue(), out);
    }
  }

  private static void writeCaveats(Caveats caveats, DataOutputStream out) throws IOException {
    Caveats.Clusters clusters = caveats.clusters();
    out.writeDouble(caveats.memory().time());
    out.writeUTF(caveats.memory().cause());
    write(
        new double[] {
          clusters.cells(),
          clusters.excursion(),
          clusters.waiting(),
          caveats.spared().rates() ? 1 : 0,
          caveats.spared().classes()
        },
        out);
    out.writeInt(clusters.episodes().size());
    for (Caveats.Episode episode : clusters.episodes()) {
      write(
          new double[] {
            episode.rate(), episode.queues(), episode.waiting(), episode.trafficClass()
          },
          out);
    }
    out.writeDouble(caveats.heavyTail());
    out.writeDouble(caveats.bias());
    out.writeUTF(caveats.advice());
    out.writeUTF(caveats.course().name());
  }

  private static Caveats readCaveats(String doubt, DataInputStream in) throws IOException {

    Caveats.Memory memory = new Caveats.Memory(in.readDouble(), in.readUTF());
    double[] sizes = readDoubles(in);
    List<Caveats.Episode> episodes = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      double[] episode = readDoubles(in);
      episodes.add(
          new Caveats.Episode(
              episode[0], episode[1], episode[2], episode.length > 3 ? (int) episode[3] : -1));
    }
    return new Caveats(
        memory,
        new Caveats.Clusters(sizes[0], sizes[1], sizes[2], episodes),
        in.readDouble(),
        in.readDouble(),
        in.readUTF(),
        doubt,
        Caveats.Course.valueOf(in.readUTF()),
        sizes.length > 3
            ? new Caveats.Spared(sizes[3] > 0, (int) sizes[4])
            : Caveats.Spared.NOTHING);
  }

  private static Plan readPlan(DataInputStream in) throws IOException {
    double warmup = in.readDouble();
    double length = in.readDouble();
    String overload = in.readUTF();
    String doubt = in.readUTF();
    boolean levels = in.readInt() > 0;
    in.mark(1);
    if (levels || in.read() < 0) {
      // Of a plan of the first pilot version only the recipe is used, and only for plain runs.
      return Plan.of(warmup, length, overload, Caveats.NONE);
    }
    in.reset();
    Caveats caveats = readCaveats(doubt, in);
    List<WeightWindows> windows = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      windows.add(readWindows(in));
    }
    Map<Measure, double[]> deviations = new LinkedHashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      deviations.put(readMeasure(in), readDoubles(in));
    }
    return new Plan(warmup, length, overload, caveats, windows, deviations, false);
  }

  private static WeightWindows readWindows(DataInputStream in) throws IOException {
    double usual = in.readDouble();
    int[] grid = readInts(in);
    WeightWindows windows =
        new WeightWindows(
            readInts(in),
            readInts(in),
            new WeightWindows.Grid(
                grid[0], grid[1], grid[2], usual, grid[3], grid.length > 4 ? grid[4] : -1),
            readInts(in),
            readDoubles(in),
            in.readLong(),
            in.readBoolean(),
            List.of());
    List<Tilt> tilts = new ArrayList<>();
    for (int left = windows.splits() ? 0 : in.readInt(); left > 0; left--) {
      double[] tilt = readDoubles(in);
      tilts.add(new Tilt(tilt[0], (int) tilt[1], tilt[2]));
    }
    return windows.splits()
        ? windows
        : WeightWindows.tilted(tilts, windows.slots(), windows.belowFloor());
  }

  private static void writeTally(Tally tally, DataOutputStream out) throws IOException {
    out.writeUTF(tally.overload());
    writeSample(tally.total(), out);
    out.writeInt(tally.batches().size());
    for (Sample batch : tally.batches()) {
      writeSample(batch, out);
    }
  }

  private static Tally readTally(DataInputStream in) throws IOException {
    String overload = in.readUTF();
    Sample total = readSample(in);
    List<Sample> batches = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      batches.add(readSample(in));
    }
    return new Tally(total, batches, overload, false);
  }

  private static void writeSample(Sample sample, DataOutputStream out) throws IOException {
    out.writeDouble(sample.longestDelay());
    out.writeInt(sample.ratios().size());
    for (Map.Entry<Measure, Ratio> ratio : sample.ratios().entrySet()) {
      out.writeUTF(ratio.getKey().key());
      write(ratio.getValue().top(), out);
      write(ratio.getValue().bottom(), out);
    }
    out.writeInt(sample.totals().size());
    for (Map.Entry<String, Double> total : sample.totals().entrySet()) {
      out.writeUTF(total.getKey());
      out.writeDouble(total.getValue());
    }
  }

  private static Sample readSample(DataInputStream in) throws IOException {
    Sample sample = new Sample(new LinkedHashMap<>(), new TreeMap<>(), in.readDouble());
    for (int left = in.readInt(); left > 0; left--) {
      sample.ratios().put(readMeasure(in), new Ratio(readDoubles(in), readDoubles(in)));
    }
    for (int left = in.readInt(); left > 0; left--) {
      sample.totals().put(in.readUTF(), in.readDouble());
    }
    return sample;
  }

  private static Measure readMeasure(DataInputStream in) throws IOException {
    String key = in.readUTF();
    Measure measure = MEASURES.get(key);
    if (measure == null) {
      throw new IOException("it has the measure " + key + ", which this version does not know");
    }
    return measure;
  }

  private static void write(double[] values, DataOutputStream out) throws IOException {
    out.writeInt(values.length);
    for (double value : values) {
      out.writeDouble(value);
    }
  }

  private static double[] readDoubles(DataInputStream in) throws IOException {
    double[] values = new double[in.readInt()];
    for (int at = 0; at < values.length; at++) {
      values[at] = in.readDouble();
    }
    return values;
  }

  private static int[] readInts(DataInputStream in) throws IOException {
    return Arrays.stream(readDoubles(in)).mapToInt(value -> (int) value).toArray();
  }
}
