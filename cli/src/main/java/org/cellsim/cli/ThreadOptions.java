package org.cellsim.cli;

import org.cellsim.Simulation;
import org.cellsim.error.InputException;
import picocli.CommandLine.Option;

/** How many local threads simulate. */
class ThreadOptions {
  private static final int MOST_THREADS = 4096;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use; by default all cores. The results do not depend on it.")
  private int threads = Runtime.getRuntime().availableProcessors();

  Simulation simulation() {
    if (threads < 1 || threads > MOST_THREADS) {
      throw new InputException(
          "--threads is " + threads + ", but it lies between 1 and " + MOST_THREADS);
    }
    return new Simulation().threads(threads);
  }
}
