package org.cellsim.validation.internal.model;

/** An assumption of a model that the scenario does not meet. */
public final class Unmet extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Takes what the model needs, such as {@code an infinite buffer}. */
  public Unmet(String need) {
    super("needs " + need, null, false, false);
  }

  /** Rejects the scenario unless the assumption holds. */
  public static void unless(boolean holds, String need) {
    if (!holds) {
      throw new Unmet(need);
    }
  }
}
