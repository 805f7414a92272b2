package org.cellsim.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real master and two worker processes on the loopback address give what local threads give. */
class ClusterIT {
  private static final String STUDY =
      """
      {switch: {type: 'voq', ports: 4, buffer: 6}, traffic: {type: 'bernoulli', load: 0.7}, run: {slots: 20000},
       cases: [{label: 'plain'},
         {label: 'precise', set: {'run.precision': 0.15, 'run.maxSeconds': 1e6}},
         {label: 'rare', set: {'switch.buffer': 9, run: {method: 'rare-event', precision: 0.3, maxSeconds: 1e6}}},
         {label: 'trace', set: {traffic: {type: 'trace', file: 'cells.csv'}}},
         {label: 'flows', set: {traffic: {type: 'flows', size: 9, load: 0.3, rtt: 5, transport: 'newreno'}, run: {slots: 2000, sample: 500}}},
               {label: 'multicast', set: {'traffic.fanout': 2, 'traffic.police': {rate: 0.3, burst: 2}, 'run.slots': 2000}},
               {label: 'plug-in', set: {'switch.scheduler': 'first-come'}}],
       sweep: {'run.seed': [1, 2]}}""";

  @TempDir Path folder;

  private Process start(String name, Map<String, String> environment, Object... words)
      throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(Arrays.stream(words).map(String::valueOf).toList())
            .redirectOutput(folder.resolve(name + ".out").toFile())
            .redirectError(folder.resolve(name + ".err").toFile());
    builder.environment().putAll(environment);
    return builder.start();
  }

  private String points(String name, Process process) throws Exception {
    try {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.descendants().forEach(ProcessHandle::destroy);
      process.destroy();
    }
    assertThat(process.exitValue()).as(Files.readString(folder.resolve(name + ".err"))).isZero();
    String json = Files.readString(folder.resolve(name + ".out"));
    return json.substring(json.indexOf("\"points\""), json.indexOf("\"timing\": {"));
  }

  private Path plugin() throws IOException {
    Path source =
        Files.writeString(
            folder.resolve("FirstCome.java"),
            """
        public class FirstCome implements org.cellsim.spi.Scheduler {
          public void schedule(org.cellsim.spi.Requests requests, org.cellsim.spi.Match match) {
            for (int flow = 0; flow < 16; flow++)
              if (match.inputFree(flow / 4) && match.outputFree(flow % 4) && requests.length(flow / 4, flow % 4) > 0) match.add(flow / 4, flow % 4);
          }
        }""");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-cp", "target/cellsim-spark.jar", source.toString()))
        .isZero();
    try (JarOutputStream jar =
        new JarOutputStream(Files.newOutputStream(folder.resolve("mine.jar")))) {
      jar.putNextEntry(new JarEntry("FirstCome.class"));
      Files.copy(folder.resolve("FirstCome.class"), jar);
      jar.putNextEntry(new JarEntry("META-INF/services/org.cellsim.spi.Scheduler"));
      jar.write("FirstCome\n".getBytes(StandardCharsets.UTF_8));
    }
    return folder.resolve("mine.jar");
  }

  @Test
  void everyKindOfPointEqualsTheLocalRunThoughAWorkerIsKilled() throws Exception {
    Files.writeString(
        folder.resolve("cells.csv"), "slot,input,output\n0,0,1\n0,1,1\n0,2,1\n9,3,0\n");
    Path study = Files.writeString(folder.resolve("study.json"), STUDY);
    Path jar = plugin();
    String local =
        points(
            "local",
            start(
                "local",
                Map.of(),
                "../cellsim",
                "run",
                study,
                "--plugin",
                jar,
                "--format",
                "json"));
    Path work = Files.createDirectory(folder.resolve("work"));
    Path library = folder.resolve("library.jar");
    new JarOutputStream(Files.newOutputStream(library), new Manifest()).close();
    // A site's defaults, made for other applications, must do no harm. Spark's own code is too
    // briefly used to repay the optimising compiler.
    String settings =
        "-XX:TieredStopAtLevel=1 -Dspark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1"
            + " -Dspark.serializer=org.apache.spark.serializer.KryoSerializer"
            + " -Dspark.kryo.registrationRequired=true -Dspark.jars="
            + library;
    Process cluster =
        start(
            "cluster",
            Map.of("WORK", work.toString(), "JAVA_OPTS", settings),
            "./local-cluster",
            "run",
            study,
            "--plugin",
            jar,
            "--format",
            "json",
            "--out",
            folder.resolve("out"));
    // The worker dies once its executor has begun on tasks.
    while (cluster.isAlive() && !hasRunTasks(work.resolve("worker1"))) {
      Thread.sleep(50);
    }
    assertThat(folder.resolve("out/results.json"))
        .as(Files.readString(folder.resolve("cluster.err")))
        .doesNotExist();
    ProcessHandle worker =
        ProcessHandle.of(Long.parseLong(Files.readString(work.resolve("worker1.pid")).strip()))
            .orElseThrow();
    Stream.concat(worker.descendants().toList().stream(), Stream.of(worker))
        .forEach(ProcessHandle::destroyForcibly);
    assertThat(points("cluster", cluster)).isEqualTo(local);
    assertThat(hasRunTasks(work.resolve("worker2"))).isTrue();
    try (Stream<Path> sent = Files.walk(work.resolve("worker2"))) {
      assertThat(sent).anyMatch(file -> file.endsWith("library.jar"));
    }
  }

  private static boolean hasRunTasks(Path worker) throws IOException {
    for (File application : Objects.requireNonNullElse(worker.toFile().listFiles(), new File[0])) {
      for (File executor : Objects.requireNonNullElse(application.listFiles(), new File[0])) {
        Path log = executor.toPath().resolve("stderr");
        if (Files.exists(log) && Files.readString(log).contains("Finished task")) {
          return true;
        }
      }
    }
    return false;
  }

  @Test
  @Tag("long")
  void sparkSubmitGivesTheSame() throws Exception {
    String local =
        points(
            "local",
            start("local", Map.of(), "../cellsim", "run", "multiplexer", "--format", "json"));
    assertThat(
            points(
                "submit",
                start(
                    "submit",
                    Map.of("SUBMIT", "1"),
                    "./local-cluster",
                    "run",
                    "multiplexer",
                    "--format",
                    "json")))
        .isEqualTo(local);
  }
}
