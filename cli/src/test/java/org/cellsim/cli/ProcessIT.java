package org.cellsim.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.cellsim.internal.export.Version;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The runnable jar as a process: signals, small heaps, other locales, and a real browser. */
class ProcessIT {
  private static final String[] STUDY = {
    "run",
    "multiplexer",
    "--set",
    "sweep.switch.buffer={from: 4, to: 11}",
    "--set",
    "run.slots=500000",
    "--format",
    "json"
  };

  @TempDir Path folder;
  private int started;

  private Process start(List<String> options, Object... words) throws IOException {
    List<String> command =
        Stream.of(
                Stream.of(Path.of(System.getProperty("java.home"), "bin", "java")),
                options.stream(),
                Stream.of("-jar", Path.of("target/cellsim.jar").toAbsolutePath()),
                Arrays.stream(words))
            .flatMap(part -> part)
            .map(String::valueOf)
            .toList();
    started++;
    return new ProcessBuilder(command)
        .directory(folder.toFile())
        .redirectOutput(stream("out").toFile())
        .redirectError(stream("err").toFile())
        .start();
  }

  private Path stream(String name) {
    return folder.resolve(started + "." + name);
  }

  private Call finish(List<String> options, Object... words) throws Exception {
    int status = start(options, words).waitFor();
    return new Call(status, Files.readString(stream("out")), Files.readString(stream("err")));
  }

  private Object[] study(Object... more) {
    return Stream.concat(Arrays.stream(STUDY), Arrays.stream(more)).toArray();
  }

  private static void awaitJournal(Path out, long bytes, Process process)
      throws InterruptedException {
    while (out.resolve("run.journal").toFile().length() < bytes && process.isAlive()) {
      Thread.sleep(2);
    }
  }

  @Test
  @Tag("slow")
  void aRunKilledAtSeveralMomentsResumesToTheSameResult() throws Exception {
    JsonNode whole = Call.of(study("--out", folder.resolve("whole"))).json().get("points");
    long size = Files.size(folder.resolve("whole/run.journal"));
    for (long bytes : new long[] {1, size / 4, size / 2}) {
      Path out = folder.resolve("killed" + bytes);
      Process process = start(List.of(), study("--out", out));
      awaitJournal(out, bytes, process);
      process.destroyForcibly().waitFor();
      assertThat(out.resolve("results.json")).doesNotExist();
      assertThat(Call.of(study("--out", out, "--resume")).expecting(0).json().get("points"))
          .isEqualTo(whole);
    }
  }

  /** Java ends on SIGTERM as on Ctrl-C, which a background process may be set to ignore. */
  @Test
  void aStoppedRunWritesPartialResultsAndMeanwhileHoldsItsFolder() throws Exception {
    assumeTrue(File.separatorChar == '/', "Windows has no signal to send");
    Path out = folder.resolve("out");
    Object[] endless = study("--set", "run.replications=1e6", "--out", out);
    Process process = start(List.of(), endless);
    try {
      awaitJournal(out, 5000, process);
      assertThat(Call.of(endless).expecting(2).err()).contains("in use by another run");
    } finally {
      process.destroy();
      process.waitFor();
    }
    JsonNode results = new ObjectMapper().readTree(out.resolve("results.json").toFile());
    assertThat(results.get("partial").booleanValue()).isTrue();
    assertThat(results.at("/points/0/metrics/loss/mean").doubleValue()).isPositive();
  }

  @Test
  void aFolderOfResultsDoesNotHideTheExampleOfItsName() throws Exception {
    Files.createDirectory(folder.resolve("multiplexer"));
    for (String command : List.of("run", "validate")) {
      finish(List.of(), command, "multiplexer", "--set", "run.slots=1e4").expecting(0);
    }
  }

  @Test
  void theLocaleChangesNoOutput() throws Exception {
    Object[] words = {
      "validate",
      "hot-spot",
      "--set",
      "run.slots=5000",
      "--set",
      "switch.type=SHARED_BUFFER",
      "--set",
      "switch.timing=ARRIVALS-FIRST"
    };
    Call turkish =
        finish(
                List.of("-Duser.language=tr", "-Duser.country=TR", "-Dfile.encoding=ISO-8859-9"),
                words)
            .expecting(0);
    assertThat(turkish.out()).isEqualTo(Call.of(words).out());
    assertThat(turkish.err()).isEmpty();
  }

