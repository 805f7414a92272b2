package org.cellsim.internal.run.journal;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.cellsim.error.InputException;
import org.cellsim.error.SimulationException;
import org.cellsim.internal.format.json.Document;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.method.task.Outcome;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.method.task.Tally;
import org.cellsim.internal.method.task.Task;
import org.cellsim.internal.scenario.Study;
import org.jspecify.annotations.Nullable;

/**
 * The finished tasks of a study, on disk. The first record is JSON: the format and the first point.
 * Each other one is a key, a replication number, whether it has batches, and the outcome.
 *
 * <p>The key starts from the point's fingerprint. It also takes in whatever makes this version, or
 * this version of the user's code, yield other numbers than format 1 did. So old records are either
 * right or not found.
 */
public final class Journal implements AutoCloseable {
  public static final String FILE_NAME = "run.journal";

  private static final int FORMAT = 1;
  private static final int KEY_BYTES = 25;

  /** In place of a replication number: says that the journal has the point under another key. */
  private static final long MARK = Long.MIN_VALUE;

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
  private final List<Filing> points;
  private final Map<Key, Long> positions = new HashMap<>();

  /** By point and the length that it was planned for. */
  private final Map<List<Double>, UUID> tallyKeys = new HashMap<>();

  private final Map<String, Integer> redone = new TreeMap<>();
  private long reused;

  private Journal(Path path, RecordFile file, Mode mode, List<Filing> points) {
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
    Fingerprints fingerprints = new Fingerprints(study.catalog(), plugins);
    UserCode code = new UserCode(study.catalog());
    List<Filing> points =
        study.points().stream()
            .map(
                point ->
                    Filing.of(point, fingerprints, plugins.isEmpty() ? code.version(point) : ""))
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
          Json.NODES.objectNode().put("journal", FORMAT).put("streams", 1).set("point", firstPoint);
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

    long position = file.position();
    for (byte[] record = file.next(); record != null; record = file.next()) {
      ByteBuffer bytes = ByteBuffer.wrap(record);
      positions.put(
          new Key(new UUID(bytes.getLong(), bytes.getLong()), bytes.getLong(), bytes.get() != 0),
          position);
      position = file.position();
    }
    Set<UUID> wanted = new HashSet<>();
    points.forEach(point -> wanted.addAll(point.names()));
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
    Plan plan = task.plan();
    return plan == null
        ? new Key(
            Fingerprints.key(points.get(task.point()).plan(), Double.toHexString(task.length())),
            -Revisions.PILOT,
            false)
        : new Key(
            tallyKeys.computeIfAbsent(
                List.of((double) task.point(), task.length()),
                attempt -> tallyKey(task.point(), plan)),
            task.replication(),
            batched);
  }

  /** Format 1 filed replications under the fingerprint alone, beside the plan that they follow. */
  private UUID tallyKey(int point, Plan plan) {
    UUID base = points.get(point).base();
    Long first = positions.get(new Key(base, Task.PILOT, false));
    return first != null && ((Plan) read(first)).recipe().equals(plan.recipe())
        ? base
        : Fingerprints.key(base, plan.recipe());
  }

  /** Returns the outcome of a task if it is to be reused, else null. */
  public @Nullable Outcome find(Task task) {
    if (mode != Mode.RESUME) {
      return null;
    }
    // A replication with batches serves also where none are needed.
    Long position =
        positions.getOrDefault(key(task, task.batched()), positions.get(key(task, true)));
    if (position == null) {
      if (task.replication() == 0
          && task.length() == points.get(task.point()).length()
          && !positions.containsKey(key(task, false))
          && isOutdated(points.get(task.point()))) {
        redone.merge(points.get(task.point()).reason(), 1, Integer::sum);
      }
      return null;
    }
    Outcome outcome = read(position);
    if (outcome instanceof Tally tally
        && !tally.overload().isEmpty()
        && requireNonNull(task.plan()).overload().isEmpty()) {
      // Format 1 reported an overload at a smaller backlog, so such a replication is run again.
      return null;
    }
    reused += task.plan() == null ? 0 : 1;
    return outcome;
  }

  private boolean isOutdated(Filing point) {
    return point.names().stream()
        .flatMap(
            name ->
                Stream.of(
                    new Key(name, 0, false), new Key(name, 0, true), new Key(name, MARK, false)))
        .anyMatch(positions::containsKey);
  }

  private Outcome read(long position) {
    try {
      return OutcomeCodec.decode(recordAt(position), KEY_BYTES);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private byte[] recordAt(long position) {
    try {
      return file.recordAt(position);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private SimulationException unreadable(IOException cause) {
    return new SimulationException(path + " cannot be read: " + cause.getMessage(), cause);
  }

  public void add(Task task, Outcome outcome) {
    Key key = key(task, task.batched());
    if (positions.containsKey(key)) {
      return;
    }
    try {
      Key mark = new Key(points.get(task.point()).names().get(0), MARK, false);
      if (task.replication() == 0 && !positions.containsKey(mark)) {
        append(mark, new byte[0]);
      }
      append(key, OutcomeCodec.encode(outcome));
    } catch (IOException e) {
      throw failure(path, e);
    }
  }

  private Key noteKey(int point, String name) {
    return new Key(Fingerprints.key(points.get(point).plan(), name), MARK, false);
  }

  /**
   * Returns a decision about a point that was kept under a name, if it is to be reused; else null.
   */
  public @Nullable String findNote(int point, String name) {
    Long position = mode == Mode.RESUME ? positions.get(noteKey(point, name)) : null;
    byte[] record = position == null ? null : recordAt(position);
    return record == null
        ? null
        : new String(record, KEY_BYTES, record.length - KEY_BYTES, StandardCharsets.UTF_8);
  }

  public void addNote(int point, String name, String text) {
    try {
      if (!positions.containsKey(noteKey(point, name))) {
        append(noteKey(point, name), text.getBytes(StandardCharsets.UTF_8));
      }
    } catch (IOException e) {
      throw failure(path, e);
    }
  }

  private void append(Key key, byte[] body) throws IOException {
    file.append(
        ByteBuffer.allocate(KEY_BYTES + body.length)
            .putLong(key.point().getMostSignificantBits())
            .putLong(key.point().getLeastSignificantBits())
            .putLong(key.replication())
            .put((byte) (key.batched() ? 1 : 0))
            .put(body)
            .array());
  }

  /** Returns what a user should know: which points were done again, and a missing lock. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    redone.forEach(
        (reason, count) ->
            notes.add(
                (count == 1 ? "1 point" : count + " points")
                    + " of the journal had to be done again: "
                    + reason
                    + "."));
    if (!file.locked()) {
      notes.add(
          path + " is on a file system without locks, so a second run on it would not be refused.");
    }
    return List.copyOf(notes);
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
