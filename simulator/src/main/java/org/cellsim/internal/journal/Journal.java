package org.cellsim.internal.journal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.cellsim.error.InputException;
import org.cellsim.error.SimulationException;
import org.cellsim.internal.cell.Rng;
import org.cellsim.internal.json.Document;
import org.cellsim.internal.json.Json;
import org.cellsim.internal.scenario.Study;
import org.cellsim.internal.work.Outcome;
import org.cellsim.internal.work.Task;
import org.jspecify.annotations.Nullable;

/**
 * The finished tasks of a study, on disk. The first record is JSON: the format, the version of the
 * random streams, and the first point. Each other one is a point's fingerprint, a replication
 * number, whether it has batches, and the outcome.
 */
public final class Journal implements AutoCloseable {
  public static final String FILE_NAME = "run.journal";

  private static final int FORMAT = 1;
  private static final int KEY_BYTES = 25;

  /** What to do with the tasks that a journal already has. */
  public enum Mode {
    /** Use them. */
    RESUME,
    /** Keep them, but do the work again. */
    RERUN,
    /** Throw them away, whichever scenario they are from. */
    REPLACE
  }

  private record Key(UUID point, long replication, boolean batched) {}

  private final Path path;
  private final RecordFile file;
  private final Mode mode;
  private final List<UUID> points;
  private final Map<Key, Long> positions = new HashMap<>();
  private long reused;

  private Journal(Path path, RecordFile file, Mode mode, List<UUID> points) {
    this.path = path;
    this.file = file;
    this.mode = mode;
    this.points = points;
  }

  /**
   * Opens or starts the journal in a folder, and locks it.
   *
   * @param plugins jars whose contents decide the outcomes too
   * @throws InputException if it is in use, or does not belong to this study; it is then unchanged
   */
  public static Journal open(Path folder, Study study, List<Path> plugins, Mode mode) {
    Path path = folder.resolve(FILE_NAME);
    Fingerprints fingerprints = new Fingerprints(plugins);
    List<UUID> points =
        study.points().stream()
            .map(point -> Fingerprints.key(fingerprints.describe(point)))
            .toList();
    try {
      Files.createDirectories(folder);
      RecordFile file = new RecordFile(path);
      try {
        Journal journal = new Journal(path, file, mode, points);
        journal.load(fingerprints.describe(study.points().get(0)));
        return journal;
      } catch (IOException | RuntimeException e) {
        file.close();
        throw e;
      }
    } catch (IOException e) {
      throw failure(path, e);
    }
  }

  private void load(ObjectNode firstPoint) throws IOException {
    byte[] header = mode == Mode.REPLACE ? null : file.next();
    if (header == null) {
      ObjectNode json =
          Json.NODES
              .objectNode()
              .put("journal", FORMAT)
              .put("streams", Rng.STREAM_VERSION)
              .set("point", firstPoint);
      file.truncate(0);
      file.append(Json.compact(json).getBytes(StandardCharsets.UTF_8));
      return;
    }
    JsonNode json =
        Document.parse(path.toString(), new String(header, StandardCharsets.UTF_8)).root();
    if (json.path("journal").intValue() != FORMAT) {
      throw refusal(
          "it has format "
              + json.path("journal").asText()
              + ", and this version reads format "
              + FORMAT);
    }
    if (json.path("streams").intValue() != Rng.STREAM_VERSION) {
      throw refusal("it is from a version of cellsim whose random streams differ");
    }
    long position = file.position();
    for (byte[] record = file.next(); record != null; record = file.next()) {
      ByteBuffer bytes = ByteBuffer.wrap(record);
      positions.put(
          new Key(new UUID(bytes.getLong(), bytes.getLong()), bytes.getLong(), bytes.get() != 0),
          position);
      position = file.position();
    }
    Set<UUID> wanted = new HashSet<>(points);
    if (!wanted.contains(Fingerprints.key(json.path("point")))
        && positions.keySet().stream().noneMatch(key -> wanted.contains(key.point()))) {
      throw refusal(
          "it is from another scenario: "
              + Fingerprints.difference(json.path("point"), firstPoint, ""));
    }
    file.truncate(position);
  }

  private InputException refusal(String reason) {
    return new InputException(
        path
            + " cannot be used, and is left as it is: "
            + reason
            + ". Choose another folder, or replace it with --force");
  }

  private static SimulationException failure(Path path, IOException cause) {
    return new SimulationException(path + " cannot be written: " + cause.getMessage(), cause);
  }

  private Key key(Task task, boolean batched) {
    return new Key(points.get(task.point()), task.replication(), batched && task.plan() != null);
  }

  /** Returns the outcome of a task if it is to be reused, else null. */
  public @Nullable Outcome find(Task task) {
    // A replication with batches serves also where none are needed.
    Long position =
        positions.getOrDefault(key(task, task.batched()), positions.get(key(task, true)));
    if (mode != Mode.RESUME || position == null) {
      return null;
    }
    reused += task.plan() == null ? 0 : 1;
    try {
      return OutcomeCodec.decode(file.recordAt(position), KEY_BYTES);
    } catch (IOException e) {
      throw failure(path, e);
    }
  }

  public void add(Task task, Outcome outcome) {
    Key key = key(task, task.batched());
    if (positions.containsKey(key)) {
      return;
    }
    try {
      byte[] body = OutcomeCodec.encode(outcome);
      file.append(
          ByteBuffer.allocate(KEY_BYTES + body.length)
              .putLong(key.point().getMostSignificantBits())
              .putLong(key.point().getLeastSignificantBits())
              .putLong(key.replication())
              .put((byte) (key.batched() ? 1 : 0))
              .put(body)
              .array());
    } catch (IOException e) {
      throw failure(path, e);
    }
  }

  /** Returns how many replications were taken from the journal. */
  public long reused() {
    return reused;
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw failure(path, e);
    }
  }
}