  @Test
  @Tag("slow")
  void aSmallHeapIsEnoughToRefuseToOverloadAndToReadALongTrace() throws Exception {
    List<String> small = List.of("-Xmx32m");
    finish(small, "run", "hot-spot", "--set", "sweep.run.seed={from: 1, to: 1e9}").expecting(2);
    assertThat(
            finish(
                    List.of("-Xmx128m"),
                    "run",
                    "multiplexer",
                    "--set",
                    "switch.buffer=infinite",
                    "--set",
                    "traffic.load=0.5",
                    "--set",
                    "run.slots=1e12",
                    "--threads",
                    1)
                .expecting(0)
                .out())
        .contains("unstable");
    Path trace = folder.resolve("long.csv");
    try (Writer out = Files.newBufferedWriter(trace)) {
      out.write("slot,input,output\n");
      for (int slot = 0; slot < 5_000_000; slot++) {
        out.write(slot + ",0,0\n");
      }
    }
    Path scenario =
        Files.writeString(
            folder.resolve("long.json"),
            "{switch: {type: 'output-buffered', ports: 1}, traffic: {type: 'trace', file: 'long.csv'}}");
    assertThat(finish(small, "run", scenario).expecting(0).out()).contains("5,000,000 delivered");
  }

  @Test
  @Tag("long")
  void tenThousandPointsAndAThousandPortsFitInAGigabyte() throws Exception {
    List<String> heap = List.of("-Xmx1g");
    assertThat(
            finish(
                    heap,
                    "run",
                    "three-switches",
                    "--set",
                    "switch.type=output-buffered",
                    "--set",
                    "sweep.traffic.load={from: 0.00008, to: 0.8, step: 0.00008}",
                    "--set",
                    "run={slots: 200, warmup: 20, replications: 2}",
                    "--format",
                    "csv")
                .expecting(0)
                .out())
        .hasLineCount(10_001);
    finish(
            heap,
            "run",
            "three-switches",
            "--set",
            "switch={type: 'voq', ports: 1024}",
            "--set",
            "traffic.load=0.8",
            "--set",
            "run={slots: 2000, replications: 2}")
        .expecting(0);
  }

  /** An empty font configuration fails in the JDK as a missing one does. */
  @Test
  void withoutFontsTheNumbersAreStillWritten() throws Exception {
    Path broken = Files.writeString(folder.resolve("fontconfig.properties"), "");
    Call call =
        finish(
                List.of("-Dsun.awt.fontconfig=" + broken),
                "run",
                "hot-spot",
                "--set",
                "run.slots=100",
                "--out",
                folder.resolve("out"))
            .expecting(0);
    assertThat(call.err()).contains("No charts", "apt-get install fontconfig");
    assertThat(folder.resolve("out/report.html"))
        .content()
        .contains("<table>")
        .doesNotContainPattern("<svg(?! class=\"drawing\")");
    assertThat(folder.resolve("out/results.csv")).isNotEmptyFile();
  }

  @Test
  void theJarAndTheArchiveNameWhatTheyHaveFromOthers() throws IOException {
    try (ZipFile jar = new ZipFile("target/cellsim.jar");
        ZipFile archive = new ZipFile("target/cellsim-" + Version.current() + ".zip")) {
      assertThat(jar.getInputStream(jar.getEntry("META-INF/third-party/THIRD-PARTY.txt")))
          .asString(StandardCharsets.UTF_8)
          .containsPattern("Lesser General Public.*org.jfree:jfreechart")
          .contains("jackson-databind", "picocli")
          .doesNotContain("Unknown license", "org.junit");
      for (ZipFile each : List.of(jar, archive)) {
        assertThat(each.stream().map(ZipEntry::getName))
            .anyMatch(name -> name.endsWith("third-party/LGPL-2.1.txt"))
            .anyMatch(name -> name.matches(".*third-party/commons-math3.*NOTICE.*"));
      }
    }
  }
}
