package org.cellsim.cli;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** The streams and arguments of one command, and the user's Ctrl-C. */
final class Terminal {
  private static final int SECONDS_TO_SAVE = 30;

  private final PrintWriter out;
  private final PrintWriter err;
  private final List<String> arguments;
  private final boolean interactive;
  private final CountDownLatch saved = new CountDownLatch(1);
  private volatile boolean interrupted;
  private volatile boolean saving;

  Terminal(Writer out, Writer err, List<String> arguments, boolean interactive) {
    this.out = new PrintWriter(out);
    this.err = new PrintWriter(err, true);
    this.arguments = arguments;
    this.interactive = interactive;
  }

  @SuppressWarnings("SystemConsoleNull") // It is null without a terminal on Java 17 and 25.
  static Terminal ofProcess(String[] args) {
    String told = System.getProperty("cellsim.terminal");
    Terminal terminal =
        new Terminal(
            writer(FileDescriptor.out),
            writer(FileDescriptor.err),
            List.of(args),
            told == null ? System.console() != null : Boolean.parseBoolean(told));
    Runtime.getRuntime().addShutdownHook(new Thread(terminal::interrupt));
    return terminal;
  }

  private static Writer writer(FileDescriptor stream) {
    return new BufferedWriter(
        new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8));
  }

  /** Holds the process open until a run under way has written what it has. */
  private void interrupt() {
    stop();
    try {
      if (saving && !saved.await(SECONDS_TO_SAVE, TimeUnit.SECONDS)) {
        tell("the partial results could not be written in time");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Asks the work under way to end with what it has. */
  void stop() {
    interrupted = true;
  }

  /** Says whether Ctrl-C should wait for partial results. */
  void saveOnInterrupt(boolean save) {
    saving = save;
  }

  boolean interrupted() {
    return interrupted;
  }

  void finished() {
    saved.countDown();
  }

  PrintWriter out() {
    return out;
  }

  PrintWriter err() {
    return err;
  }

  List<String> arguments() {
    return arguments;
  }

  boolean interactive() {
    return interactive;
  }

  void tell(String message) {
    err.print(message + "\n");
    err.flush();
  }

  /** Returns the command as a shell would take it again. */
  String commandLine() {
    return "cellsim "
        + arguments.stream()
            .map(
                word ->
                    word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
            .collect(Collectors.joining(" "));
  }
}
