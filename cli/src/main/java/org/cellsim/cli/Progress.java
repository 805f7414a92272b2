package org.cellsim.cli;

import java.util.Timer;
import java.util.TimerTask;
import java.util.function.Supplier;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.run.Watcher;

/**
 * Says what a long piece of work is doing, and about how long it will take: in one line that
 * changes on a terminal, and else in a new line now and then.
 */
final class Progress implements Watcher, AutoCloseable {
  private static final int WIDTH = 79;
  private static final double QUIET_SECONDS = 1;
  private static final double QUIET_SECONDS_IN_A_LOG = 4;

  private final Terminal terminal;
  private final String name;
  private final long start = System.nanoTime();
  private final Timer timer = new Timer("cellsim-progress", true);
  private String activity;
  private double share;

  /** When the work began that the share is of. A longer run or the next stage starts it afresh. */
  private double shareFrom;

  private double shareThen;
  private double nextLine;
  private boolean shown;
  private boolean closed;

  Progress(Terminal terminal, String name, String activity) {
    this.terminal = terminal;
    this.name = Names.shorten(name.length() > 24 ? name.substring(0, 21) + "..." : name);
    this.activity = activity;
    nextLine = terminal.interactive() ? QUIET_SECONDS : QUIET_SECONDS_IN_A_LOG;
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            show(seconds());
          }
        },
        250,
        250);
  }

  /** Does some work that cannot tell how far it has come. */
  static <T> T during(Terminal terminal, String name, String activity, Supplier<T> work) {
    Progress progress = new Progress(terminal, name, activity);
    try {
      return work.get();
    } finally {
      progress.close();
    }
  }

  private double seconds() {
    return (double) (System.nanoTime() - start) / 1e9;
  }

  @Override
  public synchronized void doing(String now) {
    activity = now;
  }

  @Override
  public synchronized void accept(double done) {
    if (done < 0.8 * share) {
      shareFrom = seconds();
      shareThen = done;
    }
    share = done;
  }

  /** Prints a line that stays. */
  synchronized void tell(String line) {
    erase();
    terminal.tell(line);
    nextLine =
        terminal.interactive() ? nextLine : Math.max(nextLine, seconds() + QUIET_SECONDS_IN_A_LOG);
  }

  /** Shows the state so many seconds after the start, if that is due. */
  synchronized void show(double seconds) {
    if (closed || seconds < nextLine) {
      return;
    }
    String state =
        share > shareThen && share < 1
            ? (int) (100 * share)
                + "% done, about "
                + duration((seconds - shareFrom) * (1 - share) / (share - shareThen))
                + " left"
            : duration(seconds) + " so far";
    String line = name + ": " + state + " (" + activity + ")";
    if (terminal.interactive()) {
      terminal.err().append('\r').append((line + " ".repeat(WIDTH)).substring(0, WIDTH)).flush();
      shown = true;
    } else {
      terminal.tell(line);
      nextLine = seconds + Math.min(60, Math.max(10, seconds / 4));
    }
  }

  private static String duration(double seconds) {
    return seconds < 100
        ? Math.max(1, Math.round(seconds)) + " s"
        : seconds < 6000 ? Math.round(seconds / 60) + " min" : Math.round(seconds / 3600) + " h";
  }

  private void erase() {
    if (shown) {
      terminal.err().append('\r').append(" ".repeat(WIDTH)).append('\r').flush();
      shown = false;
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    timer.cancel();
    erase();
  }

  /** Returns a listener to the many short runs of a search, whose number is not known. */
  Watcher ofSteps() {
    Progress whole = this;
    return new Watcher() {
      @Override
      public void doing(String now) {
        whole.doing("this step: " + now);
      }

      @Override
      public void accept(double done) {
        whole.accept(done);
      }
    };
  }
}
