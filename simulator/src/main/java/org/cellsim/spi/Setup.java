package org.cellsim.spi;

import java.util.random.RandomGenerator;

/** The switch that a component is part of, and its own settings. */
public interface Setup {
  /** Returns the number of inputs. */
  int inputs();

  /** Returns the number of outputs. */
  int outputs();

  /** Returns the stream to draw from, which follows from the seed and the replication. */
  RandomGenerator random();

  /** Returns the value of a key that {@link Component#parameters} declares. */
  double parameter(String name);
}
